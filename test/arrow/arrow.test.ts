import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

/** A chunk with exactly these stored values, so that no library rounds them on the way. */
function chunk(type, stored, cells) {
  const nullBitmap = arrow.util.packBools(cells.map((cell) => cell !== null));
  const nullCount = cells.filter((cell) => cell === null).length;
  return arrow.makeData({ type, length: cells.length, nullCount, nullBitmap, data: stored });
}

const built = (type) => (cells) => arrow.vectorFromArray(cells, type).data[0];
const longs = (type) => (cells) =>
  chunk(
    type,
    BigInt64Array.from(cells, (cell) => cell ?? -1n),
    cells,
  );
const ints = (type) => (cells) =>
  chunk(
    type,
    Int32Array.from(cells, (cell) => cell ?? -1),
    cells,
  );
const decimals =
  (precision, scale, bits = 128) =>
  (cells) => {
    const words = cells.flatMap((cell) =>
      Array.from({ length: bits / 32 }, (_, i) => Number(BigInt.asUintN(32, (cell ?? 0n) >> BigInt(32 * i)))),
    );
    return chunk(new arrow.Decimal(scale, precision, bits), Uint32Array.from(words), cells);
  };

const tableOf = (...chunks) => new arrow.Table({ x: new arrow.Vector(chunks) });

/** The same table from each library, and with each of flechette's ways of presenting values. */
function inEachLibrary(table) {
  const bytes = arrow.tableToIPC(table, "stream");
  const exact = { useBigInt: true, useDate: true, useDecimalInt: true };
  return [table, arrow.tableFromIPC(bytes), flechette.tableFromIPC(bytes), flechette.tableFromIPC(bytes, exact)];
}

const asText = compile("SELECT CAST(x AS STRING) AS x FROM t");
const texts = (table) => asText.run(table).map(({ x }) => x);

const TIME = "2024-03-01 10:20:30";

const CASES = [
  ["BOOLEAN", built(new arrow.Bool()), [true, false], ["true", "false"]],
  ["TINYINT", built(new arrow.Int8()), [-128, 127]],
  ["SMALLINT", built(new arrow.Uint8()), [0, 255]],
  ["INT", built(new arrow.Uint16()), [1, 65535]],
  ["INT", built(new arrow.Int32()), [-(2 ** 31), 7]],
  ["BIGINT", built(new arrow.Uint32()), [1, 2 ** 32 - 1]],
  ["BIGINT", longs(new arrow.Int64()), [-5n, 2n ** 53n - 1n]],
  ["BIGINT", longs(new arrow.Int64()), [-(2n ** 63n), 2n ** 53n + 1n]],
  ["DECIMAL(20,0)", built(new arrow.Uint64()), [3n, 2n ** 64n - 1n]],
  ["FLOAT", built(new arrow.Float16()), [1.5, -0.25]],
  ["FLOAT", built(new arrow.Float32()), [0.1, Number.NaN]],
  ["DOUBLE", built(new arrow.Float64()), [0.1, Number.NEGATIVE_INFINITY]],
  ["STRING", built(new arrow.Utf8()), ["plain", ""]],
  ["STRING", built(new arrow.Utf8()), ["é😀", "z"]],
  ["STRING", built(new arrow.LargeUtf8()), ["large", "ü"]],
  ["DECIMAL(12,2)", decimals(12, 2), [-1n, 999999999999n], ["-0.01", "9999999999.99"]],
  ["DECIMAL(38,10)", decimals(38, 10), [5n, 1n - 10n ** 38n], ["0.0000000005", `-${"9".repeat(28)}.${"9".repeat(10)}`]],
  ["DECIMAL(20,1)", decimals(20, 1, 256), [-15n, 2n ** 60n], ["-1.5", "115292150460684697.6"]],
  ["DECIMAL(9,2)", decimals(9, 2, 32), [-125n, 999999999n], ["-1.25", "9999999.99"]],
  ["DATE", ints(new arrow.DateDay()), [-1, 2932896], ["1969-12-31", "9999-12-31"]],
  ["DATE", longs(new arrow.DateMillisecond()), [0n, -86400000n], ["1970-01-01", "1969-12-31"]],
  ["TIMESTAMP", longs(new arrow.TimestampSecond("UTC")), [1709288430n, -1n], [TIME, "1969-12-31 23:59:59"]],
  [
    "TIMESTAMP_NTZ",
    longs(new arrow.TimestampMillisecond()),
    [1709288430123n, -1n],
    [`${TIME}.123`, "1969-12-31 23:59:59.999"],
  ],
  [
    "TIMESTAMP",
    longs(new arrow.TimestampMicrosecond("Asia/Tokyo")),
    [1709288430123457n, -1n],
    [`${TIME}.123457`, "1969-12-31 23:59:59.999999"],
  ],
  [
    "TIMESTAMP_NTZ",
    longs(new arrow.TimestampMicrosecond()),
    [253402300799999999n, -62135596800000000n],
    ["9999-12-31 23:59:59.999", "0001-01-01 00:00:00"],
  ],
  [
    "TIMESTAMP_NTZ",
    longs(new arrow.TimestampNanosecond()),
    [1709288430123457000n, -1000n],
    [`${TIME}.123457`, "1969-12-31 23:59:59.999999"],
  ],
  [
    "INTERVAL DAY TO SECOND",
    longs(new arrow.DurationMicrosecond()),
    [1n, -60000000n],
    ["INTERVAL '0 00:00:00.000001' DAY TO SECOND", "INTERVAL '-0 00:01:00' DAY TO SECOND"],
  ],
];

describe.each(CASES.map(([type, make, cells, shown = cells.map(String)]) => ({ type, make, cells, shown })))(
  "$type holding $shown",
  ({ type, make, cells, shown }) => {
    const pattern = [0, 1, null, 1, 1, 0, 0, 1, 0, null, 1];
    const pick = (from, positions) => positions.map((at) => (at === null ? null : from[at]));

    test("has that type and those values", () => {
      for (const table of inEachLibrary(tableOf(make(cells)))) {
        expect(compile("SELECT x FROM t").fields(table)[0].type).toBe(type);
        expect(texts(table)).toEqual(shown);
      }
    });

    test("may be in chunks, with NULLs", () => {
      const chunks = [[0], pattern, [null], [1, 0]];
      const table = tableOf(...chunks.map((positions) => make(pick(cells, positions))));
      for (const each of inEachLibrary(table)) expect(texts({ t: each })).toEqual(pick(shown, chunks.flat()));
    });

    test("may be a slice", () => {
      const table = tableOf(make(pick(cells, pattern)), make(pick(cells, pattern)));
      for (const [from, to] of [
        [3, 10],
        [9, 14],
        [4, 4],
      ]) {
        expect(texts(table.slice(from, to))).toEqual(pick(shown, [...pattern, ...pattern].slice(from, to)));
      }
    });
  },
);

describe("dictionaries", () => {
  const counts = compile("SELECT x, count(*) AS n FROM t GROUP BY x");
  const coded = (entries, codes, Index = arrow.Int32) => {
    const type = new arrow.Dictionary(entries.type, new Index(), 0);
    const data = chunk(
      type.indices,
      type.indices.ArrayType.from(codes, (code) => code ?? 99),
      codes,
    );
    return arrow.makeData({ ...data, type, nullCount: data.nullCount, data: data.values, dictionary: entries });
  };
  const strings = (...entries) => arrow.vectorFromArray(entries, new arrow.Utf8());

  test.each([arrow.Int8, arrow.Uint16, arrow.Int32])("may have %o codes, NULLs and repeats", (Index) => {
    for (const table of inEachLibrary(tableOf(coded(strings("a", null, "b", "a"), [0, 1, 2, 3, null], Index)))) {
      expect(counts.run(table)).toEqual([
        { x: "a", n: 2 },
        { x: null, n: 2 },
        { x: "b", n: 1 },
      ]);
    }
  });

  test("may differ from chunk to chunk", () => {
    const shared = strings("a", "b");
    const table = tableOf(coded(shared, [0, 1]), coded(shared, [1]), coded(strings("c", "a"), [0, 1, 1]));
    for (const each of inEachLibrary(table)) expect(texts(each)).toEqual(["a", "b", "b", "c", "a", "a"]);
  });

  test("may hold other types than strings", () => {
    const entries = new arrow.Vector([decimals(5, 2)([150n, -1n])]);
    for (const table of inEachLibrary(tableOf(coded(entries, [1, 0, 1])))) {
      expect(texts(table)).toEqual(["-0.01", "1.50", "-0.01"]);
    }
  });

  test("may be built by flechette", () => {
    const table = flechette.tableFromArrays({ x: ["a", "b", null, "a", "c"] }, { maxBatchRows: 2 });
    expect(texts(table)).toEqual(["a", "b", null, "a", "c"]);
  });
});

describe("with a declared schema", () => {
  const echo = (type) => compile("SELECT x FROM t", { schema: { t: `X ${type}` } });
  const values = (type, table) => echo(type).run(table).flatMap(Object.values);

  test("a column may have any type whose values fit", () => {
    for (const table of inEachLibrary(tableOf(longs(new arrow.Int64())([1n, null, 300n])))) {
      for (const type of ["INT", "DOUBLE", "DECIMAL(5,2)"]) expect(values(type, table)).toEqual([1, null, 300]);
      expect(errorOf(() => values("TINYINT", table)).message).toContain("row 3: 300 does not fit TINYINT");
    }
  });

  test("nothing is rounded", () => {
    for (const table of inEachLibrary(tableOf(longs(new arrow.TimestampNanosecond())([0n, 1709288430123457001n])))) {
      expect(errorOf(() => values("TIMESTAMP", table)).message).toContain("row 2: 1709288430123457001n");
    }
    for (const table of inEachLibrary(tableOf(decimals(5, 2)([150n, 155n])))) {
      expect(errorOf(() => values("DECIMAL(5,1)", table)).message).toContain("row 2: 1.55");
      expect(errorOf(() => values("DOUBLE", table)).message).toContain("is DECIMAL, not DOUBLE");
    }
  });

  test("lists are arrays", () => {
    const type = new arrow.List(new arrow.Field("item", new arrow.Int32(), true));
    for (const table of inEachLibrary(tableOf(built(type)([[1, null], null, []])))) {
      expect(values("ARRAY<INT>", table)).toEqual([[1, null], null, []]);
    }
  });

  test("a single chunk of doubles or ints is not copied", () => {
    for (const [type, x] of [
      ["DOUBLE", Float64Array.of(1, 2)],
      ["INT", Int32Array.of(1, 2)],
    ]) {
      for (const table of inEachLibrary(arrow.tableFromArrays({ x }))) {
        const [result] = Object.values(echo(type).runColumns(table).columns);
        expect(result.values.buffer).toBe(table.getChild("x").data[0].values.buffer);
      }
    }
  });
});

test("columns that SQL has no type for pass through", () => {
  for (const table of inEachLibrary(tableOf(built(new arrow.Binary())([Uint8Array.of(1, 2), null])))) {
    expect(compile("SELECT * FROM t").run(table)).toEqual([{ x: Uint8Array.of(1, 2) }, { x: null }]);
  }
});

test("a table may be empty, all NULL, or a vector among other columns", () => {
  const schema = new arrow.Schema([new arrow.Field("x", new arrow.Utf8(), true)]);
  for (const table of inEachLibrary(new arrow.Table(schema))) expect(texts(table)).toEqual([]);
  for (const table of inEachLibrary(tableOf(built(new arrow.Null())([null, null]))))
    expect(texts(table)).toEqual([null, null]);
  expect(texts({ columns: { x: arrow.vectorFromArray(["a", null]), y: [1, 2] } })).toEqual(["a", null]);
});
