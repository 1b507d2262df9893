import { type Vector, vector } from "../vector.ts";
import { arrange } from "./arrange.ts";
import type { Groups } from "./group.ts";
import type { Windowed } from "./hopping.ts";
import { sortKey } from "./keys.ts";
import { pick, rowNumbers } from "./select.ts";

/** Whether a row takes part in a session. Those with no time, or with a gap that is not positive, do not. */
export function opensSession(time: Vector, expiry: Vector, row: number): boolean {
  const isKnown = time.valid?.[row] !== 0 && expiry.valid?.[row] !== 0;
  return isKnown && (time.values[row] as number) < (expiry.values[row] as number);
}

/** The rows that are in a session, in input order, with its bounds. */
export function sessions(groups: Groups, time: Vector, expiry: Vector): Windowed {
  const rows = rowNumbers(groups.ids.length).filter((row) => opensSession(time, expiry, row));
  const times = pick(time.values as Float64Array, rows);
  const expiries = pick(expiry.values as Float64Array, rows);
  const { order, ends } = arrange({ ...groups, ids: pick(groups.ids, rows) }, [sortKey(vector(times), 1, true)]);
  const starts = new Float64Array(rows.length);
  const finishes = new Float64Array(rows.length);
  let first = 0;
  for (const end of ends) {
    while (first < end) {
      const start = times[order[first]];
      let finish = start;
      let next = first;
      // A row that falls exactly on the end still joins.
      for (; next < end && times[order[next]] <= finish; next++) finish = Math.max(finish, expiries[order[next]]);
      for (; first < next; first++) {
        starts[order[first]] = start;
        finishes[order[first]] = finish;
      }
    }
  }
  return { rows, start: vector(starts), end: vector(finishes) };
}
