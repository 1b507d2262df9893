import { vector } from "../vector.ts";
import type { Cells } from "./cells.ts";
import { checkRowCount } from "./count.ts";
import { firstWindow, type Hopping, lastWindow, timeAfter, type Windowed } from "./hopping.ts";
import { Layout, positionsIn } from "./layout.ts";

/** Windows as stretches of the occupied cells. `rows` has the first row of each. */
export interface Hops extends Windowed {
  /** Window `i` holds the cells from `from[i]` up to `to[i]`. Neither ever falls as `i` grows. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Where window `i` goes among the results, which are in order of first appearance. */
  readonly place: Int32Array;
}

export function hopsOf(cells: Cells, hopping: Hopping): Hops {
  const { from, to, starts } = listWindows(cells, hopping);
  const earliest = slidingLeast(cells.firstRows, from, to);
  const place = positionsIn(new Layout({ ids: earliest, count: cells.ids.length }));
  const rows = new Int32Array(place.length);
  const start = new Float64Array(place.length);
  const end = new Float64Array(place.length);
  for (let i = 0; i < place.length; i++) {
    rows[place[i]] = earliest[i];
    start[place[i]] = starts[i];
  }
  for (let i = 0; i < place.length; i++) {
    end[i] = timeAfter(hopping, start[i] + hopping.width);
    start[i] = timeAfter(hopping, start[i]);
  }
  return { from, to, place, rows, start: vector(start), end: vector(end) };
}

/** Every window that holds a cell. */
function listWindows(cells: Cells, hopping: Hopping): { from: Int32Array; to: Int32Array; starts: Float64Array } {
  const { times, ends } = cells;
  const { width, slide } = hopping;
  const count = checkRowCount(countWindows(cells, hopping), "window()");
  const from = new Int32Array(count);
  const to = new Int32Array(count);
  const starts = new Float64Array(count);
  let size = 0;
  let low = 0;
  for (const end of ends) {
    for (let high = low, start = -Infinity; low < end; size++) {
      if (times[low] >= start + width) start = firstWindow(hopping, times[low]) * slide;
      while (high < end && times[high] < start + width) high++;
      from[size] = low;
      to[size] = high;
      starts[size] = start;
      start += slide;
      while (low < end && times[low] < start) low++;
    }
  }
  return { from, to, starts };
}

function countWindows({ ends, times }: Cells, hopping: Hopping): number {
  let count = 0;
  let cell = 0;
  for (const end of ends) {
    for (let counted = -Infinity; cell < end; cell++) {
      const last = lastWindow(hopping, times[cell]);
      count += last - Math.max(counted, firstWindow(hopping, times[cell]) - 1);
      counted = last;
    }
  }
  return count;
}

/** The least value in each of a series of stretches that only move forward, by a monotonic queue. */
function slidingLeast(values: Int32Array, from: Int32Array, to: Int32Array): Int32Array {
  const least = new Int32Array(from.length);
  const queue = new Int32Array(values.length);
  for (let i = 0, head = 0, tail = 0, next = 0; i < from.length; i++) {
    for (; next < to[i]; queue[tail++] = next++) while (tail > head && values[queue[tail - 1]] > values[next]) tail--;
    while (queue[head] < from[i]) head++;
    least[i] = values[queue[head]];
  }
  return least;
}
