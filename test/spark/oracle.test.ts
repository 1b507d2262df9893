import { expect, test } from "vitest";
import { campaign } from "./oracle/campaign.ts";
import { groupedQuery, scalarQuery, windowQuery } from "./oracle/queries.ts";

/** How many window expressions to compare. Half as many of each other kind are compared too. */
const SIZE = Number(process.env.OVERSQL_ORACLE_SIZE ?? 400);
const FIRST_SEED = Number(process.env.OVERSQL_ORACLE_SEED ?? 1);

test.each([
  { kind: "window expressions", generate: windowQuery, count: SIZE },
  { kind: "aggregates by keys and time windows", generate: groupedQuery, count: SIZE / 2 },
  { kind: "scalar expressions", generate: scalarQuery, count: SIZE / 2 },
])("random $kind agree with Spark", { timeout: 0 }, async ({ kind, generate, count }) => {
  const { total, tally, failures } = await campaign(generate, count, FIRST_SEED);
  console.log([`${total} ${kind}`, ...[...tally].sort().map(([verdict, n]) => `  ${n} ${verdict}`)].join("\n"));
  expect(failures.join("\n")).toBe("");
  // Agreeing on errors alone would show little.
  expect(tally.get("same rows and types")).toBeGreaterThan(0.7 * total);
});
