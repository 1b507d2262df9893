import { shortTags, shortValues, sortShort } from "../rows/sort-numbers.ts";
import type { Vector } from "../vector.ts";
import type { Ranked } from "./rank-tree.ts";

/** A stretch is this many frames long: longer ones sort fewer rows twice, but leave more gaps in the bitmap. */
const FRAMES_PER_STRETCH = 10;
export const WIDEST_BITMAP_FRAME = 2048;

/**
 * The values in a narrow frame that slides along a column. It ranks a stretch of rows ahead of time, so that the frame
 * is a set of bits, and keeps a finger on the rank last asked for, which is seldom far from the next.
 */
export class RankBitmap implements Ranked {
  size = 0;
  readonly #values: Float64Array;
  readonly #valid: Uint8Array | undefined;
  /** Of each row of the stretch; -1 for NULL. */
  readonly #ranks: Int32Array;
  readonly #sorted: Float64Array;
  readonly #bits: Int32Array;
  #start = 0;
  #end = 0;
  #from = 0;
  #to = 0;
  #finger = 0;
  /** How many bits are set below the finger. */
  #below = 0;

  constructor({ values, valid }: Vector, width: number) {
    const length = Math.min(Math.max(FRAMES_PER_STRETCH * width, 256), values.length);
    this.#values = values as Float64Array;
    this.#valid = valid;
    this.#ranks = new Int32Array(length);
    this.#sorted = new Float64Array(length);
    this.#bits = new Int32Array((length >> 5) + 1);
  }

  /** Neither edge ever moves back. `limit` is where the partition ends. */
  moveTo(from: number, to: number, limit: number): void {
    if (to > this.#end) this.#rank(from, limit);
    // The common step needs no loop, and V8 checks every array again on each turn of one.
    if (this.#to < to) this.#flip(this.#to++, 1);
    if (this.#from < from) this.#flip(this.#from++, -1);
    if (this.#to < to || this.#from < from) this.#catchUp(from, to);
  }

  at(rank: number): number {
    const bits = this.#bits;
    let finger = this.#finger;
    let below = this.#below;
    while (below > rank) {
      let word = (finger - 1) >> 5;
      let rest = bits[word] & (-1 >>> -finger);
      while (rest === 0) rest = bits[--word];
      finger = (word << 5) + 31 - Math.clz32(rest);
      below--;
    }
    for (; ; finger++, below++) {
      let word = finger >> 5;
      let rest = bits[word] & (-1 << finger);
      while (rest === 0) rest = bits[++word];
      finger = (word << 5) + 31 - Math.clz32(rest & -rest);
      if (below === rank) break;
    }
    this.#finger = finger;
    this.#below = below;
    return this.#sorted[finger];
  }

  #catchUp(from: number, to: number): void {
    while (this.#to < to) this.#flip(this.#to++, 1);
    while (this.#from < from) this.#flip(this.#from++, -1);
  }

  /** A row enters, if `change` is 1, or leaves, if it is -1. */
  #flip(row: number, change: number): void {
    const rank = this.#ranks[row - this.#start];
    if (rank < 0) return;
    this.#bits[rank >> 5] ^= 1 << rank;
    this.size += change;
    this.#below += change & ((rank - this.#finger) >> 31);
  }

  #rank(start: number, limit: number): void {
    const ranks = this.#ranks;
    const sorted = this.#sorted;
    const values = this.#values;
    const valid = this.#valid;
    const length = Math.min(ranks.length, limit - start);
    let count = 0;
    let firstNan = length;
    const [numbers, tags] = [shortValues, shortTags];
    for (let i = 0; i < length; i++) {
      const value = values[start + i];
      if (valid?.[start + i] === 0) ranks[i] = -1;
      else if (value !== value) sorted[(ranks[i] = --firstNan)] = value;
      else {
        numbers[count] = value + 0;
        tags[count++] = i;
      }
    }
    sortShort(0, count);
    for (let rank = 0; rank < count; rank++) ranks[tags[rank]] = rank;
    sorted.set(numbers.subarray(0, count));
    this.#bits.fill(0);
    this.#start = this.#from = this.#to = start;
    this.#end = start + length;
    this.size = this.#finger = this.#below = 0;
  }
}
