import type { Expression } from "estree";
import { dayTimeOrNull, INTERVAL_UNITS, type IntervalUnit, yearMonthOrNull } from "../../../runtime/time/interval.ts";
import { fromMicros, toMicros } from "../../../runtime/time/micros.ts";
import { js } from "../../estree/template.ts";
import type { DayTimeType, Type, YearMonthType } from "../../ir/types.ts";

// Both kinds of interval are a whole number of ticks, months or microseconds, so most code can treat them alike.

export type IntervalType = YearMonthType | DayTimeType;

export function ticksOf(value: Expression, type: Type): Expression {
  return type.kind === "year_month" ? value : js`${toMicros}(${value})`;
}

/** Code that gives null if no interval is so long. */
export function fromTicks(ticks: Expression, type: Type): Expression {
  return type.kind === "year_month" ? js`${yearMonthOrNull}(${ticks})` : js`${dayTimeOrNull}(${fromMicros}(${ticks}))`;
}

/** The narrowest type that has all these fields, which must be of one kind. */
export function intervalSpanning(units: readonly IntervalUnit[]): IntervalType {
  const used = INTERVAL_UNITS.filter((unit) => units.includes(unit));
  return { kind: isYearMonth(used[0]) ? "year_month" : "day_time", from: used[0], to: used.at(-1) } as IntervalType;
}

export function isYearMonth(unit: string): boolean {
  return unit === "year" || unit === "month";
}
