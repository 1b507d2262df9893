import { type Values, type Vector, vector } from "../vector.ts";
import { deal } from "./deal.ts";
import type { Groups } from "./group.ts";
import { inOrder, type Key, sortKey } from "./keys.ts";
import { pick, put, rowNumbers } from "./select.ts";
import { giveBack } from "./shelf.ts";
import { sortRows } from "./sort.ts";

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
  /** The first key, and what dealing made of it. Loops that read the key mostly ask for it first. */
  #dealtKey: [given: Values, dealt: Values] | undefined;
  /** The arrays that loops are reading. */
  readonly #lent: Values[] = [];

  constructor(groups: Groups, keys: readonly Key[]) {
    const { ids } = groups;
    ({ places: this.#places, ends: this.ends, largest: this.largest } = deal(groups));
    this.length = ids.length;
    if (inOrder(groups, keys)) return;

    const dealt = keys.map((key) => sortKey(this.inward(key), key.sign, key.nullsFirst));
    const order = (this.#order = rowNumbers(ids.length));
    this.forEachGroup((first, end) => sortRows(order, first, end, dealt));
    if (this.#places) this.#dealtKey = [keys[0].values, this.#lent.shift() as Values];
    this.#lent.splice(0).forEach(giveBack);
  }

  /** A column, with its rows at their positions. */
  inward({ values, valid, dictionary }: Vector): Vector {
    const [key, dealt] = this.#dealtKey ?? [];
    this.#dealtKey = undefined;
    if (key !== values) giveBack(dealt);
    const moved =
      key === values ? move(dealt as Values, undefined, this.#order) : move(values, this.#places, this.#order);
    if (key === values) giveBack(dealt);
    if (moved !== values) this.#lent.push(moved);
    return vector(moved, valid && move(valid, this.#places, this.#order), dictionary);
  }

  /** The inverse of `inward`. It uses up the columns, all that `inward` has given, and the layout itself. */
  outward(columns: readonly Vector[]): Vector[] {
    this.#lent.forEach(giveBack);
    giveBack(this.#dealtKey?.[1]);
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

/** The row at each position. */
export function rowsIn(layout: Layout): Int32Array {
  return layout.inward(vector(rowNumbers(layout.length))).values as Int32Array;
}

/** Whether rows can be taken as they lie, remembering `reach` rows of each group, in less memory than a sort takes. */
export function allowsOnePass(groups: Groups, keys: readonly Key[], reach: number): boolean {
  return groups.count * reach <= groups.ids.length / 2 && inOrder(groups, keys);
}
