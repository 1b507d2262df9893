import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

const asText = (type, options = {}) =>
  compile("SELECT CAST(x AS STRING) AS x FROM t", { schema: { t: `x ${type}` }, ...options });
const echo = (type, options = {}) => compile("SELECT x FROM t", { schema: { t: `x ${type}` }, ...options });
const forms = (...values) => [values.map((x) => ({ x })), { columns: { x: values } }];

describe("a value that fits", () => {
  test.each([
    ["BOOLEAN", true, "true"],
    ["TINYINT", -128, "-128"],
    ["SMALLINT", 32767, "32767"],
    ["INT", -(2 ** 31), "-2147483648"],
    ["INT", -0, "0"],
    ["BIGINT", 2 ** 53 - 1, "9007199254740991"],
    ["BIGINT", -0, "0"],
    ["BIGINT", 7n, "7"],
    ["BIGINT", -(2n ** 63n), "-9223372036854775808"],
    ["FLOAT", 0.1, "0.1"],
    ["DOUBLE", Number.NaN, "NaN"],
    ["DOUBLE", Number.NEGATIVE_INFINITY, "-Infinity"],
    ["DECIMAL(5,2)", 999.99, "999.99"],
    ["DECIMAL(5,2)", 1.15, "1.15"],
    ["DECIMAL(5,2)", -0, "0.00"],
    ["DECIMAL(5,2)", "-1.5000", "-1.50"],
    ["DECIMAL(5,2)", "1e2", "100.00"],
    ["DECIMAL(5,2)", 12n, "12.00"],
    ["DECIMAL(38,18)", 0.1, "0.100000000000000000"],
    ["DECIMAL(38,2)", "123456789012345678901234567890123456.78", "123456789012345678901234567890123456.78"],
    ["STRING", "", ""],
    ["DATE", "1969-12-31", "1969-12-31"],
    ["DATE", "2024-02-29T00:00:00.000Z", "2024-02-29"],
    ["DATE", new Date("9999-12-31"), "9999-12-31"],
    ["DATE", -86_400_000, "1969-12-31"],
    ["TIMESTAMP", new Date("2024-03-01T10:20:30.123Z"), "2024-03-01 10:20:30.123"],
    ["TIMESTAMP", 1709288430123.456, "2024-03-01 10:20:30.123456"],
    ["TIMESTAMP", "2024-03-01 10:20", "2024-03-01 10:20:00"],
    ["TIMESTAMP", "2024-03-01T10:20:30.123456000+05:30", "2024-03-01 04:50:30.123456"],
    ["TIMESTAMP", "2024-03-01T10:20:30-0800", "2024-03-01 18:20:30"],
    ["TIMESTAMP", "2024-03-01 10:20:30+01", "2024-03-01 09:20:30"],
    ["TIMESTAMP", "1969-12-31T23:59:59.999999Z", "1969-12-31 23:59:59.999999"],
    ["TIMESTAMP", "0001-01-01", "0001-01-01 00:00:00"],
    ["TIMESTAMP", "9999-12-31 23:59:59.999999", "9999-12-31 23:59:59.999"],
    ["TIMESTAMP_NTZ", "2024-03-10T02:30:00", "2024-03-10 02:30:00"],
    ["INTERVAL YEAR TO MONTH", 14, "INTERVAL '1-2' YEAR TO MONTH"],
    ["INTERVAL DAY TO SECOND", 86_401_500, "INTERVAL '1 00:00:01.5' DAY TO SECOND"],
  ])("%s takes %o", (type, value, text) => {
    const query = asText(type);
    for (const table of forms(value)) expect(query.run(table)).toEqual([{ x: text }]);
    for (const table of forms(null, value, undefined)) {
      expect(query.run(table)).toEqual([{ x: null }, { x: text }, { x: null }]);
    }
  });
});

describe("a value that does not fit", () => {
  test.each([
    ["BOOLEAN", 1, "1"],
    ["TINYINT", 128, "128"],
    ["SMALLINT", -32769, "-32769"],
    ["INT", 1.5, "1.5"],
    ["INT", 2 ** 31, "2147483648"],
    ["INT", Number.NaN, "NaN"],
    ["INT", "1", '"1"'],
    ["INT", 1n, "1n"],
    ["BIGINT", 2 ** 53, "9007199254740992"],
    ["BIGINT", 2n ** 63n, "9223372036854775808n"],
    ["FLOAT", 1e39, "1e+39"],
    ["DOUBLE", "1.5", '"1.5"'],
    ["DOUBLE", true, "true"],
    ["DOUBLE", Object.create(null), "[object Object]"],
    ["DOUBLE", Symbol("s"), "Symbol(s)"],
    ["DECIMAL(5,2)", 1000, "1000"],
    ["DECIMAL(5,2)", 1.005, "1.005"],
    ["DECIMAL(5,2)", 0.1 + 0.2, "0.30000000000000004"],
    ["DECIMAL(5,2)", "1.001", '"1.001"'],
    ["DECIMAL(5,2)", "", '""'],
    ["DECIMAL(5,2)", "1e999999999", '"1e999999999"'],
    ["DECIMAL(5,2)", Number.POSITIVE_INFINITY, "Infinity"],
    ["STRING", 1, "1"],
    ["DATE", new Date("2024-03-01T12:00:00Z"), "2024-03-01T12:00:00.000Z"],
    ["DATE", "2023-02-29", '"2023-02-29"'],
    ["DATE", "2024-03-01T02:00:00+02:00", '"2024-03-01T02:00:00+02:00"'],
    ["DATE", 19783, "19783"],
    ["TIMESTAMP", new Date(Number.NaN), "Invalid Date"],
    ["TIMESTAMP", 0.0005, "0.0005"],
    ["TIMESTAMP", 9e15, "9000000000000000"],
    ["TIMESTAMP", Number.NaN, "NaN"],
    ["TIMESTAMP", "03/04/2024", '"03/04/2024"'],
    ["TIMESTAMP", "2024-03-01T24:00", '"2024-03-01T24:00"'],
    ["TIMESTAMP", "2024-03-01T10:20.5", '"2024-03-01T10:20.5"'],
    ["TIMESTAMP", "2024-03-01T10:20:30.1234567", '"2024-03-01T10:20:30.1234567"'],
    ["TIMESTAMP_NTZ", "2024-03-01T10:20+01:00", '"2024-03-01T10:20+01:00"'],
    ["INTERVAL YEAR", 14, "14"],
    ["INTERVAL DAY", 1000, "1000"],
    ["ARRAY<INT>", [1.5], "[object Array]"],
    ["ARRAY<STRING>", "ab", '"ab"'],
    ["STRUCT<a: INT>", [1], "[object Array]"],
  ])("%s refuses %o", (type, value, shown) => {
    const query = echo(type);
    const message = (row) =>
      `[INVALID_INPUT_VALUE] table \`t\`, column \`x\`, row ${row}: ${shown} does not fit ${type}`;
    for (const table of forms(value)) expect(errorOf(() => query.run(table)).message).toBe(message(1));
    for (const table of forms(null, value)) expect(errorOf(() => query.run(table)).message).toBe(message(2));
  });

  test("NULL in a NOT NULL column", () => {
    const query = echo("INT NOT NULL");
    const masked = { columns: { x: { values: Int32Array.of(1, 2), valid: Uint8Array.of(1, 0) } } };
    for (const table of [...forms(1, null), [{ x: 1 }, {}], masked]) {
      expect(errorOf(() => query.run(table)).message).toBe(
        "[NOT_NULL_ASSERT_VIOLATION] table `t`, column `x`, row 2: null does not fit NOT NULL",
      );
    }
  });

  test.each([
    ["INT", Float64Array.of(1, 1.5)],
    ["INT", Uint32Array.of(1, 2 ** 31)],
    ["TINYINT", Int32Array.of(1, 200)],
    ["BIGINT", Float64Array.of(1, 2 ** 53)],
    ["BIGINT", BigUint64Array.of(1n, 2n ** 63n)],
    ["DATE", Float64Array.of(0, 1)],
    ["TIMESTAMP", Float64Array.of(0, Number.POSITIVE_INFINITY)],
    ["DECIMAL(3,1)", Float64Array.of(0, 0.25)],
  ])("%s checks the values of %o, except at NULL rows", (type, values) => {
    expect(errorOf(() => echo(type).run({ columns: { x: values } })).message).toContain("row 2");
    expect(echo(type).run({ columns: { x: { values, valid: Uint8Array.of(1, 0) } } })[1]).toEqual({ x: null });
  });
});

test.each([0, 1, 2, 3, 4, 7, 8])("a long column is checked at index %i", (index) => {
  const message = (type, x) => errorOf(() => echo(type).run({ columns: { x } })).message;
  for (const time of [0.0001, -1e-300, Number.NaN, Number.NEGATIVE_INFINITY, 8.64e15 + 1]) {
    expect(message("TIMESTAMP", new Float64Array(9).with(index, time))).toContain(`row ${index + 1}:`);
  }
  for (const code of [-1, 2]) {
    const values = new Int32Array(9).with(index, code);
    expect(message("STRING", { values, dictionary: ["a", "b"] })).toContain(`row ${index + 1}:`);
  }
});

describe("time zones", () => {
  const options = { timeZone: "America/New_York" };

  test("text without an offset is in the query's zone", () => {
    const rows = forms("2024-01-15 12:00", "2024-07-15T12:00:00", "2024-07-15", "2024-07-15T12:00:00Z")[0];
    expect(
      echo("TIMESTAMP", options)
        .run(rows)
        .map(({ x }) => x.toISOString()),
    ).toEqual([
      "2024-01-15T17:00:00.000Z",
      "2024-07-15T16:00:00.000Z",
      "2024-07-15T04:00:00.000Z",
      "2024-07-15T12:00:00.000Z",
    ]);
  });

  test.each(["DATE", "TIMESTAMP_NTZ"])("%s ignores it", (type) => {
    expect(echo(type, options).run([{ x: "2024-07-15" }])).toEqual([{ x: new Date("2024-07-15T00:00:00Z") }]);
  });
});

describe("results", () => {
  test("a Date drops microseconds towards the past, and a column keeps them", () => {
    const rows = [{ x: -0.001 }];
    expect(echo("TIMESTAMP").run(rows)).toEqual([{ x: new Date(-1) }]);
    expect(echo("TIMESTAMP").runColumns(rows).columns.x).toEqual({
      values: Float64Array.of(-0.001),
      type: "TIMESTAMP",
    });
  });

  test("BIGINT follows int64", () => {
    const rows = [{ x: 1 }, { x: 2n ** 53n }];
    expect(echo("BIGINT", { int64: "bigint" }).run(rows)).toEqual([{ x: 1n }, { x: 2n ** 53n }]);
    expect(echo("BIGINT", { int64: "bigint" }).runColumns(rows).columns.x.values).toEqual(
      BigInt64Array.of(1n, 2n ** 53n),
    );
    expect(echo("BIGINT").runColumns([{ x: 1n }]).columns.x.values).toEqual(Float64Array.of(1));
    for (const method of ["run", "runColumns"]) {
      expect(errorOf(() => echo("BIGINT")[method](rows)).message).toMatch(/`x`: 9007199254740992 .* int64/);
    }
  });

  test("DECIMAL follows decimal", () => {
    const rows = [{ x: "-0.5" }, { x: null }];
    expect(echo("DECIMAL(6,3)").run(rows)).toEqual([{ x: -0.5 }, { x: null }]);
    expect(echo("DECIMAL(6,3)", { decimal: "string" }).run(rows)).toEqual([{ x: "-0.500" }, { x: null }]);
    expect(echo("DECIMAL(6,3)", { decimal: "string" }).runColumns(rows).columns.x).toEqual({
      values: ["-0.500", null],
      valid: Uint8Array.of(1, 0),
      type: "DECIMAL(6,3)",
    });
  });

  test("the items of arrays and structs are converted too", () => {
    const query = echo("STRUCT<day: DATE, counts: ARRAY<BIGINT>>", { int64: "bigint" });
    const rows = [{ x: { DAY: "1970-01-02", counts: [1, null] } }];
    expect(query.run(rows)).toEqual([{ x: { day: new Date(86_400_000), counts: [1n, null] } }]);
    expect(query.runColumns(rows).columns.x.values).toEqual([{ day: 86_400_000, counts: [1n, null] }]);
  });

  test("each row has an array of its own", () => {
    const query = compile("SELECT array(1, 2) AS a FROM range(2)");
    const rows = query.run();
    rows[0].a.push(3);
    query.runColumns().columns.a.values[0].push(4);
    expect([rows[1], ...query.run()]).toEqual([{ a: [1, 2] }, { a: [1, 2] }, { a: [1, 2] }]);
  });

  test.each([{}, { int64: "bigint", decimal: "string" }])("columns are a faithful input again, with %o", (options) => {
    const first = compile(
      `SELECT * FROM VALUES
         (true, 1Y, 2, 3L, 1.5F, 2.25, 'a', DATE'2024-01-01', TIMESTAMP'2024-01-01 10:00:00.000001',
          TIMESTAMP_NTZ'2024-01-01 10:00', INTERVAL 3 MONTH, INTERVAL 2 HOUR, array(DATE'2024-01-01'), NULL),
         (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)`,
      options,
    );
    const again = compile("SELECT * FROM t", options);
    expect(again.fields(first.runColumns())).toEqual(first.fields());
    expect(again.run(first.runColumns())).toEqual(first.run());
    expect(again.run(again.runColumns(first.runColumns()))).toEqual(first.run());
  });
});

describe("the size of a result", () => {
  const lists = (count) => compile(`SELECT collect_list(id) OVER () AS ids FROM range(${count})`);

  test("is limited for rows, counting the items of arrays", () => {
    expect(lists(1000).run()[999].ids).toHaveLength(1000);
    const error = errorOf(() => lists(20_000).run());
    expect(error.code).toBe("RESULT_TOO_LARGE");
    expect(error.message).toContain("runColumns");
    expect(lists(20_000).runColumns().columns.ids.values[19_999]).toHaveLength(20_000);
  });

  test("is limited before any row is made", () => {
    const columns = Array.from({ length: 200 }, (_, i) => `x AS x${i}`);
    const query = compile(`SELECT ${columns} FROM t`, { schema: { t: "x TIMESTAMP" } });
    const table = (length) => ({ columns: { x: new Float64Array(length) } });
    expect(query.run(table(1000))).toHaveLength(1000);
    expect(errorOf(() => query.run(table(100_000))).code).toBe("RESULT_TOO_LARGE");
    expect(query.runColumns(table(100_000)).length).toBe(100_000);
  });
});
