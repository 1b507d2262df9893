import { type Vector, vector } from "../vector.ts";
import { checkRowCount } from "./count.ts";
import type { Groups, Occupied } from "./group.ts";
import { elapsed, firstWindow, type Hopping, lastWindow, timeAfter, type Windowed } from "./hopping.ts";
import { sortKey } from "./keys.ts";
import { Layout, rowsIn } from "./layout.ts";
import { pick, take } from "./select.ts";
import { sortByNumber } from "./sort.ts";

/** The number of each row's pane: a slice of time that no window's edge cuts. */
export function panesOf({ values }: Vector, hopping: Hopping, paneWidth: number): Vector {
  const panes = new Float64Array(values.length);
  for (let row = 0; row < panes.length; row++)
    panes[row] = Math.floor(elapsed(hopping, values[row] as number) / paneWidth);
  return vector(panes);
}

/** Windows as stretches of cells, a cell being one group's rows in one pane. `rows` has the first row of each. */
export interface Hops extends Windowed {
  /** The cells, by group and then by time. */
  readonly cells: Int32Array;
  /** Window `i` holds the cells from `from[i]` up to `to[i]`. Neither ever falls as `i` grows. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Where window `i` goes among the results, which are in order of first appearance. */
  readonly place: Int32Array;
}

export function hopsOf(groups: Groups, panes: Vector, cells: Occupied, hopping: Hopping, paneWidth: number): Hops {
  const cellPanes = take(panes, cells.firstRows);
  const layout = new Layout(
    { ids: pick(groups.ids, cells.firstRows), count: groups.count },
    [sortKey(cellPanes, 1, true)],
    sortByNumber,
  );
  const byTime = rowsIn(layout);
  const times = pick(cellPanes.values as Float64Array, byTime);
  for (let i = 0; i < times.length; i++) times[i] *= paneWidth;

  const { from, to, starts } = listWindows(layout, times, hopping);
  // Cells are numbered as they first appear, so a window appears with the least of its own.
  const earliest = slidingLeast(byTime, from, to);
  const order = rowsIn(new Layout({ ids: earliest, count: times.length }));
  const place = new Int32Array(order.length);
  const rows = new Int32Array(order.length);
  const start = new Float64Array(order.length);
  const end = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const window = order[i];
    place[window] = i;
    rows[i] = cells.firstRows[earliest[window]];
    start[i] = timeAfter(hopping, starts[window]);
    end[i] = timeAfter(hopping, starts[window] + hopping.width);
  }
  return { cells: pick(cells.ids, byTime), from, to, place, rows, start: vector(start), end: vector(end) };
}

/** Every window that holds a cell. */
function listWindows(
  layout: Layout,
  times: Float64Array,
  hopping: Hopping,
): { from: Int32Array; to: Int32Array; starts: Float64Array } {
  const { width, slide } = hopping;
  const count = checkRowCount(countWindows(layout, times, hopping), "window()");
  const from = new Int32Array(count);
  const to = new Int32Array(count);
  const starts = new Float64Array(count);
  let size = 0;
  let low = 0;
  for (const end of layout.ends) {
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

function countWindows({ ends }: Layout, times: Float64Array, hopping: Hopping): number {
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
