import { describe, expect, test } from "vitest";
import { randomNumbers } from "../oracle/tables.ts";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

// Frames too wide for the oracle, where the containers behind the aggregates change their form.

const schema = { t: "id INT NOT NULL, x DOUBLE NOT NULL" };

function run(call: string, xs: number[], clauses = "") {
  const rows = xs.map((x, id) => ({ id, x }));
  return compile(`SELECT ${call} AS v FROM t ${clauses}`, { schema })
    .run(rows)
    .map((row) => row.v);
}

const random = randomNumbers(7);
const series = {
  random: () => random(),
  rising: (i: number) => i,
  falling: (i: number) => -i,
  "ties and NaN": () => (random() < 0.05 ? Number.NaN : Math.floor(random() * 90)),
};

/** Checks some of the rows against `answer`, which is given the sorted frame. */
function checkFrames(call: string, width: number, xs: number[], answer: (sorted: Float64Array) => unknown) {
  const results = run(`${call} OVER (ORDER BY id ROWS BETWEEN ${width} PRECEDING AND ${width >> 2} FOLLOWING)`, xs);
  for (let i = 0; i < xs.length; i += 331) {
    const frame = Float64Array.from(xs.slice(Math.max(0, i - width), i + (width >> 2) + 1)).sort();
    expect(results[i], `row ${i}`).toEqual(answer(frame));
  }
}

describe.each(Object.entries(series))("%s values", (_, next) => {
  const xs = Array.from({ length: 15_000 }, (_, i) => next(i) + 0);
  const quartiles = (sorted: Float64Array) =>
    [0, 1, 2, 4].map((k) => sorted[Math.max(0, Math.ceil((k * sorted.length) / 4) - 1)]);

  test.each([100, 3000, 6000])("percentiles of %i rows", (width) => {
    checkFrames("percentile_approx(x, array(0, 0.25, 0.5, 1))", width, xs, quartiles);
  });

  test("a tree of ranks that grows and shrinks", () => {
    checkFrames("percentile(x, array(0, 1), 1 + id % 5)", 200, xs, (sorted) => [sorted[0], sorted.at(-1)]);
  });

  test("a whole group, which is sorted once", () => {
    expect(run("percentile_approx(x, array(0, 0.25, 0.5, 1))", xs)).toEqual([quartiles(Float64Array.from(xs).sort())]);
  });

  test("mode", () => {
    checkFrames("mode(x)", 1000, xs, (sorted) => {
      const counts = new Map<number, number>();
      for (const x of sorted) counts.set(x, (counts.get(x) ?? 0) + 1);
      return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
    });
  });
});

const counting = Array.from({ length: 100_000 }, (_, i) => i);

test("a long list is flattened without recursion", () => {
  expect((run("collect_list(x)", counting)[0] as number[]).join()).toBe(counting.join());
});

test("max_by keeps the first of equal keys while it drops the rest", () => {
  expect(run("max_by(x, id % 10, 3)", counting)).toEqual([[9, 19, 29]]);
});

test("a floating sum forgets a huge value that has left the frame", () => {
  for (const call of ["sum(x)", "sum(DISTINCT x)"]) {
    expect(run(`${call} OVER (ORDER BY id ROWS 1 PRECEDING)`, [1e40, 1e20, 1, 2, Number.NaN, 3, 4]).slice(3)).toEqual([
      3,
      Number.NaN,
      Number.NaN,
      7,
    ]);
  }
});

test("a constant stretch has a variance of exactly 0", () => {
  expect(run("variance(x) OVER (ORDER BY id ROWS 2 PRECEDING)", [1e9, -7, ...Array(9).fill(0.1)]).slice(4)).toEqual(
    Array(7).fill(0),
  );
});

test("frequencies may add up to anything below 2^53", () => {
  expect(run("percentile(x, 0.25, 4503599627370495 + id)", [1, 2])).toEqual([1]);
  expect(errorOf(() => run("percentile(x, 0.25, 4503599627370496)", [1, 2])).code).toBe("ARITHMETIC_OVERFLOW");
});

test("listagg stops at the longest string", () => {
  const halves = (separator) => `listagg(lpad('', 50000000, string(int(x))), '${separator}')`;
  expect(run(halves(""), [1, 2])[0].length).toBe(100_000_000);
  expect(errorOf(() => run(halves(","), [1, 2])).code).toBe("STRING_TOO_LONG");
});

test("values that SQL has no type for can be picked, but not compared", () => {
  const rows = [
    { k: 1, v: new Map() },
    { k: 2, v: new Set() },
  ];
  expect(compile("SELECT max_by(v, k) AS v FROM t").run(rows)[0].v).toBe(rows[1].v);
  for (const call of ["max(v)", "mode(v)", "count(DISTINCT v)", "min_by(k, v)"]) {
    expect(errorOf(() => compile(`SELECT ${call} FROM t`).run(rows)).code).toBe(
      "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE",
    );
  }
});
