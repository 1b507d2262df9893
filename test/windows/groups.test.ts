import { test } from "vitest";
import { groupQueries } from "../oracle/queries.ts";
import { agreesWithOracle } from "./check.ts";

test("GROUP BY", () => {
  agreesWithOracle(40, groupQueries());
});

test.each(["tumbling", "hopping", "session"] as const)("%s windows", (kind) => {
  agreesWithOracle(20, groupQueries({ time: [kind] }));
});

test("hopping windows whose states all merge", () => {
  const functions = ["count rows", "sum", "avg", "max", "stddev_pop", "first_value", "max_by", "collect_list"];
  agreesWithOracle(20, groupQueries({ time: ["hopping"], functions, modifiers: false, maxCalls: 3 }));
});
