import type { Place } from "./navigations.ts";
import { type Bound, type Frame, type Row, read, type SortKey, typeOf } from "./query.ts";
import { compareInOrder, DAY, decimalOf, type Value } from "./values.ts";

const DEFAULT_FRAME: Frame = { unit: "RANGE", start: "unbounded", end: "current" };

/** The rows of the frame, found by asking of each row whether it belongs. */
export function frameOf({ rows, peers, at }: Place, orderBy: readonly SortKey[], frame = DEFAULT_FRAME): Row[] {
  /** Gives a negative number for a row that comes before the bound, and a positive one for a row after it. */
  function sideOf(bound: Bound): (i: number) => number {
    if (bound === "unbounded") return () => 0;
    const offset = bound === "current" ? 0 : bound;
    if (frame.unit === "ROWS") return (i) => i - at - offset;
    if (frame.unit === "GROUPS" || bound === "current") return (i) => peers[i] - peers[at] - offset;
    const [key] = orderBy;
    const limit = shift(read(rows[at], key.operand), typeOf(key.operand), key.descending ? -offset : offset, frame);
    return (i) => compareInOrder(read(rows[i], key.operand), limit, key);
  }

  function isExcluded(i: number): boolean {
    if (i === at) return frame.exclude === "CURRENT ROW" || frame.exclude === "GROUP";
    return peers[i] === peers[at] && (frame.exclude === "GROUP" || frame.exclude === "TIES");
  }

  const [start, end] = [sideOf(frame.start), sideOf(frame.end)];
  return rows.filter((_, i) => start(i) >= 0 && end(i) <= 0 && !isExcluded(i));
}

function shift(key: Value, type: string, offset: number, { interval }: Frame): Value {
  if (key === null) return null;
  if (typeof key === "bigint") return key + BigInt(offset * 10 ** (decimalOf(type)?.scale ?? 0));
  if (interval === "MONTH") return addMonths(new Date(key as number), offset);
  return (key as number) + offset * (interval === "SECOND" ? 1000 : interval === "DAY" || type === "DATE" ? DAY : 1);
}

function addMonths(date: Date, months: number): number {
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0));
}
