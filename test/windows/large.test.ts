import { test } from "vitest";
import { groupQueries, windowQueries } from "../oracle/queries.ts";
import { tables } from "../oracle/tables.ts";
import { agreesWithOracle } from "./check.ts";

// Sorting, grouping and the buffers of frames choose their methods by size. The functions here are those that the
// oracle answers quickly.

const data = tables({ minRows: 1000, maxRows: 4000, partitions: [1, 3, 50, 3000], spreads: [3, 100, 5000, 1_000_000] });

test("ranks over thousands of rows", () => {
  agreesWithOracle(10, windowQueries({ functions: ["row_number", "dense_rank", "rank"], maxCalls: 3 }), { data });
});

test("filters on a rank over thousands of rows", () => {
  agreesWithOracle(4, windowQueries({ top: true, maxCalls: 0 }), { data });
});

test("wide frames over a thousand rows", () => {
  const queries = windowQueries({
    functions: ["sum", "min", "last_value", "median", "nth_value"],
    maxCalls: 1,
    maxOffset: 150,
    allowFrame: ({ start, end }) => start !== "unbounded" && end !== "unbounded",
  });
  agreesWithOracle(4, queries, { data: tables({ minRows: 600, maxRows: 1200, spreads: [5000], partitions: [1, 3] }) });
});

test("groups over thousands of rows", () => {
  const functions = ["count", "sum", "min", "median", "mode", "first_value"];
  agreesWithOracle(4, groupQueries({ functions, time: ["none", "hopping", "session"], maxCalls: 2 }), { data });
});
