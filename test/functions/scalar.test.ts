import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

const answers = readFileSync(new URL("scalar-answers.tsv", import.meta.url), "utf8")
  .split("\n")
  .filter((line) => line !== "" && !line.startsWith("#"))
  .map((line) => line.split("\t"));

const evaluate = (expression, schema = "unused INT", row = {}) =>
  compile(`SELECT ${expression} AS v FROM t`, { schema: { t: schema } }).run([row])[0].v;

test.each(answers)("%s", (expression, type, text) => {
  const run = () => compile(`SELECT typeof(v) AS type, string(v) AS text FROM (SELECT ${expression} AS v)`).run();
  if (type === "error") expect(errorOf(run).code).toBe(text);
  else expect(run()).toEqual([{ type, text: JSON.parse(text) }]);
});

test("a struct's fields are named as its arguments are written", () => {
  const query = compile(
    "SELECT struct(b, s.x, b + 1, 2 AS two) AS v FROM (SELECT a AS b, named_struct('x', a) AS s FROM t)",
  );
  expect(query.run([{ a: 1 }])).toEqual([{ v: { b: 1, x: 1, col3: 2, two: 2 } }]);
});

test("integer results are never -0", () => {
  const results = "array(a * -1, -a, b % 2, a div -3, int(-0.5 * x), ceil(-0.5 * x), round(a - 1, -1), l * -1, -l)";
  const row = { a: 0, b: -4, x: 1, l: 0 };
  expect(evaluate(results, "a INT, b INT, x DOUBLE, l BIGINT", row)).toEqual(Array(9).fill(0));
});

test("IN takes 10,000 values, and columns among them", () => {
  const list = Array.from({ length: 10_000 }, (_, i) => 2 * i);
  const rows = [19_998, 7, 9, null].map((x) => ({ x, y: 7 }));
  const query = compile(`SELECT x IN (${list}, y) AS v FROM t`, { schema: { t: "x INT, y INT" } });
  expect(query.run(rows).map(({ v }) => v)).toEqual([true, true, false, null]);
});

test("greatest and least take hundreds of arguments that may be NULL", () => {
  const args = Array.from({ length: 500 }, (_, i) => `${i % 2 === 0 ? "a" : "b"} + ${i}`);
  const query = compile(`SELECT greatest(${args}) AS most, least(${args}) AS least FROM t`);
  expect(query.run([{ a: 1, b: 1 }, { a: 1 }, { b: 1 }, {}]).map(Object.values)).toEqual([
    [500, 1],
    [499, 1],
    [500, 2],
    [null, null],
  ]);
});

describe("patterns", () => {
  test("LIKE finishes where a backtracking matcher would not", () => {
    const row = { s: "a".repeat(5000), p: `${"%a".repeat(40)}b` };
    expect(evaluate(`array(s LIKE p, s LIKE '${row.p}')`, "s STRING, p STRING", row)).toEqual([false, false]);
  });

  test("a pattern may differ from row to row", () => {
    const rows = Array.from({ length: 600 }, (_, i) => ({ s: `n${i - (i % 2)}`, like: `_${i}`, regex: `^\\w${i}$` }));
    const results = compile("SELECT s LIKE `like` AS a, s RLIKE regex AS b FROM t").run(rows);
    expect(results).toEqual(rows.map((_, i) => ({ a: i % 2 === 0, b: i % 2 === 0 })));
  });

  test("a bad constant pattern is marked in the query, and a bad one in the data fails the run", () => {
    const constant = errorOf(() => compile("SELECT 'a' RLIKE '[a'"));
    expect(constant).toMatchObject({ code: "INVALID_PARAMETER_VALUE.PATTERN", column: 18 });
    const data = errorOf(() => evaluate("'a' RLIKE p", "p STRING", { p: "[a" }));
    expect(data).toMatchObject({ name: "QueryError", code: "INVALID_PARAMETER_VALUE.PATTERN" });
  });

  test.each(["a*+", "(?>a)", "\\Ga", "(?U)\\w", "\\p{InGreek}", "(?i)(a)\\1"])("%s is refused", (pattern) => {
    expect(errorOf(() => evaluate(`'a' RLIKE r'${pattern}'`)).code).toBe("UNSUPPORTED_FEATURE");
  });

  test("a named group can be used in a replacement", () => {
    const row = { r: "$" + "{n}!" };
    expect(evaluate("regexp_replace('ab', '(?<n>b)', r)", "r STRING", row)).toBe("ab!");
  });
});

describe("limits", () => {
  test("groups of a regular expression nest 100 deep", () => {
    const nested = (depth) => `'a' RLIKE '${"(".repeat(depth)}a${")".repeat(depth)}'`;
    expect(evaluate(nested(100))).toBe(true);
    expect(errorOf(() => evaluate(nested(101))).code).toBe("REGEX_TOO_COMPLEX");
  });

  test("a string may have 100,000,000 units", () => {
    expect(evaluate("lpad('', n, 'x')", "n INT", { n: 100_000_000 }).length).toBe(100_000_000);
  });

  test.each([
    "lpad('', n + 1, 'x')",
    "rpad('', 2147483647, 'x')",
    "lpad('', n, 'x') || 'y'",
    "concat_ws('y', lpad('', n, 'x'), '')",
    "replace('aa', 'a', lpad('', n, 'x'))",
    "regexp_replace('aa', 'a', lpad('', n, 'x'))",
  ])("%s is too long", (expression) => {
    expect(errorOf(() => evaluate(expression, "n INT", { n: 100_000_000 })).code).toBe("STRING_TOO_LONG");
  });

  test("joined arrays may have 10,000,000 items", () => {
    const tenfold = (from, to) => `concat(${Array(10).fill(from)}) AS ${to}`;
    const steps = [..."abcdefg"].map((name, i) => tenfold(name, "bcdefgh"[i]));
    const size = (array) => compile(`SELECT size(${array}) AS v FROM (SELECT array(x) AS a, ${steps} FROM t)`);
    expect(size("h").run([{ x: true }])).toEqual([{ v: 10_000_000 }]);
    expect(errorOf(() => size("h || a").run([{ x: true }])).code).toBe("COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION");
  });
});
