import type { Vector } from "../vector.ts";
import type { Groups } from "./group.ts";

/** A sort key whose values are all numbers. Other values are replaced by their ranks first. */
export interface Key extends Vector {
  readonly values: Uint8Array | Int32Array | Float64Array;
  /** -1 for descending. */
  readonly sign: number;
  readonly nullsFirst: boolean;
}

export function sortKey({ values, valid }: Vector, sign: number, nullsFirst: boolean): Key {
  return { values: values as Key["values"], valid, dictionary: undefined, sign, nullsFirst };
}

/** Negative when row `a` comes before row `b`, and 0 when they tie. */
export function compareRows({ values, valid, sign, nullsFirst }: Key, a: number, b: number): number {
  if (valid && !(valid[a] && valid[b])) return (+!valid[b] - +!valid[a]) * (nullsFirst ? 1 : -1);
  const x = values[a];
  const y = values[b];
  return sign * (x < y ? -1 : x > y ? 1 : +(x !== x) - +(y !== y));
}

/** Whether each group's rows are in order already, as those of a log or a feed are. */
export function inOrder({ ids, count }: Groups, keys: readonly Key[]): boolean {
  if (keys.length === 0 || risesThroughout(keys)) return true;
  const previous = new Int32Array(count).fill(-1);
  for (let row = 0; row < ids.length; row++) {
    const before = previous[ids[row]];
    previous[ids[row]] = row;
    let order = before < 0 ? -1 : 0;
    for (let level = 0; order === 0 && level < keys.length; level++) order = compareRows(keys[level], before, row);
    if (order > 0) return false;
  }
  return true;
}

function risesThroughout(keys: readonly Key[]): boolean {
  const { values, valid, sign } = keys[0];
  if (valid || sign < 0) return false;
  for (let row = 1; row < values.length; row++) {
    if (!(values[row - 1] < values[row] || (keys.length === 1 && values[row - 1] === values[row]))) return false;
  }
  return true;
}
