import { compareRows, type Key } from "./keys.ts";
import { merge } from "./merge.ts";
import { SHORT_LENGTH, shortValues, sortPlain } from "./sort-numbers.ts";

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
  const rows = order.slice(from, end);
  const room = rows.length > SHORT_LENGTH ? rows.length : 0;
  sortLong(rows, 0, rows.length, key, new Float64Array(room), new Float64Array(room >> 1), new Int32Array(room >> 1));
  const ordered = sign < 0 ? [nans, rows] : [rows, nans];
  for (const part of nullsFirst ? [nulls, ...ordered] : [...ordered, nulls]) {
    order.set(part, from);
    from += part.length;
  }
}

function sortLong(
  rows: Int32Array,
  from: number,
  to: number,
  key: Key,
  values: Float64Array,
  spareValues: Float64Array,
  spareRows: Int32Array,
): void {
  if (to - from <= SHORT_LENGTH) {
    sortPlain(rows, from, to, key);
    if (values.length > 0) values.set(shortValues.subarray(0, to - from), from);
    return;
  }
  const middle = (from + to) >> 1;
  sortLong(rows, from, middle, key, values, spareValues, spareRows);
  sortLong(rows, middle, to, key, values, spareValues, spareRows);
  merge(values, rows, from, middle, to, spareValues, spareRows);
}
