import { vector } from "../vector.ts";
import { extentOf } from "./extent.ts";
import { compareRows, inOrder, type Key, numbersInOrder, sortKey } from "./keys.ts";
import { Layout, type Sorter } from "./layout.ts";
import { merge } from "./merge.ts";
import { pick } from "./select.ts";
import { SHORT_LENGTH, shortValues, sortPlain } from "./sort-numbers.ts";

const BUCKETS = 1024;

export const byAnyKeys: Sorter = { inOrder, sort: sortRows };
/** For one key that is never NULL or NaN. A query that needs no more carries no more. */
export const byNumber: Sorter = { inOrder: numbersInOrder, sort: sortByNumber };

/** By each key within the ties of the one before. */
function sortRows(order: Int32Array, from: number, to: number, keys: readonly Key[], level = 0): void {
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
  const numbers = order.slice(from, end);
  if (numbers.length > SHORT_LENGTH) numbers.set(sortedInBuckets(numbers, key));
  else sortPlain(numbers, 0, numbers.length, key);
  const ordered = sign < 0 ? [nans, numbers] : [numbers, nans];
  for (const part of nullsFirst ? [nulls, ...ordered] : [...ordered, nulls]) {
    order.set(part, from);
    from += part.length;
  }
}

/** Deals rows into buckets by value, which leaves short stretches to sort, unless the values crowd together. */
function sortedInBuckets(rows: Int32Array, key: Key): Int32Array {
  const values = pick(key.values, rows);
  const [least, greatest] = extentOf(values);
  // Where the range is infinite or next to nothing, the products are 0, NaN or infinite, and all go to bucket 0.
  const scale = (key.sign * (BUCKETS - 0.5)) / (greatest - least);
  const origin = key.sign < 0 ? greatest : least;
  const ids = new Int32Array(rows.length);
  for (let i = 0; i < ids.length; i++) ids[i] = (values[i] - origin) * scale;
  const layout = new Layout({ ids, count: BUCKETS }, [sortKey(vector(values), key.sign, true)], byNumber);
  return layout.inward(vector(rows)).values as Int32Array;
}

function sortByNumber(order: Int32Array, from: number, to: number, keys: readonly Key[]): void {
  if (to - from <= SHORT_LENGTH) sortPlain(order, from, to, keys[0]);
  else sortLong(order.subarray(from, to), keys[0]);
}

function sortLong(rows: Int32Array, key: Key): void {
  const { length } = rows;
  const values = new Float64Array(length);
  const spareValues = new Float64Array(length);
  const spareRows = new Int32Array(length);
  function sortHalves(start: number, end: number): void {
    if (end - start <= SHORT_LENGTH) {
      sortPlain(rows, start, end, key);
      values.set(shortValues.subarray(0, end - start), start);
      return;
    }
    const middle = (start + end) >> 1;
    sortHalves(start, middle);
    sortHalves(middle, end);
    merge(values, rows, start, middle, end, spareValues, spareRows);
  }
  sortHalves(0, length);
}
