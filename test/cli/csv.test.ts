import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_ROW_LENGTH } from "../../cli/input/text/limits.ts";
import { oversql, query, read, refusal } from "./support.ts";

const CLEAN = "city,day,amount\nZürich,2024-01-31,1234.5\nCœur €,2024-02-01,\nOslo,2024-02-13,-7\n";
const ROWS = [
  { city: "Zürich", day: "2024-01-31", amount: 1234.5 },
  { city: "Cœur €", day: "2024-02-01", amount: null },
  { city: "Oslo", day: "2024-02-13", amount: -7 },
];
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const SEMICOLONS = CLEAN.replaceAll(",", ";");

describe("an ordinary file reads as the clean one does", () => {
  test.each<[string, string | Uint8Array]>([
    ["clean", CLEAN],
    ["byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16LE", utf16(`\ufeff${CLEAN}`)],
    ["UTF-16BE", utf16(`\ufeff${CLEAN}`).swap16()],
    ["UTF-16 without a mark", utf16(CLEAN)],
    ["gzip", gzipSync(CLEAN)],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line endings", CLEAN.replace("1234.5\n", "1234.5\r\n")],
    ["no last line ending", CLEAN.trimEnd()],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["bars", CLEAN.replaceAll(",", "|")],
    ["semicolons with decimal commas", SEMICOLONS.replace("1234.5", "1234,5")],
    ["Excel's sep= line", `sep=;\n${SEMICOLONS}`],
    ["thousands with commas", CLEAN.replace("1234.5", '"1,234.50"')],
    ["thousands with points", SEMICOLONS.replace("1234.5", "1.234,5")],
    ["thousands with narrow spaces", SEMICOLONS.replace("1234.5", "1\u202f234,5")],
    ["thousands with apostrophes", CLEAN.replace("1234.5", "1'234.5")],
    ["an accountant's brackets", CLEAN.replace("-7", "(7.00)")],
    ["a trailing minus", CLEAN.replace("-7", "7.00-")],
    ["full-width digits", CLEAN.replace("1234.5", "１２３４．５")],
    ["a true minus sign", CLEAN.replace("-7", "−7")],
    ["every cell quoted", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["stray spaces", CLEAN.replace(/[^,\n]+/g, "  $& ")],
    ["spaces around quotes", CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
    ["blank rows", `\n${CLEAN.replace("\nOslo", "\n\n,,\n   \nOslo")}\n\n`],
    ["a delimiter at the end of each line", CLEAN.replaceAll("\n", ",\n")],
    ...["NULL", "null", "NA", "N/A", "\\N", "#N/A", "None", "-"].map((spelling): [string, string] => [
      `NULL as ${spelling}`,
      CLEAN.replace("01,\n", `01,${spelling}\n`),
    ]),
  ])("%s", async (_, content) => {
    expect(await read(content)).toEqual({ rows: ROWS, stderr: "" });
  });

  test.each([
    ["alone", `Sales report\n${CLEAN}`],
    ["with a comma and a blank line", `Sales, first quarter\n\n${CLEAN}`],
    ["padded by a spreadsheet", `Sales report,,\nin euros,,\n,,\n${CLEAN}`],
    ["as comments", `# exported by hand, at night, twice\n${CLEAN}`],
    ["above semicolons", `Sales, first quarter\n${SEMICOLONS.replace("1234.5", "1234,5")}`],
  ])("a title %s, with a word about it", async (_, content) => {
    const { rows, stderr } = await read(content);
    expect(rows).toEqual(ROWS);
    expect(stderr).toMatch(/is taken for the header.*--skip/);
  });

  test("Windows-1252, with a word about it", async () => {
    const { rows, stderr } = await read(Buffer.from(CLEAN.replace("œ", "\x9c").replace("€", "\x80"), "latin1"));
    expect(rows).toEqual(ROWS);
    expect(stderr).toMatch(/Windows-1252.*--encoding/);
  });

  test("header case and spaces", async () => {
    const { stdout } = await query("SELECT city, amount FROM t", " CITY ,Amount \nOslo,1\n");
    expect(stdout.toLowerCase()).toBe("city,amount\noslo,1\n");
  });
});

test("quotes keep line breaks, delimiters, quotes and spaces", async () => {
  const content = 'a,b\n"one\n\ntwo","x, ""y"" , z"\n" padded ",5" disk\n';
  const rows = [
    { a: "one\n\ntwo", b: 'x, "y" , z' },
    { a: " padded ", b: '5" disk' },
  ];
  expect((await read(content)).rows).toEqual(rows);
  expect((await read(content.replaceAll("\n", "\r\n"))).rows).toEqual(rows);
});

test("whatever is written is read back, however the bytes arrive", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'xé😀,; \t"\n\r'), minLength: 1 });
  const property = fc.asyncProperty(
    fc.array(fc.record({ a: text, b: text }), { minLength: 1 }),
    fc.integer({ min: 1, max: 9 }),
    async (rows, size) => {
      const all = [...Array(1200).fill({ a: "x".repeat(60), b: "y" }), ...rows];
      const { bytes } = await query("SELECT * FROM t", JSON.stringify(all), ["--no-escape-formulas"], "data.json");
      const stdin = [bytes.subarray(0, 75_000)];
      for (let at = 75_000; at < bytes.length; at += size) stdin.push(bytes.subarray(at, at + size));
      const { stdout } = await oversql(["run", "-e", "SELECT * FROM t OFFSET 1200", "-f", "json"], { stdin });
      expect(JSON.parse(stdout)).toEqual(rows);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 15 });
});

test("a lone column is not split at what its cells hold", async () => {
  expect((await read("tags\na;b\nc;d\n")).rows).toEqual([{ tags: "a;b" }, { tags: "c;d" }]);
  expect((await read('x\n1\n""\n\n2\n')).rows).toEqual([{ x: 1 }, { x: null }, { x: 2 }]);
});

test("a row of totals is pointed out", async () => {
  expect((await read("k,x\na,1\nb,2\nTotal,3\n")).stderr).toContain("line 4: the last row looks like a total");
});

test("repeated and missing names", async () => {
  const { rows, stderr } = await read(",a,A\n0,1,2\n");
  expect(rows).toEqual([{ _c0: 0, a: 1, A_2: 2 }]);
  expect(stderr).toContain("`A_2`");
});

test("names that mean something to JavaScript or SQL stay data", async () => {
  const { stdout } = await query("SELECT * FROM t", '__proto__,constructor,a`b,"*/""x"\n1,2,3,4\n', ["-f", "ndjson"]);
  expect(stdout).toBe('{"__proto__":1,"constructor":2,"a`b":3,"*/\\"x":4}\n');
});

test("flags override what is guessed", async () => {
  expect((await read("a,b\nc,d\n1,2\n", ["--skip", "1"])).rows).toEqual([{ c: 1, d: 2 }]);
  expect((await read("a:b\n1:2\n", ["--delimiter", ":"])).rows).toEqual([{ a: 1, b: 2 }]);
  expect((await read('a\tb\n"x\t"y" z\n', ["--no-quotes"])).rows).toEqual([{ a: '"x', b: '"y" z' }]);
  expect((await read("1,2\n", ["--no-header"])).rows).toEqual([{ _c0: 1, _c1: 2 }]);
  expect((await read("1,2\n", ["--no-header", "--schema", "a STRING, b INT"])).rows).toEqual([{ a: "1", b: 2 }]);
  expect((await read("a,b\n-999,NULL\n", ["--null", "-999"])).rows).toEqual([{ a: null, b: "NULL" }]);
  expect((await read(Buffer.from("a\n\xc4\xe0\n", "latin1"), ["--encoding", "windows-1251"])).rows).toEqual([
    { a: "Да" },
  ]);
  expect((await read("1,2\n3,4\n")).stderr).toContain("--no-header");
});

describe("a damaged file is refused, with the place", () => {
  test.each<[string, string | Uint8Array, RegExp]>([
    ["a short row", 'a,b\n"x\ny",1\n\n2\n3,4\n', /data.csv, line 5: .*column `b` has no cell/],
    ["a long row", "a,b\n1,2\n3,4,5\n6,7\n", /line 3: .*"5" has no column/],
    ["long rows only", "a,b\n1,2,3\n4,5,6\n", /line 2: the row has 3 cells where the header has 2/],
    ["long rows of text only", "a,b\nx,y,z\nu,v,w\n", /line 2: the row has 3 cells/],
    ["an open quote", 'a,b\n1,2\n3,"x\n5,6\n', /line 3: a quote is opened and never closed/],
    ["an open quote before another", 'a,b\n1,"x\n2,"y"\n', /line 2: a quoted cell goes on/],
    ["two encodings", Buffer.concat([Buffer.from("a\né\n"), Buffer.from("é\n", "latin1")]), /line 3: .*partly UTF-8/],
    ["a NUL character", "a,b\n1,\0\n", /line 2: there is a NUL/],
    ["nothing", "", /is empty/],
    ["gzip cut short", gzipSync(CLEAN).subarray(0, 40), /damaged gzip/],
    ["a workbook", "PK\x03\x04\x14\0", /Excel workbook/],
  ])("%s", async (_, content, message) => {
    expect(await refusal(content)).toMatch(message);
  });

  test("far into the file", async () => {
    const content = `a,b\n${'"x\ny",1\n'.repeat(30_000)}z,oops\n`;
    expect(await refusal(content, ["--schema", "b INT"])).toContain('line 60002, column `b`: "oops" does not fit INT');
  });
});

test("the longest row", async () => {
  const sized = (length: number) => query("SELECT b FROM t", `a,b\n"${"x".repeat(length)}",1\n`);
  expect((await sized(MAX_ROW_LENGTH - 10)).stdout).toBe("b\n1\n");
  expect((await sized(MAX_ROW_LENGTH + 2 ** 18)).stderr).toMatch(/line 2: the row is longer than/);
});

test.each(["csv", "tsv"])("a row of NULLs survives a round trip through %s", async (format) => {
  for (const [columns, empty, full] of [
    ["a", { a: null }, { a: 1 }],
    ["a, b", { a: null, b: null }, { a: 1, b: "x" }],
  ] as const) {
    const sql = `SELECT ${columns} FROM VALUES (NULL, NULL), (1, 'x'), (NULL, NULL) AS t(a, b)`;
    const { stdout } = await oversql(["run", "-e", sql, "-f", format]);
    expect(await read(stdout, [], `data.${format}`)).toEqual({ rows: [empty, full, empty], stderr: "" });
  }
});

test.each([
  ["2024-01-01 00:00:00.123456789", true],
  ["2024-01-01 00:00:00.123456000", false],
  ["9999-12-31 23:59:59.999999", true],
  ["9999-12-31 23:59:59.999", false],
  ["2024-01-01 00:00:00.123456789\nsoon", false],
])("%j warns of lost digits: %s", async (cells, warns) => {
  expect((await read(`ts\n${cells}\n`)).stderr.includes("times are cut")).toBe(warns);
});

describe("past the first rows", () => {
  const start = `k,x\n${"first,0.5\n".repeat(7000)}`;
  const run = (...rest: string[]) =>
    oversql(["run", "-e", "SELECT * FROM t WHERE NOT k <=> 'first'"], { stdin: [start, ...rest] });

  test("plain and other rows mix, wherever the input is cut", async () => {
    const result = await run("é,1.25\n,-0.", "1\nb,\n", ",\nc,3\n", 'd,4\n"e\n', "f,g\n", '",5\n', " h ,6\n");
    expect(result).toMatchObject({ stdout: 'k,x\né,1.25\n,-0.1\nb,\nc,3\nd,4\n"e\nf,g\n",5\nh,6\n', stderr: "" });
  });

  test("lines are still counted", async () => {
    expect((await run("a,1\nb,2\n", "c\nd,3,4\n")).stderr).toContain("line 7004: the row has 1 cell");
    expect((await run("a,1\nTotal,2\n")).stderr).toContain("line 7003: the last row looks like a total");
  });
});

test("decimal fractions are read as JavaScript reads them", async () => {
  const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,6})\.\d{0,7}[1-9]$/);
  const cells = ["0.5", ...fc.sample(digits, { seed: 7, numRuns: 2000 })];
  expect((await read(`x\n${cells.join("\n")}\n`)).rows).toEqual(cells.map((cell) => ({ x: Number(cell) })));
});
