import { type Values, widen } from "../vector.ts";

export type Int64s = BigInt64Array | BigUint64Array;

/** Arrow's units of time. A plain integer reads as milliseconds do: unchanged. */
const SECOND = 0;
const MILLISECOND = 1;
const NANOSECOND = 3;

/** From here on a double cannot tell microseconds apart, and times are kept to the millisecond. */
const COARSE_FROM = 2 ** 43;

/**
 * 64-bit integers as numbers, or times as milliseconds, without making a bigint of each. One that no number holds
 * exactly stays a bigint, for a codec to take or refuse.
 */
export function fromInt64s(source: Int64s, length: number, unit: number = MILLISECOND): Values {
  const words = new Int32Array(source.buffer, source.byteOffset, 2 * length);
  const lowest = source instanceof BigUint64Array ? 0 : -Number.MAX_SAFE_INTEGER;
  let values: Values = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const low = words[2 * i] >>> 0;
    const high = words[2 * i + 1];
    let value = high * 2 ** 32 + low;
    let exact = true;
    if (unit === SECOND) value *= 1000;
    if (unit > MILLISECOND) {
      // 2^32 is 4294967 * 1000 + 296, which divides by 1000 without leaving the safe integers.
      const rest = (high * 296 + low) / 1000;
      const thousands = high * 4294967 + Math.floor(rest);
      if (unit === NANOSECOND) exact = Number.isInteger(rest);
      value = (unit === NANOSECOND ? thousands : value) / 1000;
      if (Math.abs(value) >= COARSE_FROM) value = unit === NANOSECOND ? Math.floor(value) : thousands;
    }
    if (exact && value >= lowest && value <= Number.MAX_SAFE_INTEGER) {
      values[i] = value;
    } else {
      values = widen(values);
      values[i] = source[i];
    }
  }
  return values;
}
