import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { openArrow } from "../../cli/formats/arrow/read.ts";
import { file, folder, oversql } from "./support.ts";

const duck = await (await DuckDBInstance.create()).connect();
await duck.run("SET TimeZone = 'UTC'");

const EVERY_TYPE = `SELECT * FROM VALUES
  (true, -128Y, 300S, 7, 9223372036854775807L, 0.1F, 0.1D, 1.50, -1234567890123456.78, -12345678901234567890123456789.123456789,
   'é😀', DATE'1969-12-31', TIMESTAMP'2024-01-02 03:04:05.123456', TIMESTAMP_NTZ'9999-12-31 00:00:00', array(9007199254740993L, NULL)),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
  AS t(b, i8, i16, i32, i64, f, d, d3, d18, d38, s, day, ts, ntz, list)`;
const EVERY_VALUE = [
  "true",
  "-128",
  "300",
  "7",
  "9223372036854775807",
  "0.1",
  "0.1",
  "1.50",
  "-1234567890123456.78",
  "-12345678901234567890123456789.123456789",
  "é😀",
  "1969-12-31",
  "2024-01-02 03:04:05.123456",
  "9999-12-31 00:00:00",
];
const WINDOWS = "SELECT window(TIMESTAMP'2024-01-01 00:00:01', '1 hour') AS w, array(1.5, 2.5) AS a";

async function written(sql: string, name: string) {
  const path = join(folder, name);
  expect(await oversql(["run", "-e", sql, "-o", path])).toMatchObject({ status: 0, stdout: "", stderr: "" });
  return path;
}

async function csvOf(path: string, sql = "SELECT * FROM t", ...flags: string[]) {
  const { stdout, stderr } = await oversql(["run", "-e", sql, path, ...flags]);
  return stderr || stdout;
}

async function byDuck(select: string, options = "") {
  const path = join(folder, "duck.parquet");
  await duck.run(`COPY (${select}) TO '${path}' (FORMAT parquet${options})`);
  return path;
}

describe.each(["parquet", "arrow", "arrows"])("%s", (extension) => {
  test.each([
    EVERY_TYPE,
    WINDOWS,
    `${EVERY_TYPE} WHERE false`,
    "SELECT 'u' || id AS u, 'k' || id % 300 AS k FROM range(140000)",
  ])("gives back what was written (%#)", async (sql) => {
    const expected = (await oversql(["run", "-e", sql])).stdout;
    expect(await csvOf(await written(sql, `out.${extension}`))).toBe(expected);
  });

  test("is known by its content, on stdin and under gzip", async () => {
    const stdin = gzipSync(readFileSync(await written("SELECT 1 AS a", `out.${extension}`)));
    expect((await oversql(["run", "-e", "SELECT a FROM t"], { stdin })).stdout).toBe("a\n1\n");
  });

  test("cut short is refused", async () => {
    const whole = readFileSync(await written("SELECT id FROM range(1000)", `out.${extension}`));
    expect(await csvOf(file(`cut.${extension}`, whole.subarray(0, whole.length >> 1)))).toContain("[MALFORMED_FILE]");
  });
});

test.each(["csv", "tsv", "json", "ndjson", "csv.gz"])("%s keeps every digit", async (extension) => {
  const path = await written(EVERY_TYPE.replace("*", "i64, d18, d38, ts"), `out.${extension}`);
  expect((await csvOf(path)).split("\n")[1]).toBe([4, 8, 9, 12].map((i) => EVERY_VALUE[i]).join(","));
});

describe("damaged Arrow", () => {
  const MIXED = "SELECT id, 'k' || id % 2 AS k, array(id, NULL) AS a, named_struct('s', 'x') AS s FROM range(3)";

  test.each(["arrow", "arrows"])("%s with any word made huge is read whole or refused", async (extension) => {
    const whole = readFileSync(await written(MIXED, `out.${extension}`));
    let refused = 0;
    for (let at = 8; at + 4 <= whole.length; at += 4) {
      const bytes = Buffer.from(whole);
      bytes.writeInt32LE(at % 8 ? -8 : 0x7ffffff0, at);
      try {
        const source = await openArrow(bytes, "t", { warn() {} } as never);
        const { length } = await source.read(source.columns.map((_, index) => ({ index, type: undefined })));
        expect(length).toBe(3);
      } catch (error) {
        expect((error as Error).message).toMatch(/^\[(MALFORMED_FILE|UNSUPPORTED_DATATYPE)]/);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(50);
  });

  test("a message of negative length is refused", async () => {
    const bytes = Buffer.from(Int32Array.of(-1, -8, 0, 0).buffer);
    expect(await csvOf(file("loop.arrows", bytes))).toContain("[MALFORMED_FILE]");
  });

  test("a scale of millions is refused", async () => {
    const data = arrow.makeData({ type: new arrow.Decimal(1 << 24, 10, 128), data: new Uint32Array(4), length: 1 });
    const bytes = arrow.tableToIPC(new arrow.Table({ d: arrow.makeVector(data) }));
    expect(await csvOf(file("scale.arrow", bytes))).toContain("a scale is impossible");
  });

  test("a key beyond the dictionary is refused", async () => {
    const k = arrow.vectorFromArray(["a", "b"]);
    k.data[0].values[1] = 7;
    expect(await csvOf(file("key.arrow", arrow.tableToIPC(new arrow.Table({ k }))))).toContain("[MALFORMED_FILE]");
  });

  test("types nest 64 deep", async () => {
    const nested = (depth: number) => {
      let type: arrow.DataType = new arrow.Int32();
      for (let i = 0; i < depth; i++) type = new arrow.List(new arrow.Field("item", type, true));
      const table = new arrow.Table({ deep: arrow.vectorFromArray([null], type) });
      return csvOf(file("deep.arrow", arrow.tableToIPC(table)), "SELECT count(*) AS n FROM t");
    };
    expect(await nested(64)).toBe("n\n1\n");
    expect(await nested(65)).toContain("nested more than 64 deep");
  });
});

test.each([
  ["parquet", (nanos: bigint) => byDuck(`SELECT make_timestamp_ns(${nanos}) AS ts FROM range(2)`)],
  [
    "arrow",
    (nanos: bigint) => {
      const data = arrow.makeData({ type: new arrow.TimestampNanosecond(), data: BigInt64Array.of(nanos, nanos) });
      return file("ns.arrow", arrow.tableToIPC(new arrow.Table({ ts: arrow.makeVector(data) })));
    },
  ],
])("%s warns once if nanoseconds are lost", async (_, make) => {
  const run = async (nanos: bigint) => oversql(["run", "-e", "SELECT * FROM t", await make(nanos)]);
  const stdout = `ts\n${"2024-01-02 03:04:05.123456\n".repeat(2)}`;
  expect(await run(1704164645123456000n)).toMatchObject({ stdout, stderr: "" });
  const stderr = expect.stringMatching(/^warning: .*`ts`: times are cut.*\n$/);
  expect(await run(1704164645123456789n)).toMatchObject({ stdout, stderr });
});

test("rows are counted without reading a column", async () => {
  for (const name of ["out.csv", "out.ndjson", "out.parquet", "out.arrow"]) {
    expect(await csvOf(await written("SELECT id FROM range(5)", name), "SELECT count(*) AS n FROM t")).toBe("n\n5\n");
  }
});

test("a Parquet page whose header lacks a size is refused", async () => {
  const bytes = readFileSync(await written("SELECT id FROM range(20)", "out.parquet"));
  // Renumbers the last field of the first page's header, the length of its repetition levels.
  bytes[bytes.indexOf(Buffer.of(0x15, 0, 0, 0))] = 0x75;
  expect(await csvOf(file("damaged.parquet", bytes))).toContain("impossible header");
});

test("DuckDB reads our Parquet", async () => {
  const path = await written(EVERY_TYPE, "out.parquet");
  const [values, nulls] = (await duck.runAndReadAll(`SELECT COLUMNS(*)::VARCHAR FROM '${path}'`)).getRows();
  expect(values).toEqual([...EVERY_VALUE.with(12, `${EVERY_VALUE[12]}+00`), "[9007199254740993, NULL]"]);
  expect(nulls).toEqual(Array(15).fill(null));
  const long = await written("SELECT id, if(id % 7 = 0, NULL, 'k' || id) AS k FROM range(140000)", "long.parquet");
  const check = await duck.runAndReadAll(`SELECT count(*) FILTER (k = 'k' || id), count(*) FROM '${long}'`);
  expect(check.getRows()).toEqual([[120000n, 140000n]]);
});

test("apache-arrow reads our Arrow", async () => {
  const table = arrow.tableFromIPC(readFileSync(await written(EVERY_TYPE, "out.arrow")));
  expect(table.get(0)?.toJSON()).toMatchObject({
    b: true,
    i8: -128,
    i64: 9223372036854775807n,
    d: 0.1,
    s: "é😀",
    day: -864e5,
  });
  expect(table.getChild("ts")?.data[0].values[0]).toBe(1704164645123456n);
  expect(String(table.getChild("d38")?.get(0))).toBe("-12345678901234567890123456789123456789");
  expect(Object.values(table.get(1)?.toJSON() ?? {})).toEqual(Array(15).fill(null));
});

test("we read apache-arrow's chunks and dictionaries", async () => {
  const part = (k: (string | null)[], n: bigint[]) =>
    new arrow.Table({ k: arrow.vectorFromArray(k), n: arrow.vectorFromArray(n) });
  const table = part(["a", null, "a"], [1n, -(2n ** 63n), 3n]);
  const path = file("in.arrow", arrow.tableToIPC(table.slice(0, 1).concat(table.slice(1)), "file"));
  expect(await csvOf(path)).toBe("k,n\na,1\n,-9223372036854775808\na,3\n");
});

describe("we read DuckDB's Parquet", () => {
  const rows = `SELECT i, CASE WHEN i % 5 > 0 THEN 'k' || i % 9 END AS k, nullif(i % 3, 1) * 4000000000000000000 AS big,
    TIMESTAMP '1969-12-31 23:59:59' + to_microseconds(i * 1001) AS ts, (i - 50)::DECIMAL(30,2) AS d, i % 2 = 0 AS b FROM range(5000) t(i)`;
  test.each(["snappy", "gzip", "zstd", "brotli", "lz4", "uncompressed", "snappy, PARQUET_VERSION v2"])(
    "%s",
    async (codec) => {
      const path = await byDuck(rows, `, ROW_GROUP_SIZE 2048, COMPRESSION ${codec}`);
      await duck.run(`COPY (${rows}) TO '${folder}/duck.csv'`);
      expect(await csvOf(path)).toBe(readFileSync(`${folder}/duck.csv`, "utf8"));
    },
  );

  test("unsigned integers, UUIDs and nested columns", async () => {
    const uuid = "123e4567-e89b-12d3-a456-426614174000";
    const path =
      await byDuck(`SELECT 4294967295::UINTEGER AS u, 18446744073709551615::UBIGINT AS ul, '${uuid}'::UUID AS id,
      [{'a b': 1.25::DECIMAL(20,2), d: DATE '2024-01-31'}, NULL] AS nested`);
    expect(await csvOf(path, "SELECT * FROM t", "-f", "ndjson")).toBe(
      `{"u":4294967295,"ul":18446744073709551615,"id":"${uuid}","nested":[{"a b":1.25,"d":"2024-01-31"},null]}\n`,
    );
  });

  test("a column of a type that SQL lacks matters only if it is used", async () => {
    const path = await byDuck("SELECT 1 AS a, MAP {1: 2} AS m");
    expect(await csvOf(path, "SELECT * EXCEPT (m) FROM t")).toBe("a\n1\n");
    expect(await csvOf(path)).toMatch(/UNSUPPORTED_DATATYPE.*column `m`/);
  });

  test("a declared type converts, and never rounds", async () => {
    const path = await byDuck("SELECT * FROM (VALUES (1.0::DOUBLE, 20240131), (2.5, NULL)) t(x, day)");
    expect(await csvOf(path, "SELECT * FROM t", "--schema", "x DECIMAL(3,2), day DATE")).toBe(
      "x,day\n1.00,2024-01-31\n2.50,\n",
    );
    expect(await csvOf(path, "SELECT * FROM t", "--schema", "x INT")).toContain(
      'row 2, column `x`: "2.5" does not fit INT',
    );
  });
});
