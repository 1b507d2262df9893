import { type Values, type Vector, vector } from "../vector.ts";
import type { Groups } from "./group.ts";
import { inOrder, type Key, sortKey } from "./keys.ts";
import { pick, put, rowNumbers } from "./select.ts";
import { Sorter } from "./sort.ts";

/**
 * The rows of each group together, and in order, ties keeping the order of the input.
 *
 * Columns get there in two moves: dealt out to their groups, and then permuted within each. Both stay in the cache,
 * where one move straight to the final places would miss it for every row.
 */
export class Layout {
  /** The position after each group's last row. */
  readonly ends: Int32Array;
  /** The size of the largest group. */
  readonly largest: number;
  readonly length: number;
  /** Where each row is dealt to. Absent if the groups lie together already. */
  #places: Int32Array | undefined;
  /** Which dealt row belongs at each position. Absent if the groups are in order already. */
  #order: Int32Array | undefined;
  /** Holds a column of doubles between its two moves. */
  #spare: Float64Array | undefined;

  constructor(groups: Groups, keys: readonly Key[]) {
    const { ids, count } = groups;
    const ends = new Int32Array(count);
    const isGrouped = countRows(ids, ends);
    this.largest = toStarts(ends, isGrouped);
    this.#places = isGrouped ? undefined : deal(ids, ends);
    this.ends = ends;
    this.length = ids.length;
    if (inOrder(groups, keys)) return;

    const dealt = keys.map((key) => sortKey(this.inward(key), key.sign, key.nullsFirst));
    if (this.#places && dealt[0].values instanceof Float64Array) this.#spare = dealt[0].values;
    this.#order = rowNumbers(ids.length);
    const sorter = new Sorter(this.#order, this.largest);
    for (let id = 0, start = 0; id < count; start = ends[id++]) sorter.sort(start, ends[id], dealt);
  }

  /** A column, with its rows at their positions. */
  inward(column: Vector): Vector {
    return this.#move(column, this.#places, this.#order, false);
  }

  /** The inverse of `inward`. It may write over the column. */
  outward(column: Vector): Vector {
    return this.#move(column, this.#order, this.#places, true);
  }

  #move(column: Vector, to: Int32Array | undefined, from: Int32Array | undefined, mayReuse: boolean): Vector {
    const move = <T extends Values>(values: T): T => {
      if (!from) return to ? put(values, to) : values;
      if (!to) return pick(values, from);
      const spare = values instanceof Float64Array ? (this.#spare as T | undefined) : undefined;
      return pick(put(values, to, spare), from, mayReuse ? values : undefined);
    };
    const { values, valid, dictionary } = column;
    return vector(move(values), valid?.includes(0) ? move(valid) : undefined, dictionary);
  }
}

/** Counts each group's rows, and says whether the ids never fall. */
function countRows(ids: Int32Array, sizes: Int32Array): boolean {
  let falls = 0;
  for (let row = 0, previous = 0; row < ids.length; row++) {
    const id = ids[row];
    sizes[id]++;
    falls |= id - previous;
    previous = id;
  }
  return falls >= 0;
}

/** Turns sizes into the positions where groups start, or end, and returns the largest. */
function toStarts(sizes: Int32Array, wantsEnds: boolean): number {
  let largest = 0;
  for (let id = 0, end = 0; id < sizes.length; id++) {
    const size = sizes[id];
    if (size > largest) largest = size;
    end += size;
    sizes[id] = wantsEnds ? end : end - size;
  }
  return largest;
}

/** Gives each row the next free place of its group, which leaves `next` at the groups' ends. */
function deal(ids: Int32Array, next: Int32Array): Int32Array {
  const places = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) places[row] = next[ids[row]]++;
  return places;
}

/** The row at each position. */
export function rowsIn(layout: Layout): Int32Array {
  return layout.inward(vector(rowNumbers(layout.length))).values as Int32Array;
}

/** Whether rows can be taken as they lie, remembering `reach` rows of each group, in less memory than a sort takes. */
export function allowsOnePass(groups: Groups, keys: readonly Key[], reach: number): boolean {
  return groups.count * reach <= groups.ids.length / 2 && inOrder(groups, keys);
}
