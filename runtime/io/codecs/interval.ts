import { readNumbers } from "../arrow.ts";
import { INTERVAL } from "../arrow-format.ts";
import type { Codec } from "../types.ts";
import { isTimeValue } from "./time.ts";

/** Months, in multiples of the type's smallest unit. */
export function yearMonthCodec(unit: number): Codec {
  return {
    Storage: Int32Array,
    decode: (value) =>
      typeof value === "number" && (value | 0) === value && value % unit === 0 ? value | 0 : undefined,
    arrowReader: ({ typeId, unit }) => (typeId === INTERVAL && !unit ? readNumbers : undefined),
  };
}

/** Milliseconds, in multiples of the type's smallest unit. Without one, they go down to the microsecond. */
export function dayTimeCodec(unit?: number): Codec {
  return {
    Storage: Float64Array,
    decode(value) {
      if (typeof value !== "number" || !(Number.isSafeInteger(value) || isTimeValue(value))) return undefined;
      return unit && value % unit !== 0 ? undefined : value + 0;
    },
  };
}
