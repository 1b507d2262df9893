import { describe, test } from "vitest";
import { AGGREGATES } from "../oracle/aggregates.ts";
import { NAVIGATIONS } from "../oracle/navigations.ts";
import { windowQueries } from "../oracle/queries.ts";
import { agreesWithOracle } from "./check.ts";

describe("over random windows and frames", () => {
  test.each([...Object.keys(AGGREGATES), ...Object.keys(NAVIGATIONS)])("%s", (name) => {
    agreesWithOracle(4, windowQueries({ functions: [name], maxCalls: 3 }));
  });
});

describe("with each frame algorithm", () => {
  // One for each kind of state: exact, rounding, idempotent, order-sensitive, a container, and a queue.
  const functions = ["count rows", "sum", "var_pop", "min", "last_value", "collect_list", "median", "nth_value"];

  test.each(["ROWS", "RANGE", "GROUPS"] as const)("%s", (unit) => {
    agreesWithOracle(25, windowQueries({ functions, units: [unit] }));
  });
});

test("calls that share sorts, frames and state", () => {
  agreesWithOracle(25, windowQueries({ maxCalls: 10 }));
  agreesWithOracle(
    25,
    windowQueries({ functions: ["count", "sum", "avg", "max", "stddev_samp", "lag", "rank", "row_number"] }),
  );
});

test("filters on a rank", () => {
  agreesWithOracle(40, windowQueries({ top: true, maxCalls: 0 }));
  agreesWithOracle(20, windowQueries({ top: true, maxCalls: 2 }));
});
