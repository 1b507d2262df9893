import type { Codec } from "../types.ts";
import { asDoubles } from "./numbers.ts";

/** The ends of what a `Date` can hold. */
const FURTHEST = 8.64e15;
/** From here on, neighbouring doubles are a microsecond or more apart. */
const ALL_WHOLE_MICROS = 2 ** 42;
/** From here on, times are kept to the millisecond. */
const COARSE_FROM = 2 ** 43;
const DAY = 864e5;

const ISO =
  /^(\d{4}-\d\d-(\d\d))(?:[T ](\d\d:\d\d(?::\d\d)?)(?:(?<=:..:..)\.(\d{1,6})0*)? ?(Z|([+-]\d\d):?(\d\d)?)?)?$/;

export function isTimeValue(millis: number): boolean {
  const size = Math.abs(millis);
  if (Math.floor(millis) === millis) return size <= FURTHEST;
  return size < COARSE_FROM && (size >= ALL_WHOLE_MICROS || Math.round(millis * 1000) / 1000 === millis);
}

export function isDateValue(millis: number): boolean {
  return Math.floor(millis / DAY) * DAY === millis && Math.abs(millis) <= FURTHEST;
}

/** `fromLocal` places text that has no offset, and is left out for UTC. */
export function timestampCodec(fromLocal: (local: number) => number = Number): Codec {
  return timeCodec(isTimeValue, allTimes, fromLocal);
}

export const timestampNtzCodec: Codec = /* @__PURE__ */ timeCodec(isTimeValue, allTimes);
export const dateCodec: Codec = /* @__PURE__ */ timeCodec(isDateValue, allDates);

function timeCodec(fits: typeof isTimeValue, allFit: typeof allTimes, fromLocal?: (local: number) => number): Codec {
  return {
    Storage: Float64Array,
    decode(value) {
      const millis = typeof value === "string" ? parseIso(value, fromLocal) : value instanceof Date ? +value : value;
      return typeof millis === "number" && fits(millis) ? millis : undefined;
    },
    adopt(values, valid) {
      const numbers = asDoubles(values);
      return numbers && allFit(numbers, valid) ? numbers : undefined;
    },
  };
}

// A loop for each test, so that the engine inlines it.

function allTimes(values: Float64Array, valid: Uint8Array | undefined): boolean {
  for (let i = 0; i < values.length; i++) if (!isTimeValue(values[i]) && valid?.[i] !== 0) return false;
  return true;
}

function allDates(values: Float64Array, valid: Uint8Array | undefined): boolean {
  for (let i = 0; i < values.length; i++) if (!isDateValue(values[i]) && valid?.[i] !== 0) return false;
  return true;
}

/** NaN if the text is no time. Without `fromLocal` the type has no zone, and an offset would be ambiguous. */
function parseIso(text: string, fromLocal: ((local: number) => number) | undefined): number {
  const [, date, day, time = "00:00", fraction = "", offset, hours, minutes = "00"] = ISO.exec(text) ?? [];
  const local = Date.parse(`${date}T${time}Z`);
  // Date.parse rolls the 30th of February over into March.
  if (new Date(local).getUTCDate() !== +day) return Number.NaN;
  let whole = hours ? Date.parse(`${date}T${time}${hours}:${minutes}`) : local;
  if (!fromLocal && whole !== local) return Number.NaN;
  if (fromLocal && !offset) whole = fromLocal(local);
  const micros = +fraction.padEnd(6, "0");
  return Math.abs(whole) < COARSE_FROM ? (whole * 1000 + micros) / 1000 : whole + Math.floor(micros / 1000);
}
