import type { Groups } from "./group.ts";
import { compareRows, inOrder, type Key, numbersInOrder } from "./keys.ts";
import { merge } from "./merge.ts";
import { SHORT_LENGTH, shortValues, sortPlain } from "./sort-numbers.ts";

export interface Sorter {
  /** Whether there is nothing to sort. */
  inOrder(groups: Groups, keys: readonly Key[]): boolean;
  /** Stably sorts a stretch of rising row numbers. */
  sort(order: Int32Array, from: number, to: number, keys: readonly Key[]): void;
}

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
  sortByNumber(order, from, end, [key]);
  const numbers = order.slice(from, end);
  const ordered = sign < 0 ? [nans, numbers] : [numbers, nans];
  for (const part of nullsFirst ? [nulls, ...ordered] : [...ordered, nulls]) {
    order.set(part, from);
    from += part.length;
  }
}

function sortByNumber(order: Int32Array, from: number, to: number, keys: readonly Key[]): void {
  if (to - from <= SHORT_LENGTH) sortPlain(order, from, to, keys[0]);
  else sortLong(order.subarray(from, to), keys[0]);
}

function sortLong(rows: Int32Array, key: Key): void {
  const { length } = rows;
  const [values, spareValues, spareRows] = [new Float64Array(length), new Float64Array(length), new Int32Array(length)];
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
