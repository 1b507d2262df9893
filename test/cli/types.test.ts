import { tableFromIPC } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { query, read, refusal } from "./support.ts";

const fileOf = (cells: string[], delimiter = ",") =>
  `x${delimiter}other\n${cells.map((cell) => `"${cell}"${delimiter}z\n`).join("")}`;

/** The cells as they are written back, the column's type as Arrow names it, and any warning. */
async function column(cells: string[], flags: string[] = [], delimiter = ",") {
  const run = (format: string) => query("SELECT x FROM t", fileOf(cells, delimiter), [...flags, "-f", format]);
  const { status, stdout, stderr } = await run("tsv");
  expect(status, stderr).toBe(0);
  const type = String(tableFromIPC((await run("arrow")).bytes).schema.fields[0].type);
  return { type, cells: stdout.split("\n").slice(1, -1), stderr };
}

describe("the type comes from the whole column", () => {
  test.each<[string[], string, string[]?]>([
    [["1", "-2147483648"], "Int32"],
    [["1", "2147483648", "9223372036854775807"], "Int64"],
    [["1", "9223372036854775808"], "Decimal[19e0]"],
    [["1", "1".repeat(39)], "Utf8"],
    [["1", "2.5", "1e3", ".5", "NaN", "-inf"], "Float64", ["1", "2.5", "1000", "0.5", "NaN", "-Infinity"]],
    [["0.30000000000000004", "0.10000000000000001"], "Float64", ["0.30000000000000004", "0.1"]],
    [["12345678901234567.89", "1.5"], "Decimal[19e+2]", ["12345678901234567.89", "1.50"]],
    [["9007199254740993", "0.5"], "Decimal[17e+1]", ["9007199254740993.0", "0.5"]],
    [["1.000000000000000056e-01"], "Float64", ["0.1"]],
    [["90210", "00501"], "Utf8"],
    [["+4915112345678"], "Utf8"],
    [["192.168.100.200"], "Utf8"],
    [["1", "NaN"], "Float64"],
    [["TRUE", "false"], "Bool", ["true", "false"]],
    [["1.2.10", "1.3.11"], "Utf8"],
    [["None", "Minor"], "Utf8"],
    [["None", "-"], "Utf8"],
    [["1,23,456", "7"], "Int32", ["123456", "7"]],
    [
      ["2024-01-31", "2024-02-01T10:00:00.123456"],
      "Timestamp<MICROSECOND, UTC>",
      ["2024-01-31 00:00:00", "2024-02-01 10:00:00.123456"],
    ],
  ])("%j is %s", async (cells, type, written = cells) => {
    expect(await column(cells)).toEqual({ type, cells: written, stderr: "" });
  });

  test("down to its last row", async () => {
    const content = `x\n${"1\n".repeat(100_000)}0.5\n`;
    expect((await query("SELECT sum(x) AS s FROM t", content)).stdout).toBe("s\n100000.5\n");
  });

  test("a column with no value, or no rows, takes part in anything", async () => {
    const sql = "SELECT avg(x) OVER (ORDER BY y) AS a, upper(x) AS u FROM t";
    expect((await query(sql, "x,y\n,1\n")).stdout).toBe('a,u\n"",\n');
    expect((await query(sql, "x,y\n")).stdout).toBe("a,u\n");
  });
});

describe("dates", () => {
  test.each([
    "2000-01-13",
    "2000/1/13",
    "2000.01.13",
    "Jan 13 2000",
    "January 13th, 2000",
    "13 Jan 2000",
    "13-JAN-2000",
    "13JAN2000",
    "Thu, 13 Jan 2000",
    "13/01/2000",
    "1/13/2000",
    "13.01.2000",
    "01-13-2000",
  ])("%s", async (cell) => {
    expect(await column([cell])).toEqual({ type: "Date32<DAY>", cells: ["2000-01-13"], stderr: "" });
  });

  test.each([
    "2000-01-13 15:04",
    "2000-01-13T15:04:00.000Z",
    "2000-01-13T20:34:00+05:30",
    "2000-01-13 10:04:00 -0500",
    "1/13/2000 3:04 PM",
    "Thu, 13 Jan 2000 15:04:00 GMT",
  ])("%s", async (cell) => {
    expect((await column([cell])).cells).toEqual(["2000-01-13 15:04:00"]);
  });

  test("midnight and noon on a twelve-hour clock", async () => {
    const { cells } = await column(["1/13/2000 12:30 AM", "1/13/2000 12:30 PM"]);
    expect(cells).toEqual(["2000-01-13 00:30:00", "2000-01-13 12:30:00"]);
  });

  test("one date settles the order of the rest", async () => {
    expect((await column(["03/04/2024", "13/04/2024"])).cells).toEqual(["2024-04-03", "2024-04-13"]);
    expect((await column(["03/04/2024", "04/13/2024"])).cells).toEqual(["2024-03-04", "2024-04-13"]);
  });

  test("where none does, a flag must", async () => {
    const cells = ["01/01/2024", "03/04/2024"];
    const message = /line 3, column `x`: "03\/04\/2024".*\nhint: pass --date-order dmy or --date-order mdy/;
    expect(await refusal(fileOf(cells))).toMatch(message);
    expect(await refusal(fileOf(cells), ["--schema", "x DATE"])).toMatch(message);
    expect((await column(cells, ["--date-order", "mdy"])).cells).toEqual(["2024-01-01", "2024-03-04"]);
    expect((await column(cells, ["--schema", "x STRING"])).cells).toEqual(cells);
    expect((await query("SELECT other FROM t", fileOf(cells))).stdout).toBe("other\nz\nz\n");
  });

  test("a guessed century is owned up to", async () => {
    const { cells, stderr } = await column(["1-Jan-69", "1-Jan-68"]);
    expect(cells).toEqual(["1969-01-01", "2068-01-01"]);
    expect(stderr).toContain("has no century");
  });

  test("a wall clock comes out as it went in", async () => {
    const zone = ["--time-zone", "America/New_York"];
    const { cells } = await column(["2024-01-01 10:00:00", "2024-07-01 10:00:00", "2024-11-03 01:30:00-05:00"], zone);
    expect(cells).toEqual(["2024-01-01 10:00:00-05:00", "2024-07-01 10:00:00-04:00", "2024-11-03 01:30:00-05:00"]);
    const skipped = await column(["2024-03-10 02:30:00"], zone);
    expect(skipped.cells).toEqual(["2024-03-10 02:30:00"]);
    expect(skipped.stderr).toContain("read as TIMESTAMP_NTZ");
  });
});

describe("decimal marks", () => {
  test("one number settles the rest", async () => {
    expect((await column(["1.234", "2,5"], [], ";")).cells).toEqual(["1234", "2.5"]);
    expect((await column(["1,234", "2.5"], [], ";")).cells).toEqual(["1234", "2.5"]);
  });

  test("and so does another column", async () => {
    expect((await read("a;b\n1.234;2,5\n")).rows).toEqual([{ a: 1234, b: 2.5 }]);
    expect((await read("a;b\n1.234;2.5\n")).rows).toEqual([{ a: 1.234, b: 2.5 }]);
  });

  test("between commas, the mark is a point", async () => {
    expect((await read('a,b\n1.234,"1,234"\n')).rows).toEqual([{ a: 1.234, b: 1234 }]);
  });

  test("where nothing tells, a flag must", async () => {
    expect(await refusal(fileOf(["1.234"], ";"))).toMatch(
      /column `x`: "1.234" may be 1.234 or 1234.*\n.*--decimal-mark/,
    );
    expect(await refusal(fileOf(["1,234"], "\t"))).toContain("--decimal-mark");
    expect((await column(["1.234"], ["--decimal-mark", "comma"], ";")).cells).toEqual(["1234"]);
  });
});

describe("text that was nearly something else earns a warning", () => {
  test.each<[string[], RegExp]>([
    [["1", "2", "3O"], /line 4, column `x`: "3O" is not a number/],
    [["2024-01-01", "2024-02-30"], /line 3, column `x`: "2024-02-30" is not plainly a date/],
    [["13/01/2024", "01/13/2024", "02/03/2024"], /not in the order of every other date/],
    [["$5", "$10"], /"\$5" is more than a number/],
    [["1.5", "2,5"], /decimal mark of every other number/],
    [["DE", "NA"], /"NA" is kept as text.*\n.*--null NA/],
  ])("%j", async (cells, warning) => {
    expect(await column(cells)).toEqual({ type: "Utf8", cells, stderr: expect.stringMatching(warning) });
  });
});

describe("a declared type wins", () => {
  test.each([
    ["STRING", "12", "12"],
    ["INT", "007", "7"],
    ["INT", "7.0", "7"],
    ["DOUBLE", "($1,200.50)", "-1200.5"],
    ["FLOAT", "0.1", "0.1"],
    ["DECIMAL(5,2)", "1.5", "1.50"],
    ["BOOLEAN", "yes", "true"],
    ["DATE", "20240131", "2024-01-31"],
    ["DATE", "2024-01-31 00:00:00", "2024-01-31"],
  ])("%s reads %s", async (type, cell, written) => {
    expect((await column([cell], ["--schema", `X ${type}`])).cells).toEqual([written]);
  });

  test.each([
    ["INT", "1.5"],
    ["TINYINT", "128"],
    ["BIGINT", "9223372036854775808"],
    ["DECIMAL(5,2)", "1.005"],
    ["DECIMAL(5,2)", "1000"],
    ["FLOAT", "1e39"],
    ["DATE", "2024-01-31 10:00:00"],
    ["TIMESTAMP_NTZ", "2024-01-31 10:00:00+01:00"],
  ])("%s refuses %s", async (type, cell) => {
    const message = `data.csv, line 2, column \`x\`: "${cell}" does not fit ${type}.`;
    expect(await refusal(fileOf([cell]), ["--schema", `x ${type}`])).toContain(message);
  });

  test("from CREATE TABLE, which picks columns by name", async () => {
    const sql = "CREATE TABLE t (zip STRING, n INT NOT NULL); SELECT * FROM t";
    expect((await query(sql, "N,extra,zip\n1,x,90210\n", ["-f", "ndjson"])).stdout).toBe('{"zip":"90210","n":1}\n');
    expect((await query(sql, "n,zip\n1,a\n,b\n")).stderr).toMatch(/line 3, column `n`: .*NOT NULL/);
    expect((await query(sql, "n,post\n1,a\n")).stderr).toContain("data.csv has no column `zip`");
  });
});

test("a spreadsheet's date serials stay numbers, with a warning where the name suggests dates", async () => {
  const { rows, stderr } = await read("order_date,salary,day\n45322,45322,31\n");
  expect(rows).toEqual([{ order_date: 45322, salary: 45322, day: 31 }]);
  expect(stderr).toMatch(/^warning: .*`order_date`: "45322" may be a spreadsheet's date.*\nhint: .*\n$/);
  const { stdout } = await query("SELECT date_add(DATE'1899-12-30', INT(n)) AS d FROM t", "n\n45322.4\n");
  expect(stdout).toBe("d\n2024-01-31\n");
});
