import type { Expression } from "estree";
import { rescale } from "../../../runtime/numbers/decimal.ts";
import { multiplyExact, quotientExact } from "../../../runtime/numbers/exact.ts";
import { invalidCast } from "../../../runtime/numbers/parse.ts";
import { castOverflow } from "../../../runtime/numbers/range.ts";
import { fromDoubleSeconds } from "../../../runtime/time/epoch.ts";
import {
  formatDayTime,
  formatYearMonth,
  type IntervalUnit,
  invalidInterval,
  parseDayTime,
  parseYearMonth,
  TICKS,
} from "../../../runtime/time/interval.ts";
import { fromMicros, timeOrNull, toMicros } from "../../../runtime/time/micros.ts";
import { parseDate, parseTimestamp, parseTimestampNtz } from "../../../runtime/time/parse.ts";
import { formatDate, formatTimestamp } from "../../../runtime/time/print.ts";
import { js } from "../../estree/template.ts";
import { call, type Expr, retype } from "../../ir/expr.ts";
import type { Settings } from "../../ir/settings.ts";
import {
  BIGINT,
  DOUBLE,
  decimal,
  isDatetime,
  isFloating,
  isIntegral,
  isInterval,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type Type,
  typeName,
} from "../../ir/types.ts";
import { castToNumber } from "../cast-numbers.ts";
import type { CallSite } from "../definition.ts";
import { isExact, type Mode, scaleOf } from "../digits.ts";
import { specialDatetime } from "./special.ts";
import { fromTicks, type IntervalType, ticksOf } from "./ticks.ts";
import { convertDatetime, zoneOf } from "./zone.ts";

type Code = (value: Expression) => Expression;

/** Any number of microseconds, as seconds. */
const SECONDS = decimal(19, 6);

/** A cast from or to a date, timestamp or interval, or nothing if Spark has no such cast. */
export function timeCast({ settings }: CallSite, expr: Expr, to: Type, mode?: Mode): Expr | undefined {
  const from = expr.type;
  if (from.kind === "string" && isDatetime(to)) return textToDatetime(settings, expr, to, mode);
  if (from.kind === "string" && isInterval(to)) return textToInterval(expr, to, mode);
  if (isDatetime(from) && to.kind === "string") return datetimeToText(settings, expr);
  if (isDatetime(from) && isDatetime(to)) return convertDatetime(settings, expr, to);
  if (from.kind === "timestamp" && isNumeric(to)) return castToNumber(epochSeconds(expr, to), to, mode);
  if (isNumeric(from) && to.kind === "timestamp") return numberToTimestamp(expr, mode);
  if (isExact(from) && isInterval(to)) return numberToInterval(expr, to, mode);
  if (!isInterval(from)) return undefined;
  if (isExact(to)) return castToNumber(intervalToNumber(expr, from, to), to, mode);
  if (isInterval(to) && to.kind === from.kind) return convertInterval(expr, from, to);
  if (to.kind !== "string") return undefined;
  const format = from.kind === "year_month" ? formatYearMonth : formatDayTime;
  return call("cast", [expr], STRING, (value) => js`${format}(${value}, ${from.from}, ${from.to})`);
}

/** A cast whose `attempt` gives null for some values. */
function attempted(expr: Expr, to: Type, mode: Mode, attempt: Code, failure: Code): Expr {
  if (mode) return call("try_cast", [expr], to, attempt, { givesNull: true });
  return call("cast", [expr], to, (value) => js`${attempt(value)} ?? ${failure(value)}`);
}

function textToDatetime(settings: Settings, expr: Expr, to: Type, mode: Mode): Expr {
  const special = expr.kind === "literal" && specialDatetime(settings, String(expr.value), to);
  if (special) return special;
  const attempt: Code = (text) =>
    to.kind === "timestamp"
      ? js`${parseTimestamp}(${text}, ${zoneOf(settings) ?? null})`
      : js`${to.kind === "date" ? parseDate : parseTimestampNtz}(${text})`;
  return attempted(expr, to, mode, attempt, (text) => js`${invalidCast}(${text}, ${typeName(to)})`);
}

function textToInterval(expr: Expr, type: IntervalType, mode: Mode): Expr {
  const { kind, from, to } = type;
  const attempt: Code = (text) => js`${kind === "year_month" ? parseYearMonth : parseDayTime}(${text}, ${from}, ${to})`;
  return attempted(expr, type, mode, attempt, (text) => js`${invalidInterval}(${text}, ${from}, ${to})`);
}

function datetimeToText(settings: Settings, expr: Expr): Expr {
  if (expr.type.kind === "date") return call("cast", [expr], STRING, (date) => js`${formatDate}(${date})`);
  const local = convertDatetime(settings, expr, TIMESTAMP_NTZ);
  return call("cast", [local], STRING, (time) => js`${formatTimestamp}(${time})`);
}

/** In a type that casts to `to` as Spark's result would. */
function epochSeconds(time: Expr, to: Type): Expr {
  if (isIntegral(to)) return call("seconds", [time], BIGINT, (millis) => js`Math.floor(${millis} / 1000)`);
  if (isFloating(to)) return call("seconds", [time], DOUBLE, (millis) => js`Number(${toMicros}(${millis})) / 1e6`);
  return call("seconds", [time], SECONDS, (millis) => js`${toMicros}(${millis})`);
}

function numberToTimestamp(expr: Expr, mode: Mode): Expr {
  const from = expr.type;
  const scale = scaleOf(from);
  const millis: Code = (seconds) => {
    if (isFloating(from)) return js`${fromDoubleSeconds}(${seconds})`;
    return scale === 0 ? js`Number(${seconds}) * 1000` : js`${fromMicros}(${rescale}(${seconds}, ${scale}, 6, "down"))`;
  };
  const failure: Code = (seconds) => {
    const overflow = js`${castOverflow}(${seconds}, ${scale}, "TIMESTAMP")`;
    if (!isFloating(from)) return overflow;
    return js`Number.isFinite(${seconds}) ? ${overflow} : ${invalidCast}(String(${seconds}), "TIMESTAMP")`;
  };
  return attempted(expr, TIMESTAMP, mode, (seconds) => js`${timeOrNull}(${millis(seconds)})`, failure);
}

/** The number counts the interval's last field. */
function numberToInterval(expr: Expr, to: IntervalType, mode: Mode): Expr {
  const scale = scaleOf(expr.type);
  const ticks: Code = (count) => js`${rescale}(${multiplyExact}(${count}, ${TICKS[to.to]}), ${scale}, 0)`;
  const failure: Code = (count) => js`${castOverflow}(${count}, ${scale}, ${typeName(to)})`;
  return attempted(expr, to, mode, (count) => fromTicks(ticks(count), to), failure);
}

function intervalToNumber(expr: Expr, from: IntervalType, to: Type): Expr {
  if (from.to === "second" && to.kind === "decimal") return epochSeconds(expr, to);
  return call(`${from.to}s in`, [expr], BIGINT, (value) => wholeUnits(value, from, from.to));
}

function convertInterval(expr: Expr, from: IntervalType, to: IntervalType): Expr {
  if (to.to === "second" || to.to === "month") return retype(expr, to);
  const size = to.kind === "year_month" ? TICKS[to.to] : TICKS[to.to] / 1000;
  return call("cast", [expr], to, (value) => js`${wholeUnits(value, from, to.to)} * ${size}`);
}

function wholeUnits(value: Expression, type: IntervalType, unit: IntervalUnit): Expression {
  return js`${quotientExact}(${ticksOf(value, type)}, ${TICKS[unit]})`;
}
