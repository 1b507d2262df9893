import { exact } from "../../numbers/exact.ts";
import { fromInt64s } from "../int64.ts";
import type { Codec, List } from "../types.ts";

/** The values in a Float64Array, which is their own if they came in one; undefined unless all are numbers. */
export function asDoubles(values: List): Float64Array | undefined {
  if (values instanceof Float64Array) return values;
  for (let i = 0; i < values.length; i++) if (typeof values[i] !== "number") return undefined;
  return new Float64Array(values as number[]);
}

export const doubleCodec: Codec = {
  Storage: Float64Array,
  decode: (value) => (typeof value === "number" ? value : undefined),
  adopt: asDoubles,
};

export const floatCodec: Codec = {
  Storage: Float64Array,
  decode(value) {
    if (typeof value !== "number") return undefined;
    const rounded = Math.fround(value);
    return Number.isFinite(rounded) === Number.isFinite(value) ? rounded : undefined;
  },
  adopt: (values) => (values instanceof Float32Array ? new Float64Array(values) : undefined),
};

/** TINYINT, SMALLINT and INT, which have 8, 16 and 32 bits. */
export function integerCodec(bits: number): Codec {
  const spare = 32 - bits;
  return {
    Storage: Int32Array,
    decode: (value) => (typeof value === "number" && (value << spare) >> spare === value ? value | 0 : undefined),
    adopt(values, valid) {
      if (values instanceof Int32Array && spare === 0) return values;
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        if (typeof value !== "number" || ((value << spare) >> spare !== value && valid?.[i] !== 0)) return undefined;
      }
      return values instanceof Int32Array ? values : new Int32Array(values as number[]);
    },
  };
}

export const bigintCodec: Codec = {
  Storage: Float64Array,
  decode(value) {
    if (typeof value === "bigint") return BigInt.asIntN(64, value) === value ? exact(value) : undefined;
    // Adding 0 turns -0 into 0.
    return Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
  },
  adopt(values, valid) {
    if (values instanceof BigInt64Array) return fromInt64s(values, values.length);
    const numbers = asDoubles(values);
    return numbers && allExact(numbers, valid) ? numbers : undefined;
  },
};

function allExact(values: Float64Array, valid: Uint8Array | undefined): boolean {
  for (let i = 0; i < values.length; i++) {
    if ((!Number.isSafeInteger(values[i]) || Object.is(values[i], -0)) && valid?.[i] !== 0) return false;
  }
  return true;
}
