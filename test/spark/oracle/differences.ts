import type { Value } from "../../../runtime/vector.ts";
import type { Answer } from "./answers.ts";
import { compare } from "./compare.ts";
import type { Item } from "./queries.ts";

/** One expression on which the two disagree. */
interface Disagreement extends Item {
  ours: Answer;
  theirs: Answer;
}

function says(answer: Answer, pattern: RegExp) {
  return answer.error !== undefined && pattern.test(answer.message);
}

/** Whether both give rows, and agree in all but those that are `excused`. */
function agreesExcept({ ours, theirs, leeway }: Disagreement, excused: (ours: Value, theirs: Value) => boolean) {
  if (ours.error !== undefined || theirs.error !== undefined) return false;
  const [{ type, values }, ...keys] = ours.columns;
  const expected = theirs.columns[0].values;
  const mended = values.map((value, row) => (excused(value, expected[row]) ? expected[row] : value));
  return !compare({ columns: [{ type, values: mended }, ...keys] }, theirs, leeway);
}

/** The disagreements that docs/differences.md describes. Any other fails the run. */
export const DOCUMENTED: Record<string, (disagreement: Disagreement) => boolean> = {
  "which of 0 and -0 is picked": (d) =>
    /^(min\(|max\(|mode|median|percentile|approx_percentile)/.test(d.sql) &&
    agreesExcept(
      d,
      (ours, theirs) => JSON.stringify(ours) === JSON.stringify(theirs) && String(ours) === String(theirs),
    ),

  "approximate percentiles with NaN": (d) =>
    /^(percentile_approx|approx_percentile)/.test(d.sql) && agreesExcept(d, (...values) => values.some(Number.isNaN)),

  "covariance with an infinity": (d) =>
    /^(covar_|regr_s|regr_intercept)/.test(d.sql) &&
    agreesExcept(d, (ours, theirs) => Number.isNaN(ours) && Math.abs(theirs as number) === Infinity),

  "the class for a percentile of times": ({ sql, ours, theirs }) =>
    /^(median|percentile)/.test(sql) &&
    ours.error === "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE" &&
    theirs.error === "UNSUPPORTED_TIME_TYPE",

  "times beyond JavaScript's range": ({ ours, theirs }) =>
    says(ours, /does not fit in TIMESTAMP|100,000,000 days from 1970/) && theirs.error === undefined,

  "TRY_CAST beyond JavaScript's range": (d) =>
    /^TRY_CAST\([lnw] AS TIMESTAMP\)/.test(d.sql) &&
    agreesExcept(d, (ours, theirs) => ours === null && theirs !== null),

  "Spark wraps a decimal div": ({ sql, ours, theirs }) =>
    /\bw div |div w\b/.test(sql) && says(ours, /does not fit in BIGINT/) && theirs.error === undefined,

  "FILTER shields a window function's arguments": ({ sql, ours, theirs }) =>
    / FILTER .* OVER /.test(sql) && ours.error === undefined && says(theirs, /^\[(CAST_|\w+_BY_ZERO|ARITHMETIC_)/),

  "Spark's error has no class": ({ ours, theirs }) =>
    theirs.error === "SPARK_QUERY_FAILED" && ours.error !== undefined && ours.error !== "a crash",

  "Spark crashes on FILTER in a window": ({ sql, ours, theirs }) =>
    / FILTER .* OVER /.test(sql) &&
    ours.error === undefined &&
    says(theirs, /\[INTERNAL_ERROR\] Unsupported window function|Resolved attribute\(s\) "_w\d+"/),

  "the class of a DECIMAL sum's overflow": ({ sql, ours, theirs }) =>
    /^(sum|avg|mean)\(/.test(sql) &&
    ours.error === "ARITHMETIC_OVERFLOW" &&
    theirs.error === "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
};
