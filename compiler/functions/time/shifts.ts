import type { Expression } from "estree";
import { addMonths, DAY } from "../../../runtime/time/calendar.ts";
import { addMillis, addTime } from "../../../runtime/time/micros.ts";
import { addMonthsInZone, addTimeInZone } from "../../../runtime/time/zone.ts";
import { js } from "../../estree/template.ts";
import { call, type Expr } from "../../ir/expr.ts";
import type { Settings } from "../../ir/settings.ts";
import { TIMESTAMP_NTZ, type Type } from "../../ir/types.ts";
import { convertDatetime, zoneOf } from "./zone.ts";

// Moving a date or timestamp. The result has the type of `time`, and `amount` is held as a plain number.

export type Sign = "+" | "-";

export const DAY_TO_SECOND: Type = { kind: "day_time", from: "day", to: "second" };
export const YEAR_TO_MONTH: Type = { kind: "year_month", from: "year", to: "month" };

export function signed(sign: Sign, amount: Expression): Expression {
  return sign === "+" ? amount : js`-${amount}`;
}

export function shiftMonths(settings: Settings, time: Expr, sign: Sign, amount: Expr): Expr {
  const zone = zoneFor(settings, time);
  return call(`${sign} months`, [time, amount], time.type, (start, months) =>
    zone
      ? js`${addMonthsInZone}(${start}, ${signed(sign, months)}, ${zone})`
      : js`${addMonths}(${start}, ${signed(sign, months)})`,
  );
}

export function shiftDays(settings: Settings, time: Expr, sign: Sign, amount: Expr): Expr {
  const zone = zoneFor(settings, time);
  return call(`${sign} days`, [time, amount], time.type, (start, days) =>
    moved(start, js`${days} * ${sign === "+" ? DAY : -DAY}`, zone),
  );
}

/** By milliseconds, of which each whole 24 hours is a day on the local calendar. */
export function shiftDayTime(settings: Settings, time: Expr, sign: Sign, amount: Expr): Expr {
  const isShort = amount.kind === "literal" && Math.abs(amount.value as number) < DAY;
  const zone = isShort ? undefined : zoneFor(settings, time);
  return call(sign, [time, amount], time.type, (start, millis) => moved(start, signed(sign, millis), zone));
}

export function shiftElapsed(time: Expr, amount: Expr): Expr {
  return call("+ elapsed", [time, amount], time.type, (start, millis) => moved(start, millis, undefined));
}

/** How far the local clock moved from `start` to `end`. */
export function localDifference(settings: Settings, end: Expr, start: Expr, type: Type): Expr {
  const locals = [end, start].map((time) => convertDatetime(settings, time, TIMESTAMP_NTZ));
  return call("-", locals, type, (a, b) => js`${addMillis}(${a}, -${b})`);
}

function moved(start: Expression, millis: Expression, zone: Expression | undefined): Expression {
  return zone ? js`${addTimeInZone}(${start}, ${millis}, ${zone})` : js`${addTime}(${start}, ${millis})`;
}

function zoneFor(settings: Settings, time: Expr): Expression | undefined {
  return time.type.kind === "timestamp" ? zoneOf(settings) : undefined;
}
