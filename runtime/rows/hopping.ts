import { fromMicros, toMicros } from "../time/micros.ts";
import { type Vector, vector } from "../vector.ts";
import { checkRowCount } from "./count.ts";

/** Time windows: number `k` begins at `offset + k * slide`. */
export interface Hopping {
  readonly width: number;
  readonly slide: number;
  readonly offset: number;
  /** Whether those three are in microseconds. Milliseconds are exact over more years, so they are used if they can be. */
  readonly inMicros: boolean;
}

/** The time since window 0 began, in the windows' unit. */
export function elapsed({ offset, inMicros }: Hopping, time: number): number {
  return (inMicros ? Number(toMicros(time)) : Math.floor(time)) - offset;
}

export function timeAfter({ offset, inMicros }: Hopping, elapsed: number): number {
  return inMicros ? fromMicros(elapsed + offset) : elapsed + offset;
}

export function firstWindow({ width, slide }: Hopping, elapsed: number): number {
  return Math.floor((elapsed - width) / slide) + 1;
}

export function lastWindow({ slide }: Hopping, elapsed: number): number {
  return Math.floor(elapsed / slide);
}

/** Rows with the bounds of a window each. */
export interface Windowed {
  readonly rows: Int32Array;
  readonly start: Vector;
  readonly end: Vector;
}

/** Each row that has a time, once for every window that holds it. */
export function timeWindows({ values, valid }: Vector, hopping: Hopping): Windowed {
  const { width, slide } = hopping;
  const capacity = checkRowCount(values.length * Math.ceil(width / slide), "window()");
  const rows = new Int32Array(capacity);
  const starts = new Float64Array(capacity);
  const ends = new Float64Array(capacity);
  let size = 0;
  for (let row = 0; row < values.length; row++) {
    if (valid?.[row] === 0) continue;
    const time = elapsed(hopping, values[row] as number);
    for (let start = firstWindow(hopping, time) * slide; start <= time && size < capacity; start += slide) {
      starts[size] = timeAfter(hopping, start);
      ends[size] = timeAfter(hopping, start + width);
      rows[size++] = row;
    }
  }
  return { rows: rows.subarray(0, size), start: vector(starts.subarray(0, size)), end: vector(ends.subarray(0, size)) };
}
