import { type Vector, vector } from "../vector.ts";
import { extentOf } from "./extent.ts";
import { type Groups, groupNumbers, groupPairs, occupied } from "./group.ts";
import { elapsed, type Hopping } from "./hopping.ts";
import { sortKey } from "./keys.ts";
import { Layout, rowsIn } from "./layout.ts";
import { pick } from "./select.ts";
import { borrow } from "./shelf.ts";
import { byNumber } from "./sort.ts";

/** Rows grouped into cells. A cell is one group's rows in one pane: a slice of time that no window's edge cuts. */
export interface Cells extends Groups {
  /** The cells that have rows, by group and then by time. The rest of these are in that order too. */
  readonly occupied: Int32Array;
  readonly firstRows: Int32Array;
  /** When each one's pane begins, as `elapsed` counts. */
  readonly times: Float64Array;
  /** The position after each group's last cell. */
  readonly ends: Int32Array;
}

export function cellsOf(groups: Groups, time: Vector, hopping: Hopping, paneWidth: number): Cells {
  const times = time.values as Float64Array;
  const [first, last] = extentOf(times).map((time) => paneOf(time, hopping, paneWidth));
  const span = last - first + 1;
  return groups.count * span <= times.length
    ? gridCells(groups, times, hopping, paneWidth, first, span)
    : scatteredCells(groups, times, hopping, paneWidth);
}

function paneOf(time: number, hopping: Hopping, paneWidth: number): number {
  return Math.floor(elapsed(hopping, time) / paneWidth);
}

/** Every group has a cell for each of `span` panes, so a cell's number is computed, and the numbers are in order. */
function gridCells(
  groups: Groups,
  rowTimes: Float64Array,
  hopping: Hopping,
  paneWidth: number,
  firstPane: number,
  span: number,
): Cells {
  const count = groups.count * span;
  const firstRows = new Int32Array(count).fill(-1);
  const ids = numberRows(groups.ids, rowTimes, hopping, paneWidth, firstPane, span, firstRows);
  const cells = new Int32Array(count);
  const times = new Float64Array(count);
  const ends = new Int32Array(groups.count);
  let size = 0;
  for (let group = 0, cell = 0; group < groups.count; ends[group++] = size) {
    for (let pane = 0; pane < span; pane++, cell++) {
      if (firstRows[cell] < 0) continue;
      cells[size] = cell;
      firstRows[size] = firstRows[cell];
      times[size++] = (firstPane + pane) * paneWidth;
    }
  }
  return {
    ids,
    count,
    occupied: cells.subarray(0, size),
    firstRows: firstRows.subarray(0, size),
    times: times.subarray(0, size),
    ends,
  };
}

/** Goes backwards, so that the row last noted for a cell is its first. */
function numberRows(
  groupIds: Int32Array,
  times: Float64Array,
  hopping: Hopping,
  paneWidth: number,
  firstPane: number,
  span: number,
  firstRows: Int32Array,
): Int32Array {
  const ids = borrow(Int32Array, times.length);
  for (let row = times.length - 1, width = +paneWidth, origin = +firstPane, step = span | 0; row >= 0; row--) {
    const id = (Math.imul(groupIds[row], step) + ((paneOf(times[row], hopping, width) - origin) | 0)) | 0;
    ids[row] = id;
    firstRows[id] = row;
  }
  return ids;
}

/** Where most of a grid would be empty, cells are found by hashing, and then sorted. */
function scatteredCells(groups: Groups, rowTimes: Float64Array, hopping: Hopping, paneWidth: number): Cells {
  const panes = new Float64Array(rowTimes.length);
  for (let row = 0; row < panes.length; row++) panes[row] = paneOf(rowTimes[row], hopping, paneWidth);
  const cells = groupPairs(groups, groupNumbers(vector(panes)));
  const found = occupied(cells);
  const times = pick(panes, found.firstRows);
  for (let cell = 0; cell < times.length; cell++) times[cell] *= paneWidth;
  const cellGroups = { ids: pick(groups.ids, found.firstRows), count: groups.count };
  const layout = new Layout(cellGroups, [sortKey(vector(times), 1, true)], byNumber);
  const order = rowsIn(layout);
  return {
    ...cells,
    occupied: pick(found.ids, order),
    firstRows: pick(found.firstRows, order),
    times: pick(times, order),
    ends: layout.ends,
  };
}
