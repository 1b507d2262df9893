import { type Frame, type Navigation, offsetOf, type WindowCall } from "./window.ts";

/**
 * The rows that a call reads: no more than so many before the current one, any number before it ("behind"), those
 * and its later peers, some after those, or the whole partition.
 */
export type Reach = Navigation["reach"] | "behind" | "peers";

export function reachOf({ function: fn, orderBy }: WindowCall): Reach {
  if (fn.kind === "navigation") return fn.reach;
  const reach = frameReach(fn.frame);
  const needsPeers = fn.frame.unit !== "rows" || fn.frame.exclude === "group" || fn.frame.exclude === "ties";
  return orderBy.length === 0 && needsPeers ? "partition" : reach;
}

function frameReach(frame: Frame): Reach {
  const { unit, start, end } = frame;
  if (end.kind === "unbounded") return "partition";
  if ([start, end].some((bound) => (bound.kind === "range" ? bound.ahead : (offsetOf(bound) ?? 0) > 0))) return "ahead";
  if (unit !== "rows") return "peers";
  const [first, last] = [offsetOf(start), offsetOf(end) as number];
  if (frame.exclude !== "no others" || (first !== undefined && first > last)) return "behind";
  // A moving frame also reads the row that has just left it.
  return first === undefined ? -last : 1 - first;
}

/** Whether a row's value is known as soon as the row itself is. */
export function looksOnlyBack(call: WindowCall): boolean {
  const reach = reachOf(call);
  return typeof reach === "number" || reach === "behind";
}
