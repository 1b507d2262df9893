import { deal } from "./deal.ts";
import { compareRows, type Key } from "./keys.ts";
import { merge } from "./merge.ts";
import { pick, put } from "./select.ts";
import { SHORT_LENGTH, shortValues, sortPlain } from "./sort-numbers.ts";

const BUCKETS = 1024;

/** Stably sorts a stretch of row numbers by the keys from `level` on, each key within the ties of the one before. */
export function sortRows(order: Int32Array, from: number, to: number, keys: readonly Key[], level = 0): void {
  if (to - from < 2) return;
  sortByKey(order, from, to, keys[level]);
  if (level + 1 === keys.length) return;
  for (let start = from, end = from + 1; start < to; end++) {
    if (end < to && compareRows(keys[level], order[start], order[end]) === 0) continue;
    sortRows(order, start, end, keys, level + 1);
    start = end;
  }
}

function sortByKey(order: Int32Array, from: number, to: number, key: Key): void {
  if (to - from <= SHORT_LENGTH && sortPlain(order, from, to, key)) return;

  const { values, valid, sign, nullsFirst } = key;
  const nulls: number[] = [];
  const nans: number[] = [];
  let end = from;
  for (let i = from; i < to; i++) {
    const row = order[i];
    if (valid?.[row] === 0) nulls.push(row);
    else if (values[row] !== values[row]) nans.push(row);
    else order[end++] = row;
  }
  const rows = sortMany(order.slice(from, end), key);
  const ordered = sign < 0 ? [nans, rows] : [rows, nans];
  for (const part of nullsFirst ? [nulls, ...ordered] : [...ordered, nulls]) {
    order.set(part, from);
    from += part.length;
  }
}

/** Sorts rows whose keys are all numbers. Many are first dealt into buckets by value, to be short stretches again. */
function sortMany(given: Int32Array, key: Key): Int32Array {
  const { length } = given;
  if (length <= SHORT_LENGTH) {
    sortPlain(given, 0, length, key);
    return given;
  }
  const values = pick(key.values, given);
  let [least, greatest] = [values[0], values[0]];
  for (let i = 0; i < length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  // Where the range is infinite or next to nothing, the products are 0, NaN or infinite, and all go to bucket 0.
  const scale = (key.sign * (BUCKETS - 0.5)) / (greatest - least);
  const origin = key.sign < 0 ? greatest : least;
  const ids = new Int32Array(length);
  for (let i = 0; i < length; i++) ids[i] = (values[i] - origin) * scale;

  const { places, ends, largest } = deal({ ids, count: BUCKETS });
  const rows = places ? put(given, places) : given;
  const room = largest > SHORT_LENGTH ? largest : 0;
  const spare = { all: new Float64Array(room), values: new Float64Array(room >> 1), rows: new Int32Array(room >> 1) };
  for (let id = 0, start = 0; id < BUCKETS; start = ends[id++]) {
    sortByMerging(rows.subarray(start, ends[id]), 0, ends[id] - start, key, spare);
  }
  return rows;
}

interface Spare {
  /** The keys of the whole bucket. Empty if no bucket needs merging. */
  readonly all: Float64Array;
  readonly values: Float64Array;
  readonly rows: Int32Array;
}

function sortByMerging(rows: Int32Array, from: number, to: number, key: Key, spare: Spare): void {
  if (to - from <= SHORT_LENGTH) {
    sortPlain(rows, from, to, key);
    if (spare.all.length > 0) spare.all.set(shortValues.subarray(0, to - from), from);
    return;
  }
  const middle = (from + to) >> 1;
  sortByMerging(rows, from, middle, key, spare);
  sortByMerging(rows, middle, to, key, spare);
  merge(spare.all, rows, from, middle, to, spare.values, spare.rows);
}
