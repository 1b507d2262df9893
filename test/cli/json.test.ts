import { expect, test } from "vitest";
import { MAX_ROW_LENGTH } from "../../cli/input/text/limits.ts";
import { oversql, query, read, refusal } from "./support.ts";

const ROWS = [
  { name: 'a "}" \\', zip: "012", n: 1.5, ok: true },
  { name: "", zip: "NULL", n: null, ok: false },
];
const lines = ROWS.map((row) => JSON.stringify(row));

test.each([
  ["an array", JSON.stringify(ROWS)],
  ["an indented array", JSON.stringify(ROWS, null, 2).replaceAll("\n", "\r\n")],
  ["NDJSON", `\ufeff${lines.join("\n\n")}`],
  ["indented objects", ROWS.map((row) => JSON.stringify(row, null, 1)).join("\n")],
])("%s, from a file and a byte at a time", async (_, content) => {
  expect(await read(content, [], "data.json")).toEqual({ rows: ROWS, stderr: "" });
  const stdin = [...Buffer.from(content)].map((byte) => Uint8Array.of(byte));
  expect(JSON.parse((await oversql(["run", "-e", "SELECT * FROM t", "-f", "json"], { stdin })).stdout)).toEqual(ROWS);
});

test("numbers keep every digit", async () => {
  const row = '{"big":9223372036854775807,"money":12345678901234567890.12,"text":"1.0, 12345678901234567}"}\n';
  expect((await query("SELECT * FROM t", row, ["-f", "ndjson"], "data.ndjson")).stdout).toBe(row);
});

test("Python's NaN and Infinity are numbers, and a number in quotes is text, with a word about it", async () => {
  const { stdout, stderr } = await query(
    "SELECT -x AS x, y FROM t",
    '{"x":-Infinity,"y":"1.50"}\n{"x":NaN}',
    [],
    "data.json",
  );
  expect(stdout).toBe("x,y\nInfinity,1.50\nNaN,\n");
  expect(stderr).toContain('column `y`: "1.50" is in quotes');
});

test("1.0 is no integer", async () => {
  const { stdout } = await query("SELECT x * 2147483647 AS y FROM t", '{"x":2.0}', [], "data.json");
  expect(stdout).toBe("y\n4294967294\n");
});

test("a key may first appear in the last row", async () => {
  const content = `${'{"a":1}\n'.repeat(40_000)}{"b":2}`;
  const { stdout } = await query("SELECT count(a) AS a, sum(b) AS b, count(*) AS n FROM t", content, [], "data.json");
  expect(stdout).toBe("a,b,n\n40000,2,40001\n");
});

test("dates are found in strings, and nested values are JSON text", async () => {
  const content = '{"d":"Jan 31 2000","o":{"n":[9007199254740993]},"__proto__":"x"}';
  const { stdout } = await query("SELECT d + 1 AS d, o, __proto__ FROM t", content, [], "data.json");
  expect(stdout).toBe('d,o,__proto__\n2000-02-01,"{""n"":[9007199254740993]}",x\n');
});

test("an empty array has no rows, whatever columns are asked for", async () => {
  expect((await query("SELECT sum(x) OVER (ORDER BY y) AS s FROM t", "[]", [], "data.json")).stdout).toBe("s\n");
});

test.each([
  ['{"a":1}\n{"a":2\n{"a":3}\n', /line 2: an object is not closed/],
  ['{"a":1}\n{"a":"x\n', /line 2: a string is not closed/],
  ['{"a":1}\n\n{"a":01}\n', /line 3: the row is not valid JSON/],
  ['[{"a":1},\n{"a":2}', /line 2: the file ends before the array does/],
  ["[1, 2]", /line 1: each row must be an object/],
])("%j is refused", async (content, message) => {
  expect(await refusal(content, [], "data.json")).toMatch(message);
});

test("a bad value is reported with its line", async () => {
  const message = await refusal('[\n{"a":1},\n{\n"a":"x"}]', ["--schema", "a INT"], "data.json");
  expect(message).toContain('data.json, line 3, column `a`: "x" does not fit INT');
});

test("the longest row", async () => {
  const sized = (length: number) => query("SELECT b FROM t", `{"a":"${"x".repeat(length)}","b":1}`, [], "data.json");
  expect((await sized(MAX_ROW_LENGTH - 20)).stdout).toBe("b\n1\n");
  expect((await sized(MAX_ROW_LENGTH + 2 ** 18)).stderr).toMatch(/line 1: the row is longer than/);
});

test("an empty file has no rows, and says so", async () => {
  const { rows, stderr } = await read("", [], "data.json");
  expect(rows).toEqual([]);
  expect(stderr).toContain("data.json is empty");
});
