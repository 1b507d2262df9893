import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";

// What each pass does to a plan. That none changes an answer is checked in test/windows.

const schema = { t: "k STRING NOT NULL, ts TIMESTAMP NOT NULL, x DOUBLE, n INT NOT NULL, spare STRING" };
const WINDOW = "WINDOW w AS (PARTITION BY k ORDER BY ts)";

/** The plan with and without a pass. */
function plans(pass: string, sql: string): [withPass: string, without: string] {
  return [compile(sql, { schema, skip: [] }).explain(), compile(sql, { schema, skip: [pass] }).explain()];
}

const times = (text: string, pattern: RegExp) => text.match(new RegExp(pattern, "g"))?.length ?? 0;

test("prune columns", () => {
  const [pruned, whole] = plans("prune columns", `SELECT n FROM (SELECT *, rank() OVER w AS r FROM t ${WINDOW})`);
  expect(pruned).toBe("Scan t (n)\nOutput n INT");
  expect(whole).toMatch(/spare[\s\S]*rank/);
});

describe("fold constants", () => {
  test("computes what needs no row", () => {
    const [folded, plain] = plans("fold constants", "SELECT concat(k, upper('a'), lower('B')) AS y FROM t");
    expect(folded).toContain('concat(k, "A", "b")');
    expect(plain).toContain("upper");
  });

  test("leaves a failing constant to fail only where it is reached", () => {
    const query = compile("SELECT if(n > 1, 1 / 0, sqrt(16)) AS y FROM t", { schema: { t: "n INT" } });
    expect(query.run([{ n: 1 }])).toEqual([{ y: 4 }]);
    expect(() => query.run([{ n: 2 }])).toThrow(/DIVIDE_BY_ZERO/);
  });
});

describe("push filters", () => {
  const filtered = (condition: string, key = "k") =>
    `SELECT * FROM (SELECT k, x, n, lag(n) OVER (PARTITION BY ${key} ORDER BY ts) AS y FROM t) WHERE ${condition}`;

  test("moves a condition on the partition key below the window, and leaves the others", () => {
    const [pushed, plain] = plans("push filters", filtered("k = 'a' AND n > 1"));
    expect(pushed).toMatch(/Filter k = "a"\nWindow[\s\S]*Filter n > 1/);
    expect(plain).not.toMatch(/Filter[\s\S]*Window/);
  });

  test("leaves a condition that could tell 0.0 from -0.0", () => {
    expect(plans("push filters", filtered("CAST(x AS STRING) = '0.0'", "x"))[0]).not.toMatch(/Filter[\s\S]*Window/);
  });
});

describe("keep top rows", () => {
  test.each([
    [`SELECT n FROM t ${WINDOW} QUALIFY row_number() OVER w <= 3`, 3],
    [`SELECT n FROM t ${WINDOW} QUALIFY 3 > dense_rank() OVER w`, 2],
    [`SELECT * FROM (SELECT n, rank() OVER w AS r FROM t ${WINDOW}) WHERE r = 1 AND n > 0`, 1],
    ["SELECT n FROM t ORDER BY x DESC LIMIT 5 OFFSET 2", 7],
  ])("%s", (sql, count) => {
    const [limited, plain] = plans("keep top rows", sql);
    expect(limited).toContain(`Keep the top ${count} `);
    expect(plain).not.toContain("Keep the top");
  });

  test.each([
    `SELECT lead(n) OVER w FROM t ${WINDOW} QUALIFY row_number() OVER w = 1`,
    `SELECT lag(n) OVER (ORDER BY x) FROM t ${WINDOW} QUALIFY row_number() OVER w = 1`,
    `SELECT n FROM t ${WINDOW} QUALIFY row_number() OVER w = 1 OR n > 0`,
    `SELECT n FROM t ${WINDOW} QUALIFY row_number() OVER w >= 2`,
  ])("needs every row for %s", (sql) => {
    expect(plans("keep top rows", sql)[0]).not.toContain("Keep the top");
  });
});

describe("share subexpressions", () => {
  test("computes a repeated expression once", () => {
    const sql = "SELECT sqrt(x) + 1 AS a, sqrt(x) + 2 AS b FROM t";
    const sources = [[], ["share subexpressions"]].map((skip) => compile(sql, { schema, skip }).source());
    expect(sources.map((source) => times(source, /Math\.sqrt/))).toEqual([1, 2]);
  });

  test("computes a repeated window call once", () => {
    const sql = `SELECT lag(n) OVER w AS a, lag(n, 1) OVER (PARTITION BY k ORDER BY ts ASC) AS b FROM t ${WINDOW}`;
    expect(plans("share subexpressions", sql).map((plan) => times(plan, /= lag\(/))).toEqual([1, 2]);
  });
});

describe("share sorts", () => {
  const beside = (call: string) =>
    `SELECT ${call} AS a, lag(n) OVER (PARTITION BY k ORDER BY ts, x) AS b FROM t ${WINDOW}`;
  const sorts = (sql: string) => plans("share sorts", sql).map((plan) => times(plan, /Window \(/));

  test.each(["rank() OVER w", "sum(n) OVER w", "max(x) OVER w"])("%s can use a sort with further keys", (call) => {
    expect(sorts(beside(call))).toEqual([1, 2]);
  });

  test.each(["row_number() OVER w", "last(n) OVER w", "sum(x) OVER w", "sum(n) OVER (w ROWS 1 PRECEDING)"])(
    "%s depends on the order of ties, and cannot",
    (call) => {
      expect(sorts(beside(call))).toEqual([2, 2]);
    },
  );
});

const THREE = `SELECT sum(x) OVER f AS a, avg(x) OVER f AS b, count(x) OVER f AS c, max(x) OVER w AS d FROM t
  ${WINDOW}, f AS (w ROWS 9 PRECEDING)`;

test("fuse frames", () => {
  expect(plans("fuse frames", THREE).map((plan) => times(plan, /Loop over/))).toEqual([2, 4]);
});

test("share state", () => {
  expect(plans("share state", THREE).map((plan) => times(plan, /#\d sum\(x\)/))).toEqual([1, 2]);
  const grouped = "SELECT stddev(x) AS a, var_pop(x) AS b FROM t GROUP BY k";
  expect(plans("share state", grouped).map((plan) => times(plan, /#\d moments/))).toEqual([1, 2]);
});

test.each([
  ["sum(n) OVER (PARTITION BY k)", /no sort[\s\S]*once per partition/],
  ["sum(x) OVER (w ROWS UNBOUNDED PRECEDING)", /one pass[\s\S]*accumulate forward/],
  ["sum(x) OVER (w ROWS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING)", /: one sort[\s\S]*accumulate backward/],
  ["sum(n) OVER (w ROWS 5 PRECEDING)", /exact sum\(n\): subtract on evict/],
  ["sum(x) OVER (w ROWS 5 PRECEDING)", /count\(x\): subtract on evict[\s\S]*sum\(x\): two stacks/],
  ["median(x) OVER (w ROWS 100 PRECEDING)", /bitmap of ranks/],
  ["count(*) OVER (w RANGE INTERVAL 1 HOUR PRECEDING)", /two pointers[\s\S]*from the frame's bounds/],
])("choose algorithms: %s", (call, expected) => {
  const [chosen, general] = plans("choose algorithms", `SELECT ${call} AS y FROM t ${WINDOW}`);
  expect(chosen).toMatch(expected);
  expect(general).not.toMatch(expected);
});

test("use panes", () => {
  const hopping = (call: string) => `SELECT ${call} FROM t GROUP BY k, window(ts, '1 hour', '5 minutes')`;
  expect(plans("use panes", hopping("avg(x)")).map((plan) => plan.includes("panes"))).toEqual([true, false]);
  expect(plans("use panes", hopping("first(x)"))[0]).not.toContain("panes");
});

test.each([
  ["Dates", [new Date(5), null, new Date(3)]],
  ["Dates and numbers", [new Date(5), null, 3]],
])("reuse dates, from a column of %s", (_, ts) => {
  const rows = compile("SELECT ts FROM t ORDER BY ts").run({ columns: { ts } });
  expect(rows).toEqual([{ ts: null }, { ts: new Date(3) }, { ts: new Date(5) }]);
  expect(rows[2].ts).toBe(ts[0]);
});

test("reuse dates", () => {
  const rows = [{ ts: new Date(5) }, { ts: 3 }, { ts: null }];
  const [reused, fresh] = [[], ["reuse dates"]].map((skip) =>
    compile("SELECT ts FROM t ORDER BY ts", { skip }).run(rows),
  );
  expect(reused).toEqual([{ ts: null }, { ts: new Date(3) }, { ts: new Date(5) }]);
  expect(fresh).toEqual(reused);
  expect([reused[2].ts === rows[0].ts, fresh[2].ts === rows[0].ts]).toEqual([true, false]);
});
