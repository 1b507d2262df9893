import { expect, onTestFinished, test, vi } from "vitest";
import { checkResultSize } from "../../runtime/io/results.ts";
import { checkRowCount } from "../../runtime/rows/count.ts";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

test("operators may make 100 million rows, and no more", () => {
  expect(checkRowCount(100_000_000, "range()")).toBe(100_000_000);
  expect(compile("SELECT count(*) AS n FROM range(0, 3000000, 3)").run()).toEqual([{ n: 1_000_000 }]);
  for (const sql of [
    "range(100000001)",
    "range(0, 9223372036854775807)",
    "range(9007199254740992, 9007199264740993)",
  ]) {
    expect(errorOf(() => compile(`SELECT count(*) FROM ${sql}`).run()).code).toBe("TOO_MANY_ROWS");
  }
});

test.each(["count(*)", "first(id)"])("hopping windows stop at the same number of rows, under %s", (call) => {
  const sql = (rows: number) => `SELECT count(c) AS n FROM (
    SELECT ${call} AS c FROM range(${rows}) GROUP BY window(timestamp_seconds(id * 1000), '1000 seconds', '1 second'))`;
  expect(compile(sql(10)).run()).toEqual([{ n: 10_000 }]);
  expect(errorOf(() => compile(sql(100_001)).run()).code).toBe("TOO_MANY_ROWS");
});

test("a key that is not a plain number may have 2^24 distinct values, and no more", { timeout: 120_000 }, () => {
  const query = compile(
    "SELECT count(*) AS n FROM (SELECT DISTINCT if(id = 0, 9007199254740993, id) FROM range(:keys))",
    { params: { keys: "BIGINT" } },
  );
  expect(query.run({}, { keys: 2 ** 24 })).toEqual([{ n: 2 ** 24 }]);
  expect(errorOf(() => query.run({}, { keys: 2 ** 24 + 1 })).code).toBe("TOO_MANY_KEYS");
});

test("a range beyond 2^53 may have 10 million rows", { timeout: 120_000 }, () => {
  expect(compile("SELECT count(*) AS n FROM range(9007199254740992, 9007199264740992)").run()).toEqual([{ n: 1e7 }]);
});

test("a result may take 2 GB, and no more", () => {
  expect(() => checkResultSize(1, 2e9)).not.toThrow();
  expect(errorOf(() => checkResultSize(1, 2e9 + 1)).code).toBe("RESULT_TOO_LARGE");
});

test("a query keeps the code of its last eight input types", () => {
  const query = compile("SELECT * FROM t");
  const generated = vi.spyOn(globalThis, "Function");
  onTestFinished(() => generated.mockRestore());
  const generates = (version: number): boolean => {
    generated.mockClear();
    query.run([{ [`c${version}`]: 1 }]);
    return generated.mock.calls.length > 0;
  };
  expect([1, 2, 3, 4, 5, 6, 7, 8].map(generates)).not.toContain(false);
  expect([1, 9, 1, 2].map(generates)).toEqual([false, true, false, true]);
});
