import type { Vector } from "../vector.ts";
import type { Groups } from "./group.ts";

/** A sort key whose values are all numbers. Other values are replaced by their ranks first. */
export interface Key {
  readonly values: Uint8Array | Int32Array | Float64Array;
  readonly valid: Uint8Array | undefined;
  /** -1 for descending. */
  readonly sign: number;
  readonly nullsFirst: boolean;
}

export function sortKey({ values, valid }: Vector, sign: number, nullsFirst: boolean): Key {
  return { values: values as Key["values"], valid, sign, nullsFirst };
}

/** Negative when row `a` comes before row `b`, and 0 when they tie. */
export function compareRows({ values, valid, sign, nullsFirst }: Key, a: number, b: number): number {
  if (valid && !(valid[a] && valid[b])) return (+!valid[b] - +!valid[a]) * (nullsFirst ? 1 : -1);
  const x = values[a];
  const y = values[b];
  return sign * (x < y ? -1 : x > y ? 1 : +(x !== x) - +(y !== y));
}

/** Whether each group's rows are in order already, as those of a log or a feed are. A NaN may count against it. */
export function inOrder(groups: Groups, keys: readonly Key[]): boolean {
  if (keys.length === 0) return true;
  if (!keys[0].valid) {
    if (keys.length === 1) return numbersInOrder(groups, keys);
    if (alwaysRises(keys[0])) return true;
  }
  const { ids, count } = groups;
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

/** As `inOrder`, for one key that is never NULL. A NaN counts as out of order. */
export function numbersInOrder({ ids, count }: Groups, [{ values, sign }]: readonly Key[]): boolean {
  if (sign > 0 && neverFalls(values)) return true;
  const previous = new Float64Array(count).fill(-Infinity);
  for (let row = 0; row < ids.length; row++) {
    const value = sign * values[row];
    if (!(previous[ids[row]] <= value)) return false;
    previous[ids[row]] = value;
  }
  return true;
}

function alwaysRises({ values, sign }: Key): boolean {
  for (let row = 1; row < values.length; row++) if (!(sign * values[row - 1] < sign * values[row])) return false;
  return true;
}

/** Four values a turn, as in `pick`. NaN counts as a fall. */
export function neverFalls(values: Key["values"]): boolean {
  let i = 0;
  for (; i < values.length - 4; i += 4) {
    const rises = values[i] <= values[i + 1] && values[i + 1] <= values[i + 2];
    if (!(rises && values[i + 2] <= values[i + 3] && values[i + 3] <= values[i + 4])) return false;
  }
  for (; i < values.length - 1; i++) if (!(values[i] <= values[i + 1])) return false;
  return true;
}
