import type { Groups } from "./group.ts";
import type { Key } from "./keys.ts";
import { rowNumbers } from "./select.ts";
import { borrow, giveBack } from "./shelf.ts";

// Where keys rise with the input, as times do, each row would beat all before it. So the input is cut into blocks that
// are visited in a scattered order, by a stride near the golden section.
const STRIDE = 37;

/** The best scores so far: `count` for each group, in order. A group's cutoff is the last of its own. */
interface Leaders {
  readonly count: number;
  readonly dense: boolean;
  readonly scores: Float64Array;
  readonly cutoffs: Float64Array;
}

/**
 * The rows whose key is among the first `count` of their group, ties included, in input order. With `dense`, equal
 * keys count once. It may keep more rows than that, but always all those up to some place in each group's order.
 */
export function topRows({ ids, count: groups }: Groups, key: Key, count: number, dense: boolean): Int32Array {
  const { length } = ids;
  if (groups * count > length) return rowNumbers(length);

  const cutoffs = new Float64Array(groups).fill(Infinity);
  const leaders = { count, dense, scores: new Float64Array(groups * count).fill(Infinity), cutoffs };
  const rows = borrow(Int32Array, length);
  // A block has a fixed cost, which would show on a short input.
  const blocks = length < 16384 ? 8 : 64;
  const startOf = (block: number): number => Math.floor((block * length) / blocks);
  const ends = new Array<number>(blocks);
  for (let turn = 1; turn <= blocks; turn++) {
    const block = (turn * STRIDE) % blocks;
    ends[block] = listCandidates(startOf(block), startOf(block + 1), ids, key, leaders, rows);
  }

  let size = 0;
  for (let block = 0; block < blocks; block++) {
    for (let i = startOf(block); i < ends[block]; i++) {
      if (scoreOf(key, rows[i]) <= cutoffs[ids[rows[i]]]) rows[size++] = rows[i];
    }
  }
  const kept = rows.slice(0, size);
  giveBack(rows);
  return kept;
}

/** Lists the block's rows that get among the leaders in `rows`, from index `from` on. Returns where the list ends. */
function listCandidates(
  from: number,
  to: number,
  ids: Int32Array,
  key: Key,
  leaders: Leaders,
  rows: Int32Array,
): number {
  let size = from;
  for (let row = from; row < to; row++) {
    row = skipLosers(row, to, ids, key, leaders.cutoffs);
    const score = scoreOf(key, row);
    if (score > leaders.cutoffs[ids[row]]) continue;
    rows[size++] = row;
    admit(leaders, ids[row], score);
  }
  return size;
}

/** Passes rows that are plainly past their group's cutoff, as nearly all are, four a turn. It stops before `to`. */
function skipLosers(from: number, to: number, ids: Int32Array, key: Key, cutoffs: Float64Array): number {
  const { values, valid } = key;
  const sign = +key.sign;
  const end = (to - 4) | 0;
  let row = from | 0;
  for (; row < end; row += 4) {
    if (!(sign * values[row] > cutoffs[ids[row]]) || valid?.[row] === 0) return row;
    if (!(sign * values[row + 1] > cutoffs[ids[row + 1]]) || valid?.[row + 1] === 0) return row + 1;
    if (!(sign * values[row + 2] > cutoffs[ids[row + 2]]) || valid?.[row + 2] === 0) return row + 2;
    if (!(sign * values[row + 3] > cutoffs[ids[row + 3]]) || valid?.[row + 3] === 0) return row + 3;
  }
  return row;
}

function admit({ count, dense, scores, cutoffs }: Leaders, id: number, score: number): void {
  const first = id * count;
  const last = first + count - 1;
  let at = last;
  while (at > first && scores[at - 1] > score) at--;
  if (dense && at > first && scores[at - 1] === score) return;
  for (let i = last; i > at; i--) scores[i] = scores[i - 1];
  scores[at] = score;
  cutoffs[id] = scores[last];
}

/** A number that never falls as the order goes on. NULL and NaN tie with an infinity, which only keeps more rows. */
function scoreOf({ values, valid, sign, nullsFirst }: Key, row: number): number {
  if (valid?.[row] === 0) return nullsFirst ? -Infinity : Infinity;
  const value = values[row];
  return sign * (value === value ? value : Infinity);
}
