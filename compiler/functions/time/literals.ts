import type { Expression } from "estree";
import { QueryError } from "../../../runtime/errors.ts";
import { excerptOf } from "../../../runtime/numbers/parse.ts";
import { DAY } from "../../../runtime/time/calendar.ts";
import { type Duration, parseDuration } from "../../../runtime/time/duration.ts";
import {
  dayTimeOrNull,
  INTERVAL_UNITS,
  type IntervalUnit,
  invalidInterval,
  parseDayTime,
  parseYearMonth,
} from "../../../runtime/time/interval.ts";
import { addMillis, fromMicros } from "../../../runtime/time/micros.ts";
import { parseDate, parseTimestamp, parseTimestampNtz } from "../../../runtime/time/parse.ts";
import { findZone } from "../../../runtime/time/zone.ts";
import type { Exact } from "../../../runtime/vector.ts";
import { js } from "../../estree/template.ts";
import { call, constant, type Expr, type Literal } from "../../ir/expr.ts";
import { INT, isIntegral, type Type, typeName } from "../../ir/types.ts";
import type { CallSite } from "../definition.ts";
import { DAY_TO_SECOND, shiftDays, shiftElapsed, shiftMonths } from "./shifts.ts";
import { specialDatetime } from "./special.ts";
import { intervalSpanning, isYearMonth } from "./ticks.ts";

type Site = Pick<CallSite, "fail" | "settings">;

/** One `[sign] value unit [TO unit]` of an interval literal. */
export interface IntervalPart {
  readonly value: string;
  readonly unit: string;
  readonly to?: string;
  readonly negated?: boolean;
}

/** `DATE '…'`, `TIMESTAMP '…'` or `TIMESTAMP_NTZ '…'`. */
export function datetimeLiteral(site: Site, type: Type, text: string): Expr {
  const special = specialDatetime(site.settings, text, type);
  if (special) return special;
  const value =
    type.kind === "timestamp"
      ? parseTimestamp(text, findZone(site.settings.timeZone) ?? null)
      : (type.kind === "date" ? parseDate : parseTimestampNtz)(text);
  return value === null ? invalidLiteral(site, text, typeName(type)) : constant(value, type);
}

/** `INTERVAL 1 DAY 2 HOURS` or `INTERVAL '1 2' DAY TO HOUR`. */
export function intervalLiteral(site: Site, parts: readonly IntervalPart[]): Literal {
  if (parts.every((part) => part.to === undefined))
    return fromDuration(
      site,
      parts.map((part) => termOf(site, part)),
    );
  if (parts.length > 1) site.fail("_LEGACY_ERROR_TEMP_0024", "an interval with TO can have no other part");
  const [{ value, unit, to, negated }] = parts;
  const ends = [unit, to].map((end) => end?.toLowerCase()) as IntervalUnit[];
  const [first, last] = ends.map((end) => INTERVAL_UNITS.indexOf(end));
  if (first < 0 || first >= last || isYearMonth(ends[0]) !== isYearMonth(ends[1])) {
    site.fail("INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION", `there is no INTERVAL ${unit} TO ${to}`);
  }
  const type = intervalSpanning(ends);
  const parse = type.kind === "year_month" ? parseYearMonth : parseDayTime;
  const size = located(site, () => parse(value, type.from, type.to) ?? invalidInterval(value, type.from, type.to));
  return constant(negated ? 0 - size : size, type);
}

/** `INTERVAL '1 day 2 hours'`. */
export function intervalText(site: Site, text: string): Literal {
  return fromDuration(site, [parseDuration(text) ?? invalidLiteral(site, text, "INTERVAL")]);
}

function termOf(site: Site, { value, unit, negated }: IntervalPart): Duration {
  if (/[a-z]/i.test(value)) site.fail("_LEGACY_ERROR_TEMP_0026", `expected a number, but found ${excerptOf(value)}`);
  const number = value.trim().replace(/^[+-]?/, (sign) => ((sign === "-") === Boolean(negated) ? "" : "-"));
  const duration = parseDuration(`${number} ${unit}`);
  if (duration) return duration;
  if (!parseDuration(`1 ${unit}`)) site.fail("INVALID_INTERVAL_FORMAT.INVALID_UNIT", `intervals have no unit ${unit}`);
  if (/^-?\d+$/.test(number)) site.fail("INVALID_INTERVAL_FORMAT.ARITHMETIC_EXCEPTION", `${value} ${unit} is too long`);
  if (!/^-?\d*\.\d+$/.test(number)) {
    site.fail("INVALID_INTERVAL_FORMAT.INVALID_VALUE", `expected a number, but found ${excerptOf(value)}`);
  }
  const problem = /^seconds?$/i.test(unit) ? "INVALID_PRECISION" : "INVALID_FRACTION";
  return site.fail(`INVALID_INTERVAL_FORMAT.${problem}`, "only seconds can have a fraction, of at most nine digits");
}

function fromDuration(site: Site, terms: readonly Duration[]): Literal {
  const units = terms.flatMap((term) => term.units).map(fieldOf);
  if (units.some(isYearMonth) && !units.every(isYearMonth)) {
    site.fail("_LEGACY_ERROR_TEMP_0029", "an interval cannot mix years or months with smaller units", {
      hint: "add two intervals to the date or timestamp, one after the other",
    });
  }
  const type = intervalSpanning(units);
  const size = terms.reduce((sum, term) => addMillis(sum, term.months + lengthOf(term)), 0);
  if (type.kind === "year_month" ? (size | 0) !== size : dayTimeOrNull(size) === null) {
    site.fail("INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION", "the interval is too long");
  }
  return constant(size, type);
}

function fieldOf(unit: string): IntervalUnit {
  return unit === "week" ? "day" : unit.endsWith("second") ? "second" : (unit as IntervalUnit);
}

function lengthOf({ days, millis }: Duration): number {
  return addMillis(days * DAY, millis);
}

/** The width, slide or start of `window`, in milliseconds. A day is 24 hours. */
export function windowDuration(site: CallSite, index: number): number {
  const arg = site.args[index];
  const value = arg.type.kind === "string" || isIntegral(arg.type) ? site.constant(arg) : null;
  const options = { argument: index };
  if (value === null) {
    const reason = "a duration must be a string such as '10 minutes', or a whole number of microseconds";
    site.fail("_LEGACY_ERROR_TEMP_1207", reason, options);
  }
  if (typeof value !== "string") return fromMicros(value as Exact);
  const duration = parseDuration(value);
  if (!duration || dayTimeOrNull(lengthOf(duration)) === null) {
    site.fail("CANNOT_PARSE_INTERVAL", `${excerptOf(value)} is not a duration such as '10 minutes'`, options);
  }
  if (duration.months !== 0) {
    site.fail("_LEGACY_ERROR_TEMP_3231", "a window cannot be measured in months or years", options);
  }
  return lengthOf(duration);
}

/** `time` plus the gap of `session_window`. As in Spark, it is NULL for a gap that is no duration. */
export function sessionExpiry(site: CallSite, time: Expr, gap: Expr): Expr {
  if (gap.type.kind !== "string" && gap.type.kind !== "void") {
    const reason = `the gap must be a string such as '10 minutes', not ${typeName(gap.type)}`;
    site.fail("_LEGACY_ERROR_TEMP_1040", reason, { argument: 1 });
  }
  let expiry = time;
  for (const name of ["months", "days", "millis"] as const) {
    const amount = durationField(gap, name);
    if (amount.kind === "literal" && amount.value === 0) continue;
    if (name === "millis") expiry = shiftElapsed(expiry, amount);
    else expiry = (name === "days" ? shiftDays : shiftMonths)(site.settings, expiry, "+", amount);
  }
  return expiry;
}

function durationField(text: Expr, name: "months" | "days" | "millis"): Expr {
  const type = name === "millis" ? DAY_TO_SECOND : INT;
  if (text.kind === "literal") return constant(parseDuration(String(text.value))?.[name] ?? null, type);
  const code = (value: Expression): Expression => js`${parseDuration}(${value})?.[${name}] ?? null`;
  return call(`${name} of`, [text], type, code, { givesNull: true });
}

function invalidLiteral(site: Site, text: string, type: string): never {
  return site.fail("INVALID_TYPED_LITERAL", `${excerptOf(text)} is not a valid ${type}`);
}

/** Runs part of the runtime on a constant, so that its error can point into the query. */
export function located<T>(site: Site, attempt: () => T, argument?: number): T {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    return site.fail(error.code, error.message.slice(error.code.length + 3), { argument });
  }
}
