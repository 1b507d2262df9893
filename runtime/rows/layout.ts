import { type Values, type Vector, vector } from "../vector.ts";
import type { Groups } from "./group.ts";
import { inOrder, type Key, sortKey } from "./keys.ts";
import { pick, put, rowNumbers } from "./select.ts";
import { borrow, giveBack } from "./shelf.ts";
import type { Sort } from "./sort.ts";

/**
 * The rows of each group together, and in order, ties keeping the order of the input.
 *
 * Columns get there in two moves: dealt out to their groups, and then permuted within each. Both stay in the cache,
 * where one move straight to the final places would miss it for every row.
 */
export class Layout {
  /** The position after each group's last row. */
  declare readonly ends: Int32Array;
  /** The size of the largest group. */
  declare readonly largest: number;
  declare readonly length: number;
  /** Where each row is dealt to. Absent if the groups lie together already. */
  #places: Int32Array | undefined;
  /** Which dealt row belongs at each position. Absent if the groups are in order already. */
  #order: Int32Array | undefined;
  /** The arrays that loops are reading. */
  readonly #lent: Values[] = [];

  constructor(groups: Groups, keys: readonly Key[] = [], sort?: Sort) {
    const { ids, count } = groups;
    const ends = (this.ends = new Int32Array(count));
    const isGrouped = countRows(ids, ends);
    let largest = 0;
    for (let id = 0, end = 0; id < count; id++) {
      const size = ends[id];
      largest = Math.max(largest, size);
      end += size;
      ends[id] = isGrouped ? end : end - size;
    }
    this.largest = largest;
    this.#places = isGrouped ? undefined : placeRows(ids, ends);
    this.length = ids.length;
    if (!sort || inOrder(groups, keys)) return;

    const dealt = keys.map((key) => sortKey(this.inward(key), key.sign, key.nullsFirst));
    const order = (this.#order = rowNumbers(ids.length));
    this.forEachGroup((first, end) => sort(order, first, end, dealt));
    this.#lent.splice(0).forEach(giveBack);
  }

  /** A column, with its rows at their positions. */
  inward({ values, valid, dictionary }: Vector): Vector {
    const moved = move(values, this.#places, this.#order);
    if (moved !== values) this.#lent.push(moved);
    return vector(moved, valid && move(valid, this.#places, this.#order), dictionary);
  }

  /** The inverse of `inward`. It uses up the columns, all that `inward` has given, and the layout itself. */
  outward(columns: readonly Vector[]): Vector[] {
    this.#lent.forEach(giveBack);
    const results = columns.map(({ values, valid }) => {
      const moved = move(values, this.#order, this.#places);
      if (moved !== values) giveBack(values);
      return vector(moved, valid && move(valid, this.#order, this.#places));
    });
    giveBack(this.#places);
    giveBack(this.#order);
    return results;
  }

  /** Calls `visit` with the positions of each group that has rows. */
  forEachGroup(visit: (first: number, end: number) => void): void {
    const { ends } = this;
    for (let id = 0, first = 0; id < ends.length; first = ends[id++]) if (first < ends[id]) visit(first, ends[id]);
  }
}

function move<T extends Values>(values: T, to: Int32Array | undefined, from: Int32Array | undefined): T {
  const halfway = to ? put(values, to) : values;
  const moved = from ? pick(halfway, from) : halfway;
  if (to && from) giveBack(halfway);
  return moved;
}

/** Counts each group's rows, and says whether the ids never fall. */
function countRows(ids: Int32Array, sizes: Int32Array): boolean {
  let signs = 0;
  for (let row = 0, previous = 0; row < ids.length; row++) {
    const id = ids[row];
    sizes[id]++;
    signs |= id - previous;
    previous = id;
  }
  return signs >= 0;
}

/** Gives each row the next free place of its group, which leaves `next` at the groups' ends. */
function placeRows(ids: Int32Array, next: Int32Array): Int32Array {
  const places = borrow(Int32Array, ids.length);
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
