import fc from "fast-check";
import { test } from "vitest";
import { PASS_NAMES } from "../../compiler/optimize/index.ts";
import { groupQueries, windowQueries } from "../oracle/queries.ts";
import { agreesWithOracle } from "./check.ts";

const queries = fc.oneof(
  windowQueries(),
  windowQueries({ top: true, maxCalls: 1 }),
  groupQueries({ time: ["none", "tumbling", "hopping", "session"], maxCalls: 3 }),
);

test("a plan gives the same answer with no pass as with all", () => {
  agreesWithOracle(25, queries, { skips: [PASS_NAMES, undefined] });
});

test.each(PASS_NAMES)("a plan gives the same answer without the pass %s", (name) => {
  agreesWithOracle(8, queries, { skips: [[name]] });
});
