import { compareRows, type Key } from "./keys.ts";

/** Stretches up to this long are left to insertion sort. */
const SHORT = 24;
/** Up to this many rows get a bucket each. More get few buckets, so that filling them stays within the cache. */
const MOST_BUCKETS = 32768;
const FEW_BUCKETS = 1024;
/** Keys that are still crowded after this many rounds are replaced by their ranks, which take as many again at most. */
const ROUNDS = 3;

/** A stable distribution sort of row numbers: linear on keys that are spread out, and O(n log n) on any. */
export class Sorter {
  readonly #order: Int32Array;
  readonly #rows: Int32Array;
  readonly #values: Float64Array;
  readonly #spareRows: Int32Array;
  readonly #spareValues: Float64Array;
  /** The ends of the buckets, for each round. */
  readonly #ends: Int32Array[] = [];

  /** It will sort stretches of `order`, none longer than `longest`. */
  constructor(order: Int32Array, longest: number) {
    this.#order = order;
    this.#rows = new Int32Array(longest);
    this.#values = new Float64Array(longest);
    this.#spareRows = new Int32Array(longest);
    this.#spareValues = new Float64Array(longest);
  }

  sort(from: number, to: number, keys: readonly Key[], level = 0): void {
    if (to - from < 2) return;
    const order = this.#order;
    this.#sortBy(keys[level], from, to);
    if (level + 1 === keys.length) return;
    for (let start = from, end = from + 1; start < to; end++) {
      if (end < to && compareRows(keys[level], order[start], order[end]) === 0) continue;
      this.sort(start, end, keys, level + 1);
      start = end;
    }
  }

  #sortBy({ values, valid, sign, nullsFirst }: Key, from: number, to: number): void {
    const order = this.#order;
    const rows = this.#rows;
    const numbers = this.#values;
    const aside = this.#spareRows;
    const nans: number[] = [];
    let size = 0;
    let nulls = 0;
    for (let i = from; i < to; i++) {
      const row = order[i];
      const value = sign * values[row];
      if (valid?.[row] === 0) aside[nulls++] = row;
      else if (value !== value) nans.push(row);
      else {
        numbers[size] = value;
        rows[size++] = row;
      }
    }
    let at = nullsFirst ? from : to - nulls;
    for (let i = 0; i < nulls; i++) order[at++] = aside[i];
    const afterNulls = nullsFirst ? at : from;
    at = sign < 0 ? afterNulls : afterNulls + size;
    for (const row of nans) order[at++] = row;
    at = sign < 0 ? at : afterNulls;

    if (size > SHORT) this.#distribute(0, size, 0);
    else this.#insert(0, size);
    for (let i = 0; i < size; i++) order[at++] = rows[i];
  }

  #distribute(from: number, to: number, round: number): void {
    const values = this.#values;
    let least = values[from];
    let greatest = least;
    let isSorted = true;
    for (let i = from + 1; i < to; i++) {
      const value = values[i];
      if (value >= greatest) greatest = value;
      else {
        isSorted = false;
        if (value < least) least = value;
      }
    }
    if (isSorted) return;

    const buckets = to - from > MOST_BUCKETS ? FEW_BUCKETS : to - from;
    const scale = (buckets - 0.5) / (greatest - least);
    if (round === ROUNDS || !(scale > 0 && scale < Number.POSITIVE_INFINITY)) {
      this.#rank(from, to);
      this.#distribute(from, to, ROUNDS + 1);
      return;
    }

    const ends = (this.#ends[round] ??= new Int32Array(Math.min(values.length, MOST_BUCKETS)));
    let unsorted = from;
    if (this.#deal(from, to, ends, buckets, least, scale) > SHORT) {
      for (let bucket = 0, start = from; bucket < buckets; start = ends[bucket++]) {
        if (ends[bucket] - start <= SHORT) continue;
        this.#insert(unsorted, start);
        this.#distribute(start, ends[bucket], round + 1);
        unsorted = ends[bucket];
      }
    }
    this.#insert(unsorted, to);
  }

  /** Puts the rows in order of their buckets, and returns the size of the fullest. */
  #deal(from: number, to: number, ends: Int32Array, buckets: number, least: number, scale: number): number {
    const values = this.#values;
    const rows = this.#rows;
    const spareValues = this.#spareValues;
    const spareRows = this.#spareRows;
    ends.fill(0, 0, buckets);
    for (let i = from; i < to; i++) {
      ends[(((spareValues[i] = values[i]) - least) * scale) | 0]++;
      spareRows[i] = rows[i];
    }
    let fullest = 0;
    for (let bucket = 0, start = from; bucket < buckets; bucket++) {
      const size = ends[bucket];
      if (size > fullest) fullest = size;
      ends[bucket] = start;
      start += size;
    }
    for (let i = from; i < to; i++) {
      const at = ends[((spareValues[i] - least) * scale) | 0]++;
      values[at] = spareValues[i];
      rows[at] = spareRows[i];
    }
    return fullest;
  }

  /** Replaces each value by the number of smaller ones. */
  #rank(from: number, to: number): void {
    const values = this.#values;
    const sorted = values.slice(from, to).sort();
    for (let i = from; i < to; i++) {
      let low = 0;
      for (let high = sorted.length; low < high; ) {
        const middle = (low + high) >>> 1;
        if (sorted[middle] < values[i]) low = middle + 1;
        else high = middle;
      }
      values[i] = low;
    }
  }

  #insert(from: number, to: number): void {
    const values = this.#values;
    const rows = this.#rows;
    for (let i = from + 1; i < to; i++) {
      const value = values[i];
      if (values[i - 1] <= value) continue;
      const row = rows[i];
      let at = i;
      for (; at > from && values[at - 1] > value; at--) {
        values[at] = values[at - 1];
        rows[at] = rows[at - 1];
      }
      values[at] = value;
      rows[at] = row;
    }
  }
}
