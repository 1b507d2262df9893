import type { Groups } from "./group.ts";
import type { Key } from "./keys.ts";
import { rowNumbers } from "./select.ts";

/**
 * The rows whose key is among the first `count` of their group, ties included, in input order. With `dense`, equal
 * keys count once. It may keep more rows than that, but always all those up to some place in each group's order.
 */
export function topRows({ ids, count: groups }: Groups, key: Key, count: number, dense: boolean): Int32Array {
  const { length } = ids;
  if (groups * count > length) return rowNumbers(length);

  const best = new Float64Array(groups * count).fill(Infinity);
  const cutoffs = new Float64Array(groups).fill(Infinity);
  const rows = new Int32Array(length);
  let size = 0;
  for (let row = nextCandidate(0, ids, key, cutoffs); row < length; row = nextCandidate(row + 1, ids, key, cutoffs)) {
    const id = ids[row];
    const value = scoreOf(key, row);
    if (value > cutoffs[id]) continue;
    rows[size++] = row;
    const first = id * count;
    const last = first + count - 1;
    let at = last;
    while (at > first && best[at - 1] > value) at--;
    if (dense && at > first && best[at - 1] === value) continue;
    for (let i = last; i > at; i--) best[i] = best[i - 1];
    best[at] = value;
    cutoffs[id] = best[last];
  }

  let kept = 0;
  for (let i = 0; i < size; i++) if (scoreOf(key, rows[i]) <= cutoffs[ids[rows[i]]]) rows[kept++] = rows[i];
  return rows.slice(0, kept);
}

/** Skips rows that are plainly past their group's cutoff, which nearly all are. */
function nextCandidate(from: number, ids: Int32Array, { values, valid, sign }: Key, cutoffs: Float64Array): number {
  let row = from | 0;
  const direction = +sign;
  while (row < ids.length && direction * values[row] > cutoffs[ids[row]] && valid?.[row] !== 0) row++;
  return row;
}

/** A number that never falls as the order goes on. NULL and NaN tie with an infinity, which only keeps more rows. */
function scoreOf({ values, valid, sign, nullsFirst }: Key, row: number): number {
  if (valid?.[row] === 0) return nullsFirst ? -Infinity : Infinity;
  const value = values[row];
  return sign * (value === value ? value : Infinity);
}
