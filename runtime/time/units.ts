import { fail } from "../errors.ts";
import { quotientExact, subtractExact } from "../numbers/exact.ts";
import { excerptOf } from "../numbers/parse.ts";
import type { Exact } from "../vector.ts";
import {
  civil,
  clockOrNull,
  DAY,
  dateOrNull,
  daysInMonth,
  floorTo,
  HOUR,
  MINUTE,
  modulo,
  SECOND,
  startOfDay,
  startOfPeriod,
  startOfWeek,
  WEEK,
  weekday,
} from "./calendar.ts";
import { addMillis, addTime, checkTime, toMicros, withMicros } from "./micros.ts";
import { DAY_NAMES } from "./pattern.ts";
import { toInstant, type Zone } from "./zone.ts";

// Truncating to, counting and building from the units of the calendar.

/** The unit of `date_trunc`, in milliseconds or, if negative, in months. Null if there is no such unit. */
export function truncationUnit(name: string): number | null {
  switch (name.toLowerCase()) {
    case "year":
    case "yyyy":
    case "yy":
      return -12;
    case "quarter":
      return -3;
    case "month":
    case "mon":
    case "mm":
      return -1;
    case "week":
      return WEEK;
    case "day":
    case "dd":
      return DAY;
    case "hour":
      return HOUR;
    case "minute":
      return MINUTE;
    case "second":
      return SECOND;
    case "millisecond":
      return 1;
    case "microsecond":
      return 0;
    default:
      return null;
  }
}

export function truncateLocal(local: number, unit: number): number {
  if (unit < 0) return checkTime(startOfPeriod(local, -unit));
  return unit === WEEK ? checkTime(startOfWeek(local)) : unit === 0 ? local : floorTo(local, unit);
}

/** If the clocks showed the result twice, it keeps the offset that `instant` has. */
export function truncateInZone(instant: number, unit: number, zone: Zone): number {
  const offset = zone(instant);
  return toInstant(truncateLocal(addMillis(instant, offset), unit), zone, offset);
}

/** Whole months if both are on the same day of the month, or on the last. Otherwise a month has 31 days. */
export function monthsBetween(end: number, start: number, endSeconds: number, startSeconds: number): number {
  const [a, b] = [civil(end), civil(start)];
  const months = (a.year - b.year) * 12 + a.month - b.month;
  const atMonthEnds = a.day === daysInMonth(a.year, a.month) && b.day === daysInMonth(b.year, b.month);
  if (a.day === b.day || atMonthEnds) return months;
  return months + ((a.day - b.day) * 86_400 + endSeconds - startSeconds) / (31 * 86_400);
}

/** Periods of `size` months that are complete by `end`. */
export function wholeMonthsBetween(start: number, end: number, size: number): number {
  const clock = addMillis(addMillis(end, -startOfDay(end)), -addMillis(start, -startOfDay(start)));
  const days = startOfDay(end) - startOfDay(start);
  const lastDay = days > 0 && clock < 0 ? end - DAY : days < 0 && clock > 0 ? end + DAY : end;
  const [a, b] = [civil(start), civil(lastDay)];
  const months = Math.trunc((((b.year - a.year) * 12 + b.month - a.month) * 32 + b.day - a.day) / 32);
  return Math.trunc(months / size) + 0;
}

/** Subtracts exactly, since an interval of centuries would lose the microsecond that keeps a unit from being whole. */
export function wholeUnitsBetween(start: number, end: number, micros: number): Exact {
  return quotientExact(subtractExact(toMicros(end), toMicros(start)), micros);
}

export function nextDay(date: number, name: string): number {
  const wanted = name.toLowerCase();
  const day = DAY_NAMES.findIndex((full) => [2, 3, 9].some((length) => full.slice(0, length).toLowerCase() === wanted));
  if (day < 0) fail("ILLEGAL_DAY_OF_WEEK", `${excerptOf(name)} is not a day of the week`);
  return addTime(date, (modulo(day - weekday(date) - 1, 7) + 1) * DAY);
}

export function makeDate(year: number, month: number, day: number): number {
  return checkTime(dateOrNull(year, month, day) ?? outOfBounds(`the calendar has no date ${year}-${month}-${day}`));
}

/** `micros` may be a whole minute, as a leap second is. */
export function makeTimestamp(date: number, hour: number, minute: number, micros: Exact): number {
  const seconds = Number(micros) / 1e6;
  if (seconds > 60 && seconds < 61) fail("INVALID_FRACTION_OF_SECOND", `${seconds} is more than 60 seconds`);
  const clock = seconds >= 0 && seconds <= 60 ? clockOrNull(hour, minute, 0) : null;
  const time = clock ?? outOfBounds(`the clock has no time ${hour}:${minute}:${seconds}`);
  return checkTime(withMicros(date + time, Number(micros)));
}

function outOfBounds(reason: string): never {
  return fail("DATETIME_FIELD_OUT_OF_BOUNDS.WITHOUT_SUGGESTION", reason);
}
