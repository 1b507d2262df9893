import { fail } from "../errors.ts";
import type { Exact } from "../vector.ts";

// Times are milliseconds with microseconds as the fraction. Adding two fractions rounds, so these put the result back
// on the double nearest to a whole microsecond. Whole milliseconds need none of that.

/** The furthest from 1970 that a `Date` can be, and so a DATE or TIMESTAMP. */
export const MAX_TIME = 8.64e15;

/** From here on, doubles are further apart than microseconds. A fraction is dropped, lest it round up to the next day. */
const FRACTION_LIMIT = 8796093022208;

/** The microseconds past the millisecond, from 0 to 999. */
export function fractionOf(millis: number): number {
  return Math.round((millis - Math.floor(millis)) * 1000);
}

/** Whole milliseconds plus whole microseconds. */
export function withMicros(millis: number, micros: number): number {
  return Math.abs(millis) < FRACTION_LIMIT ? (millis * 1000 + micros) / 1000 : millis + Math.floor(micros / 1000);
}

/** The microseconds that the digits after a point stand for. */
export function parseFraction(digits: string | undefined): number {
  return digits ? +digits.slice(0, 6).padEnd(6, "0") : 0;
}

export function toMicros(millis: number): Exact {
  const whole = Math.floor(millis);
  const micros = whole * 1000 + fractionOf(millis);
  return Number.isSafeInteger(micros) ? micros : BigInt(whole) * 1000n;
}

export function fromMicros(micros: Exact): number {
  if (Math.abs(Number(micros)) < FRACTION_LIMIT * 1000) return Number(micros) / 1000;
  const large = BigInt(micros);
  return Number((large < 0n ? large - 999n : large) / 1000n);
}

export function addMillis(a: number, b: number): number {
  return Math.floor(a) === a && Math.floor(b) === b ? a + b : addFractions(a, b);
}

function addFractions(a: number, b: number): number {
  return withMicros(Math.floor(a) + Math.floor(b), fractionOf(a) + fractionOf(b));
}

/** A date or timestamp, some milliseconds later. */
export function addTime(time: number, millis: number): number {
  return checkTime(addMillis(time, millis));
}

export function checkTime(time: number): number {
  return Math.abs(time) <= MAX_TIME ? time : timeOverflow();
}

export function timeOrNull(time: number): number | null {
  return Math.abs(time) <= MAX_TIME ? time : null;
}

function timeOverflow(): never {
  return fail("DATETIME_OVERFLOW", "a date or timestamp is more than 100,000,000 days from 1970");
}
