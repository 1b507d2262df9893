import { inspect, isDeepStrictEqual } from "node:util";
import { typeName } from "../../../compiler/ir/types.ts";
import type { Value } from "../../../runtime/vector.ts";
import type { Answer, Column } from "./answers.ts";
import type { Leeway } from "./queries.ts";

/** The data are of moderate size, so a sum that cancels to nearly nothing is held to an absolute bound. */
const SUM_TOLERANCE = 1e-9;

function show(value: unknown) {
  return inspect(value, { breakLength: Infinity, maxArrayLength: 12 });
}

/** A BOOLEAN may be held as 0 or 1. */
function plain(value: Value): unknown {
  return Array.isArray(value) ? value.map(plain) : typeof value === "boolean" ? Number(value) : value;
}

function agrees(ours: Value, theirs: Value, leeway: Leeway) {
  if (isDeepStrictEqual(plain(ours), plain(theirs))) return true;
  if (leeway === "set" && Array.isArray(ours) && Array.isArray(theirs)) {
    return isDeepStrictEqual(ours.map(plain).map(show).sort(), theirs.map(plain).map(show).sort());
  }
  if (typeof ours !== "number" || typeof theirs !== "number" || !Number.isFinite(theirs)) return false;
  const gap = Math.abs(ours - theirs);
  if (leeway === "bit") return gap > 0 && gap <= 2 * Number.EPSILON * Math.abs(theirs);
  return leeway === "sum" && gap <= SUM_TOLERANCE * Math.max(1, Math.abs(theirs));
}

function compareColumns(ours: Column, theirs: Column, leeway: Leeway) {
  const [ourType, theirType] = [typeName(ours.type), typeName(theirs.type)];
  if (ourType !== theirType) return `the type is ${ourType}, and Spark's is ${theirType}`;
  if (ours.values.length !== theirs.values.length)
    return `${ours.values.length} rows, and Spark has ${theirs.values.length}`;
  const allowed = leeway === "set" || ourType === "DOUBLE" ? leeway : "none";
  const row = ours.values.findIndex((value, i) => !agrees(value, theirs.values[i], allowed));
  return row < 0 ? undefined : `row ${row} is ${show(ours.values[row])}, and Spark's is ${show(theirs.values[row])}`;
}

/** How two answers differ, if they do. Only the first column has any leeway. */
export function compare(ours: Answer, theirs: Answer, leeway: Leeway) {
  if (ours.error === undefined && theirs.error === undefined) {
    if (ours.columns.length !== theirs.columns.length) return "the number of columns differs";
    return ours.columns
      .map((column, i) => compareColumns(column, theirs.columns[i], i === 0 ? leeway : "none"))
      .find(Boolean);
  }
  if (ours.error === theirs.error) return undefined;
  const outcome = (answer: Answer) =>
    answer.error === undefined ? "rows" : answer.message.split("\n", 2).join(" ").slice(0, 220);
  return `oversql gives ${outcome(ours)}\n  Spark gives ${outcome(theirs)}`;
}
