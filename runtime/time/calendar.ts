import { addTime, checkTime, fractionOf } from "./micros.ts";

// The proleptic Gregorian calendar, on local time: milliseconds since 1970-01-01 00:00 by the clock on the wall.

export const SECOND = 1000;
export const MINUTE = 60_000;
export const HOUR = 3_600_000;
export const DAY = 86_400_000;
export const WEEK = 604_800_000;

/** The calendar repeats every 400 years. Counting each year from March puts its leap day last. */
export const DAYS_PER_ERA = 146_097;
const DAYS_FROM_MARCH_0000 = 719_468;

export interface Civil {
  readonly year: number;
  /** From 1 to 12. */
  readonly month: number;
  readonly day: number;
}

export function civil(time: number): Civil {
  const days = Math.floor(time / DAY) + DAYS_FROM_MARCH_0000;
  const era = Math.floor(days / DAYS_PER_ERA);
  const quarterDays = (4 * (days - era * DAYS_PER_ERA) + 3) | 0;
  const century = (quarterDays / DAYS_PER_ERA) | 0;
  const ofCentury = (quarterDays % DAYS_PER_ERA) | 3;
  const fifthDays = 5 * ((ofCentury % 1461) >> 2) + 2;
  const fromMarch = (fifthDays / 153) | 0;
  return {
    year: (era * 400 + century * 100 + ((ofCentury / 1461) | 0) + (fromMarch < 10 ? 0 : 1)) | 0,
    month: fromMarch < 10 ? fromMarch + 3 : fromMarch - 9,
    day: (((fifthDays % 153) / 5) | 0) + 1,
  };
}

/** Months and days outside their usual range carry over. */
export function dateOf(year: number, month: number, day: number): number {
  const years = year + Math.floor((month - 3) / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const dayOfYear = Math.floor((153 * modulo(month - 3, 12) + 2) / 5) + day - 1;
  return (years * 365 + leapDays + dayOfYear - DAYS_FROM_MARCH_0000) * DAY;
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Null if the calendar has no such day. */
export function dateOrNull(year: number, month: number, day: number): number | null {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month) ? dateOf(year, month, day) : null;
}

/** Milliseconds since midnight, or null if the clock has no such time. */
export function clockOrNull(hour: number, minute: number, second: number): number | null {
  const exists = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60;
  return exists ? hour * HOUR + minute * MINUTE + second * SECOND : null;
}

/** Never negative. */
export function modulo(value: number, size: number): number {
  return value - floorTo(value, size);
}

export function floorTo(value: number, size: number): number {
  return Math.floor(value / size) * size;
}

export function startOfDay(time: number): number {
  return floorTo(time, DAY);
}

export function startOfWeek(time: number): number {
  return startOfDay(time) - weekday(time) * DAY;
}

/** The first day of the month, quarter or year: a period of 1, 3 or 12 months. */
export function startOfPeriod(time: number, months: number): number {
  const { year, month } = civil(time);
  return dateOf(year, floorTo(month - 1, months) + 1, 1);
}

export function lastDayOfMonth(time: number): number {
  const { year, month } = civil(time);
  return checkTime(dateOf(year, month + 1, 0));
}

/** How many whole units the clock shows, where `count` of them make the next unit up. */
export function clockField(time: number, unit: number, count: number): number {
  return modulo(Math.floor(time / unit), count) | 0;
}

export function microsOfMinute(time: number): number {
  return modulo(Math.floor(time), MINUTE) * 1000 + fractionOf(time);
}

/** Monday is 0. */
export function weekday(time: number): number {
  return modulo(Math.floor(time / DAY) + 3, 7) | 0;
}

export function dayOfYear(time: number): number {
  return ((startOfDay(time) - startOfPeriod(time, 12)) / DAY + 1) | 0;
}

/** An ISO week belongs to the year that its Thursday is in. */
export function thursdayOfWeek(time: number): number {
  return startOfWeek(time) + 3 * DAY;
}

/** Keeps the time of day, and the day of the month unless the month is too short. */
export function addMonths(time: number, months: number): number {
  const { year, month, day } = civil(time);
  const date = Math.min(dateOf(year, month + months, day), dateOf(year, month + months + 1, 0));
  return addTime(time, date - startOfDay(time));
}
