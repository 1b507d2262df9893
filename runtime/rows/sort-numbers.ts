import type { Key } from "./keys.ts";
import { merge } from "./merge.ts";

// A stable sort of numbers that carry a tag each: linear when they are spread out, and O(n log n) on any.

/** How many numbers `sortShort` takes. */
export const SHORT_LENGTH = 32768;
/** Buckets up to this full are left to insertion sort. */
const FEW = 24;
/** Numbers that are still crowded after this many rounds of buckets are merged instead. */
const ROUNDS = 3;

// V8 knows where an array lies, and drops most checks on it, only if it is a constant that is not exported.
const values = /* @__PURE__ */ new Float64Array(SHORT_LENGTH);
const tags = /* @__PURE__ */ new Int32Array(SHORT_LENGTH);
const spareValues = /* @__PURE__ */ new Float64Array(SHORT_LENGTH);
const spareTags = /* @__PURE__ */ new Int32Array(SHORT_LENGTH);
const buckets = /* @__PURE__ */ new Int32Array(SHORT_LENGTH);
const bucketEnds = /* @__PURE__ */ new Int32Array(65536);

export const shortValues: Float64Array = values;
export const shortTags: Int32Array = tags;

/** Sorts a short stretch of row numbers, unless one has a NULL or NaN key. It leaves their keys in `shortValues`. */
export function sortPlain(order: Int32Array, from: number, to: number, { values: keys, valid, sign }: Key): boolean {
  const length = to - from;
  for (let i = 0; i < length; i++) {
    const row = (tags[i] = order[from + i]);
    const value = (values[i] = sign * keys[row]);
    if (value !== value || valid?.[row] === 0) return false;
  }
  sortShort(0, length);
  if (length > FEW) order.set(tags.subarray(0, length), from);
  else for (let i = 0; i < length; i++) order[from + i] = tags[i];
  return true;
}

/** Sorts a stretch of `shortValues`, none of them NaN, and `shortTags` along with it. */
export function sortShort(from: number, to: number, round = 0): void {
  if (to - from <= FEW) {
    insertionSort(from, to);
    return;
  }
  let least = values[from];
  let greatest = least;
  let isSorted = true;
  for (let i = from + 1; i < to; i++) {
    const value = values[i];
    isSorted &&= value >= greatest;
    if (value > greatest) greatest = value;
    if (value < least) least = value;
  }
  if (isSorted) return;

  const count = 2 * (to - from);
  const scale = (count - 0.5) / (greatest - least);
  if (round >= ROUNDS || !(scale > 0 && scale < Number.POSITIVE_INFINITY)) {
    const middle = (from + to) >> 1;
    sortShort(from, middle, round);
    sortShort(middle, to, round);
    merge(values, tags, from, middle, to, spareValues, spareTags);
    return;
  }

  if (distribute(from, to, count, least, scale) > FEW) {
    for (let start = from, end = from; start < to; start = end) {
      const bucket = ((values[start] - least) * scale) | 0;
      while (end < to && (((values[end] - least) * scale) | 0) === bucket) end++;
      if (end - start > FEW) sortShort(start, end, round + 1);
    }
  }
  insertionSort(from, to);
}

/** Puts the numbers in order of their buckets. Returns at least the size of the fullest, and less than twice that. */
function distribute(from: number, to: number, count: number, least: number, scale: number): number {
  let sizes = 0;
  bucketEnds.fill(0, 0, count);
  for (let i = from; i < to; i++) {
    sizes |= ++bucketEnds[(buckets[i] = (((spareValues[i] = values[i]) - least) * scale) | 0)];
    spareTags[i] = tags[i];
  }
  for (let bucket = 0, end = from; bucket < count; bucket += 2) {
    bucketEnds[bucket] = end += bucketEnds[bucket];
    bucketEnds[bucket + 1] = end += bucketEnds[bucket + 1];
  }
  for (let i = to - 1; i >= from; i--) {
    const at = --bucketEnds[buckets[i]];
    values[at] = spareValues[i];
    tags[at] = spareTags[i];
  }
  return sizes;
}

function insertionSort(from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const value = values[i];
    if (values[i - 1] <= value) continue;
    const tag = tags[i];
    let at = i;
    for (; at > from && values[at - 1] > value; at--) {
      values[at] = values[at - 1];
      tags[at] = tags[at - 1];
    }
    values[at] = value;
    tags[at] = tag;
  }
}
