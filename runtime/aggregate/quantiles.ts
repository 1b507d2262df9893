import { fail } from "../errors.ts";
import type { Exact } from "../vector.ts";
import type { Ranked } from "./rank-tree.ts";

// None of these takes an empty set of values.

/** Interpolates between the two values around the position, with Spark's arithmetic. */
export function continuousQuantile(values: Ranked, fraction: number, descending: boolean): number {
  const last = values.size - 1;
  const position = fraction * last;
  const below = Math.floor(position);
  const lower = values.at(descending ? last - below : below) as number;
  if (below === position) return lower;
  const upper = values.at(descending ? last - below - 1 : below + 1) as number;
  return lower === upper ? lower : lower + (position - below) * (upper - lower);
}

/** The first value that at least that fraction of them do not come after. */
export function discreteQuantile(values: Ranked, fraction: number, descending: boolean): Exact {
  const count = Math.max(1, Math.ceil(fraction * values.size));
  return values.at(descending ? values.size - count : count - 1);
}

export function checkFrequency(frequency: Exact): number {
  if (frequency < 0) fail("NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION", `a frequency cannot be negative: ${frequency}`);
  return Number(frequency);
}
