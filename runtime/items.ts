import { compareValues } from "./compare.ts";
import { fail } from "./errors.ts";
import type { Value } from "./vector.ts";

// Functions on SQL arrays.

const LONGEST_CONCATENATION = 10_000_000;

/** `index` counts from 1, or back from the end when negative. */
export function elementAt(items: readonly Value[], index: number): Value {
  if (Math.abs(index) > items.length) {
    fail("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", `the index ${index} is outside an array of ${items.length} items`);
  }
  if (index === 0) fail("INVALID_INDEX_OF_ZERO", "element_at counts items from 1, or back from -1");
  return items[index > 0 ? index - 1 : items.length + index];
}

export function containsItem(items: readonly Value[], value: Value): boolean | null {
  for (const item of items) if (compareValues(item, value) === 0) return true;
  return items.includes(null) ? null : false;
}

export function sortItems(items: readonly Value[], ascending: boolean): Value[] {
  return items.slice().sort(ascending ? compareValues : (a, b) => compareValues(b, a));
}

/** A part that is not an array counts as one item. */
export function concatenateItems(parts: readonly Value[]): Value[] {
  let length = 0;
  for (const part of parts) length += Array.isArray(part) ? part.length : 1;
  if (length > LONGEST_CONCATENATION) {
    const reason = `an array would have ${length} items, and at most ${LONGEST_CONCATENATION} are allowed`;
    fail("COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION", reason);
  }
  return ([] as Value[]).concat(...parts);
}
