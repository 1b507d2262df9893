import type { Exact } from "../vector.ts";
import { addExact, exact, multiplyExact, remainderExact } from "./exact.ts";

// A decimal is an `Exact` without its point, and a scale that says where the point goes.

/** "half_up" sends halves away from zero, and "down" drops the fraction. */
export type Rounding = "half_up" | "half_even" | "ceiling" | "floor" | "down";

/** Those that a double holds exactly. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

const largePowers: bigint[] = [];

export function powerOfTen(exponent: number): Exact {
  return exponent <= 15 ? POWERS_OF_TEN[exponent] : largePowerOfTen(exponent);
}

function largePowerOfTen(exponent: number): bigint {
  largePowers[exponent] ??= 10n ** BigInt(exponent);
  return largePowers[exponent];
}

/** Moves a value from one scale to another. Either may be negative. */
export function rescale(value: Exact, from: number, to: number, rounding: Rounding = "half_up"): Exact {
  if (to >= from) return multiplyExact(value, powerOfTen(to - from));
  return divideRounding(value, powerOfTen(from - to), rounding);
}

/** `b` is not zero. */
function divideRounding(a: Exact, b: Exact, rounding: Rounding): Exact {
  if (typeof a !== "number" || typeof b !== "number") return divideLarge(BigInt(a), BigInt(b), rounding);
  const quotient = Math.trunc(a / b) + 0;
  const remainder = Math.abs(a - quotient * b);
  if (remainder === 0) return quotient;
  return quotient + adjustment(rounding, a < 0 !== b < 0, 2 * remainder - Math.abs(b), quotient);
}

function divideLarge(a: bigint, b: bigint, rounding: Rounding): Exact {
  const quotient = exact(a / b);
  const remainder = (a < 0n ? -a : a) % b;
  if (remainder === 0n) return quotient;
  const beyondHalf = Number(2n * remainder - (b < 0n ? -b : b));
  return addExact(quotient, adjustment(rounding, a < 0n !== b < 0n, beyondHalf, quotient));
}

/** What to add to a value that lost a fraction. The sign of `beyondHalf` compares that fraction with a half. */
function adjustment(rounding: Rounding, negative: boolean, beyondHalf: number, truncated: Exact): number {
  const away = negative ? -1 : 1;
  if (rounding === "half_up") return beyondHalf >= 0 ? away : 0;
  if (rounding !== "half_even") return rounding === (negative ? "floor" : "ceiling") ? away : 0;
  return beyondHalf > 0 || (beyondHalf === 0 && remainderExact(truncated, 2) !== 0) ? away : 0;
}

/** `a * 10 ** shift / b`, with halves rounded away from zero. `b` is not zero. */
export function divideDecimal(a: Exact, b: Exact, shift: number): Exact {
  if (typeof a === "number" && typeof b === "number" && shift >= 0 && Math.abs(b) < 9e9) {
    // Long division, six digits at a time, so that a result which is safe needs no bigint on the way.
    let quotient = Math.trunc(a / b);
    let rest = a - quotient * b;
    for (let digits = shift; digits > 0; digits -= 6) {
      const power = POWERS_OF_TEN[Math.min(digits, 6)];
      const next = Math.trunc((rest * power) / b);
      quotient = quotient * power + next;
      rest = rest * power - next * b;
    }
    const rounded = quotient + adjustment("half_up", a < 0 !== b < 0, 2 * Math.abs(rest) - Math.abs(b), quotient);
    if (Number.isSafeInteger(rounded)) return rounded;
  }
  return divideRounding(rescale(a, 0, Math.max(shift, 0)), rescale(b, 0, Math.max(-shift, 0)), "half_up");
}

/** The nearest double. */
export function decimalToDouble(value: Exact, scale: number): number {
  if (typeof value === "number" && scale >= 0 && scale <= 22) return value / POWERS_OF_TEN[scale];
  return Number(`${value}e${-scale}`);
}

export function decimalToFloat(value: Exact, scale: number): number {
  return Math.fround(decimalToDouble(value, scale));
}

/** Rounds the decimal that a finite double prints as, so 1.005 is a half at scale 2 although the double is less. */
export function doubleToDecimal(value: number, scale: number, rounding: Rounding = "half_up"): Exact {
  const power = scale >= 0 && scale <= 22 ? POWERS_OF_TEN[scale] : NaN;
  const size = Math.abs(value);
  if (!(size * power < 1e14)) return parseDecimal(String(value), scale, rounding) as Exact;
  // A decimal of 15 digits or fewer is what its nearest double prints as, so comparing doubles compares the decimals.
  const nearest = Math.floor(size * power + 0.5);
  const whole = nearest / power > size ? nearest - 1 : nearest;
  const truncated = value < 0 ? 0 - whole : whole;
  if (whole / power === size) return truncated;
  return truncated + adjustment(rounding, value < 0, size - (whole + 0.5) / power, whole);
}

export function roundDouble(value: number, digits: number, rounding: Rounding): number {
  return Number.isFinite(value) ? decimalToDouble(doubleToDecimal(value, digits, rounding), digits) : value;
}

/** More digits than any number that SQL can hold has, at any scale that it can be rounded to. */
const MOST_DIGITS = 800;

/** Reads `-12.5` or `1e3` at the given scale; null if it is no number. A huge one stays huge, but not exact. */
export function parseDecimal(text: string, scale: number, rounding: Rounding = "half_up"): Exact | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const digits = (whole + fraction).replace(/^0+/, "");
  if (digits === "") return 0;
  const kept = Math.min(digits.length - fraction.length + Number(exponent) + scale, MOST_DIGITS);
  const head = kept > 0 ? digits.slice(0, kept).padEnd(kept, "0") : "0";
  const truncated = kept <= 15 ? Number(sign + head) + 0 : exact(BigInt(sign + head));
  const dropped = kept < 0 ? "01" : digits.slice(kept);
  if (!/[1-9]/.test(dropped)) return truncated;
  const beyondHalf = /^50*$/.test(dropped) ? 0 : dropped < "5" ? -1 : 1;
  return addExact(truncated, adjustment(rounding, sign === "-", beyondHalf, truncated));
}

/** With every digit of the scale. */
export function formatDecimal(value: Exact, scale: number): string {
  if (scale === 0) return String(value);
  const digits = String(value < 0 ? -value : value).padStart(scale + 1, "0");
  return `${value < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
