import {
  DuckDBDateValue,
  DuckDBDecimalValue,
  DuckDBInstance,
  DuckDBListValue,
  DuckDBTimestampValue,
} from "@duckdb/node-api";
import fc from "fast-check";
import { test } from "vitest";
import { assertSameRows, cases, inKeyOrder, type Result, runs } from "../oracle/agreement.ts";
import { evaluate } from "../oracle/evaluate.ts";
import { groupQueries, windowQueries } from "../oracle/queries.ts";
import type { Frame } from "../oracle/query.ts";
import { render } from "../oracle/render.ts";
import { asRows, optionsFor, tables } from "../oracle/tables.ts";
import { Approximate, DAY } from "../oracle/values.ts";
import { compile } from "../support/compile.ts";
import { duckCall, duckType, isShared, loadTable, SHARED_FUNCTIONS, withoutTies } from "./dialect.ts";

const QUERIES = Number(process.env.DUCKDB_QUERIES ?? 60);

/** DuckDB refuses a frame that starts on a later side of the row than it ends. */
function allowFrame({ start, end }: Frame): boolean {
  const side = (bound: Frame["start"], edge: number) =>
    bound === "current" ? 0 : bound === "unbounded" ? edge : Math.sign(bound) || edge;
  return side(start, -1) <= side(end, 1);
}

const functions = Object.keys(SHARED_FUNCTIONS);
const queries = fc
  .oneof(
    { arbitrary: windowQueries({ functions, allowFrame, maxCalls: 3 }), weight: 8 },
    windowQueries({ functions, allowFrame, maxCalls: 1, top: true }),
    groupQueries({ functions }),
  )
  .map(withoutTies)
  .filter(isShared);

function fromDuck(value: unknown): unknown {
  if (value instanceof DuckDBListValue) return value.items.map(fromDuck);
  if (value instanceof DuckDBDateValue) return new Date(value.days * DAY);
  if (value instanceof DuckDBTimestampValue) return new Date(Number(value.micros / 1000n));
  return value instanceof DuckDBDecimalValue ? value.toString() : value;
}

/** DuckDB's answers, each with the tolerance that the oracle gives that cell, or a billionth if that is more. */
function withTolerances(answers: Result, oracle: Result): Result {
  const loosen = (value: unknown, model: unknown) =>
    typeof value === "number" && model instanceof Approximate
      ? new Approximate(value, Math.max(1, model.scale))
      : value;
  return answers.map((row, i) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, loosen(value, oracle[i]?.[name])])),
  );
}

test(`${QUERIES} random queries give DuckDB's answers`, { timeout: 60_000 + 500 * QUERIES }, async () => {
  const instance = await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" });
  const duck = await instance.connect();
  // DuckDB's moments fail on values that are not finite.
  const property = fc.asyncProperty(cases(queries, tables({ wildDoubles: false })), async ({ query, table }) => {
    const compiled = compile(render(query), optionsFor(table));
    const fields = compiled.fields();
    await duck.run(loadTable(table.rows));
    const typed = fields.map(({ name, type }) => `${name}::${duckType(type)}`);
    const reader = await duck.runAndReadAll(`SELECT ${typed} FROM (${render(query, duckCall)})`);
    const answers = reader
      .getRows()
      .map((row) => Object.fromEntries(fields.map(({ name }, i) => [name, fromDuck(row[i])])));
    const expected = withTolerances(inKeyOrder(answers), inKeyOrder(evaluate(query, table.rows)));
    assertSameRows(inKeyOrder(compiled.run(asRows(table.rows))), expected);
  });
  try {
    await fc.assert(property, { ...runs(1), numRuns: QUERIES });
  } finally {
    duck.closeSync();
    instance.closeSync();
  }
});
