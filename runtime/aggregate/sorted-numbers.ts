import { type Ranked, RankTree } from "./rank-tree.ts";

/** Up to this many values, shifting part of an array costs less than walking a tree. */
const LARGEST_ARRAY = 4096;
/** Up to this many values, a loop shifts or inserts them faster than a call of the engine's own routine. */
const SHORT = 12;

/**
 * Doubles in a sorted array, which gives way to a tree once it is both large and changing. Nothing is put in order
 * until it is read, so a group is sorted once, and a frame that gains one row and loses one moves only the values
 * between the two.
 */
export class SortedNumbers implements Ranked {
  size = 0;
  #nans = 0;
  /** A sorted stretch, then the values that came since. This size is the largest that V8 allocates cheaply. */
  #values = new Float64Array(8);
  #sorted = 0;
  #length = 0;
  /** A value that was removed but is still in the array, or NaN. */
  #leaving = NaN;
  #tree: RankTree | undefined = undefined;

  add(value: number): void {
    this.size++;
    if (value !== value) this.#nans++;
    else if (this.#tree !== undefined) this.#tree.change(value, 1);
    else {
      if (this.#length === this.#values.length) this.#grow();
      this.#values[this.#length++] = value + 0;
    }
  }

  remove(value: number): void {
    this.size--;
    if (this.#leaving === this.#leaving) this.#settle();
    if (value !== value) this.#nans--;
    else if (this.#tree !== undefined) this.#tree.change(value, -1);
    else this.#leaving = value;
  }

  at(rank: number): number {
    if (this.#sorted !== this.#length || this.#leaving === this.#leaving) this.#settle();
    if (rank >= this.size - this.#nans) return NaN;
    return this.#tree === undefined ? this.#values[rank] : (this.#tree.at(rank) as number);
  }

  #grow(): void {
    const values = new Float64Array(this.#length * (this.#length < 512 ? 4 : 2));
    values.set(this.#values);
    this.#values = values;
  }

  // No double is passed to these or to `move`: V8 would box it wherever it does not inline the call.

  #settle(): void {
    const values = this.#values;
    const sorted = this.#sorted;
    const leaving = this.#leaving;
    if (leaving !== leaving || this.#length !== sorted + 1 || sorted > LARGEST_ARRAY) {
      this.#rearrange();
      return;
    }
    const coming = values[sorted];
    this.#leaving = NaN;
    this.#length = sorted;
    if (coming === leaving) return;
    // Two of `search` in step, which lets the processor overlap their loads.
    let from = 0;
    let to = 0;
    for (let width = sorted; width > 1; ) {
      const half = width >> 1;
      from += half & -(values[from + half - 1] < leaving);
      to += half & -(values[to + half - 1] < coming);
      width -= half;
    }
    to += +(values[to] < coming) - +(leaving < coming);
    move(values, from, to);
    values[to] = coming;
  }

  #rearrange(): void {
    const values = this.#values;
    const length = this.#length;
    const leaving = this.#leaving;
    this.#leaving = NaN;
    const unsorted = length - this.#sorted;
    if (unsorted > SHORT && unsorted > length / 16) {
      values.subarray(0, length).sort();
      this.#sorted = length;
    }
    if (length > LARGEST_ARRAY && (this.#sorted < length || leaving === leaving)) {
      this.#tree = new RankTree();
      for (let i = 0; i < length; i++) this.#tree.change(values[i], 1);
      if (leaving === leaving) this.#tree.change(leaving, -1);
      this.#values = new Float64Array(0);
      this.#length = 0;
    } else {
      for (let i = this.#sorted; i < length; i++) {
        const coming = values[i];
        const to = search(values, i, coming);
        move(values, i, to);
        values[to] = coming;
      }
      if (leaving === leaving) move(values, search(values, length, leaving), --this.#length);
    }
    this.#sorted = this.#length;
  }
}

/** How many of the first `length` values are less than `value`. It has no branch that depends on them. */
function search(values: Float64Array, length: number, value: number): number {
  let low = 0;
  for (let width = length; width > 1; ) {
    const half = width >> 1;
    low += half & -(values[low + half - 1] < value);
    width -= half;
  }
  return low + +(values[low] < value);
}

/** Moves a gap from one place to another. */
function move(values: Float64Array, from: number, to: number): void {
  if (to - from > SHORT) values.copyWithin(from, from + 1, to + 1);
  else if (from - to > SHORT) values.copyWithin(to + 1, to, from);
  else if (from < to) for (let i = from; i < to; i++) values[i] = values[i + 1];
  else for (let i = from; i > to; i--) values[i] = values[i - 1];
}
