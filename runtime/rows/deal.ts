import type { Groups } from "./group.ts";
import { borrow } from "./shelf.ts";

/** Rows dealt out to their groups, as by a counting sort. */
interface Deal {
  /** Where each row goes. Absent if the groups lie together already. */
  readonly places: Int32Array | undefined;
  /** The position after each group's last row. */
  readonly ends: Int32Array;
  /** The size of the largest group. */
  readonly largest: number;
}

export function deal({ ids, count }: Groups): Deal {
  const ends = new Int32Array(count);
  if (count === 1) ends[0] = ids.length;
  else countRows(ids, ends);
  const isGrouped = count === 1 || neverFalls(ids);
  let largest = 0;
  for (let id = 0, end = 0; id < count; id++) {
    const size = ends[id];
    if (size > largest) largest = size;
    end += size;
    ends[id] = isGrouped ? end : end - size;
  }
  return { places: isGrouped ? undefined : placeRows(ids, ends), ends, largest };
}

function countRows(ids: Int32Array, sizes: Int32Array): void {
  let row = 0;
  for (const last = ids.length - 4; row <= last; row += 4) {
    sizes[ids[row]]++;
    sizes[ids[row + 1]]++;
    sizes[ids[row + 2]]++;
    sizes[ids[row + 3]]++;
  }
  for (; row < ids.length; row++) sizes[ids[row]]++;
}

function neverFalls(ids: Int32Array): boolean {
  for (let row = 1; row < ids.length; row++) if (ids[row] < ids[row - 1]) return false;
  return true;
}

/** Gives each row the next free place of its group, which leaves `next` at the groups' ends. */
function placeRows(ids: Int32Array, next: Int32Array): Int32Array {
  const places = borrow(Int32Array, ids.length);
  let row = 0;
  for (const last = ids.length - 4; row <= last; row += 4) {
    places[row] = next[ids[row]]++;
    places[row + 1] = next[ids[row + 1]]++;
    places[row + 2] = next[ids[row + 2]]++;
    places[row + 3] = next[ids[row + 3]]++;
  }
  for (; row < ids.length; row++) places[row] = next[ids[row]]++;
  return places;
}
