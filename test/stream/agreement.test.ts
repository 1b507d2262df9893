import fc from "fast-check";
import { expect, test } from "vitest";
import { AGGREGATES } from "../oracle/aggregates.ts";
import { assertSameRows, type Case, cases, inKeyOrder, runs } from "../oracle/agreement.ts";
import { evaluate } from "../oracle/evaluate.ts";
import { NAVIGATIONS } from "../oracle/navigations.ts";
import { groupQueries, sortKeys, windowQueries } from "../oracle/queries.ts";
import { type Operand, type Query, type Row, sortRows, type Window } from "../oracle/query.ts";
import { render } from "../oracle/render.ts";
import { asRows, optionsFor, randomNumbers, tables } from "../oracle/tables.ts";
import { compile } from "../support/compile.ts";

const functions = [...Object.keys(AGGREGATES), ...Object.keys(NAVIGATIONS)].filter(
  (name) => !/^(percent_rank|cume_dist|ntile)/.test(name),
);
const partitionings = fc.constantFrom<Operand[]>(["g"], ["g"], ["g", "h"], ["h"], []);
const chunkings = fc.array(fc.constantFrom(1, 1, 2, 7, 100), { minLength: 1, maxLength: 4 });
// Long enough for partitions to drop rows that they no longer need.
const data = fc.oneof(tables(), tables({ minRows: 120, maxRows: 200, partitions: [1, 2], spreads: [20, 200] }));

function queriesOrderedBy(orders: fc.Arbitrary<Window["orderBy"]>, top = false) {
  const windows = fc
    .tuple(orders, fc.array(partitionings, { minLength: 1, maxLength: 2 }))
    .map(([orderBy, keys]) => keys.map((partitionBy) => ({ partitionBy, orderBy })));
  return windowQueries({ functions, windows, top, allowFrame: (frame) => frame.end !== "unbounded" });
}

function streamed({ query, table }: Case, rows: readonly Row[], sizes: readonly number[], lateness?: number) {
  const compiled = compile(render(query), optionsFor(table));
  const stream = compiled.stream({ lateness });
  const input = asRows(rows);
  const results = [];
  for (let at = 0, turn = 0; at < input.length; turn++) {
    const size = sizes[turn % sizes.length];
    results.push(...stream.push(size === 1 ? input[at] : input.slice(at, at + size)));
    at += size;
  }
  results.push(...stream.end());
  // The oracle's answer carries the tolerances, and holds the batch and the stream to each other.
  const expected = inKeyOrder(evaluate(query, rows));
  assertSameRows(inKeyOrder(compiled.run(input)), expected);
  assertSameRows(inKeyOrder(results), expected);
}

/** Each row is delayed by up to `lateness`. */
function disordered(rows: readonly Row[], lateness: number, seed: number): Row[] {
  const random = randomNumbers(seed);
  return rows
    .map((row) => ({ row, arrival: ((row.ts as number | null) ?? -1e15) + Math.floor(random() * (lateness + 1)) }))
    .sort((a, b) => a.arrival - b.arrival)
    .map(({ row }) => row);
}

function agreesUnderDisorder(count: number, queries: fc.Arbitrary<Query>) {
  const latenesses = fc.constantFrom(0, 500, 2000, 20_000);
  fc.assert(
    fc.property(cases(queries, data), chunkings, latenesses, fc.nat(), (example, sizes, lateness, seed) =>
      streamed(example, disordered(example.table.rows, lateness, seed), sizes, lateness),
    ),
    runs(count),
  );
}

test.each([false, true])("windows over rows in order (filtered on a rank: %s)", (top) => {
  const queries = queriesOrderedBy(fc.array(sortKeys(), { minLength: 1, maxLength: 2 }), top);
  fc.assert(
    fc.property(cases(queries, data), chunkings, (example, sizes) =>
      streamed(example, sortRows(example.table.rows, example.query.calls[0].orderBy), sizes),
    ),
    runs(top ? 20 : 100),
  );
});

test("windows ordered by time, over rows that come late", () => {
  const byTime = { operand: "ts", descending: false, nullsFirst: true } as const;
  const orders = fc.array(sortKeys(), { maxLength: 1 }).map((more) => [byTime, ...more]);
  agreesUnderDisorder(80, queriesOrderedBy(orders));
});

test.each(["tumbling", "hopping", "session"] as const)("%s windows, over rows that come late", (kind) => {
  agreesUnderDisorder(30, groupQueries({ time: [kind] }));
});

const STACKED = [
  `SELECT id, sum(step) OVER (PARTITION BY g ORDER BY ts ROWS 2 PRECEDING) AS c0
   FROM (SELECT *, i - lead(h) OVER (PARTITION BY g ORDER BY ts) AS step FROM t WHERE i BETWEEN -999 AND 999)`,
  `SELECT id, sum(total) OVER (ORDER BY ts ROWS 3 PRECEDING) AS c0
   FROM (SELECT *, count(i) OVER (PARTITION BY g ORDER BY ts) AS total FROM t)`,
  `SELECT id, count(*) OVER (PARTITION BY g, island ORDER BY ts) AS c0
   FROM (SELECT *, count_if(changed) OVER (PARTITION BY g ORDER BY ts ROWS UNBOUNDED PRECEDING) AS island
         FROM (SELECT *, h <> lag(h) OVER (PARTITION BY g ORDER BY ts) AS changed FROM t))`,
  `SELECT id, max(n) OVER (PARTITION BY g ORDER BY ts RANGE BETWEEN CURRENT ROW AND INTERVAL 2 SECONDS FOLLOWING) AS c0
   FROM (SELECT *, count(*) OVER (PARTITION BY g ORDER BY ts ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING) AS n FROM t
         QUALIFY n > 3)`,
  `SELECT g, window.start AS opens, sum(count(*)) OVER (PARTITION BY g ORDER BY window.start ROWS 2 PRECEDING) AS c0
   FROM t GROUP BY g, window(ts, '3 seconds') HAVING count(*) > 1`,
  `SELECT g, window.start AS opens, max(before) AS c0
   FROM (SELECT *, lag(i) OVER (PARTITION BY g ORDER BY ts) AS before FROM t) GROUP BY g, window(ts, '3 seconds')`,
];

test.each(STACKED)("stacked: %s", (sql) => {
  fc.assert(
    fc.property(data, fc.constantFrom(undefined, 3000), fc.nat(), (table, lateness, seed) => {
      const query = compile(sql, optionsFor(table));
      const rows = asRows(disordered(table.rows, lateness ?? 0, seed));
      const stream = query.stream({ lateness });
      const results = [...rows.flatMap((row) => stream.push(row)), ...stream.end()];
      expect(inKeyOrder(results)).toEqual(inKeyOrder(query.run(rows)));
    }),
    runs(8),
  );
});
