import type { Groups } from "./group.ts";
import { inOrder, type Key } from "./keys.ts";
import { Sorter } from "./sort.ts";

/** The rows of each group together, and in order. */
export interface Layout {
  /** The row at each position. */
  readonly order: Int32Array;
  /** The position after each group's last row. */
  readonly ends: Int32Array;
  /** The size of the largest group. */
  readonly largest: number;
}

/** Ties keep the order of the input. */
export function arrange(groups: Groups, keys: readonly Key[]): Layout {
  const { ids, count } = groups;
  const ends = new Int32Array(count);
  for (let row = 0; row < ids.length; row++) ends[ids[row]]++;
  let largest = 0;
  for (let id = 0, start = 0; id < count; id++) {
    const size = ends[id];
    if (size > largest) largest = size;
    ends[id] = start;
    start += size;
  }
  const order = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) order[ends[ids[row]]++] = row;

  if (!inOrder(groups, keys)) {
    const sorter = new Sorter(order, largest);
    for (let id = 0, start = 0; id < count; start = ends[id++]) sorter.sort(start, ends[id], keys);
  }
  return { order, ends, largest };
}

/** Whether rows can be taken as they lie, remembering `reach` rows of each group, in less memory than a sort takes. */
export function allowsOnePass(groups: Groups, keys: readonly Key[], reach: number): boolean {
  return groups.count * reach <= groups.ids.length / 2 && inOrder(groups, keys);
}
