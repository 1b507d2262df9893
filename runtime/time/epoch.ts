import { fail } from "../errors.ts";
import { rescale } from "../numbers/decimal.ts";
import type { Exact } from "../vector.ts";
import { fromMicros } from "./micros.ts";

// Timestamps from counts of seconds.

/** Cut off at the microsecond. It is NaN or infinite if `seconds` is. */
export function fromDoubleSeconds(seconds: number): number {
  const micros = Math.trunc(seconds * 1e6) + 0;
  return Number.isFinite(micros) ? fromMicros(micros) : micros;
}

export function fromExactSeconds(seconds: Exact, scale: number): number {
  const micros = rescale(seconds, scale, 6, "down");
  if (rescale(micros, 6, scale) === seconds) return fromMicros(micros);
  return fail("INVALID_FRACTION_OF_SECOND", "a timestamp cannot hold a fraction of a microsecond");
}
