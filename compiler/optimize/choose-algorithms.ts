import type { Accumulator } from "../ir/aggregate.ts";
import { type Algorithm, callsOf, type Ordering } from "../ir/plan.ts";
import { reachOf } from "../ir/reach.ts";
import { evicts, type Frame, isWholePartition } from "../ir/window.ts";
import { eachOrdering, type Pass } from "./pass.ts";
import { loopOf } from "./plan-windows.ts";

/** Picks the cheapest way to keep each accumulator over its frame, and to visit the rows of each ordering. */
export const chooseAlgorithms: Pass = (program) =>
  eachOrdering(program, (ordering) => ({
    ...ordering,
    loops: ordering.loops.map((loop) => loopOf(loop.calls, algorithmFor)),
    strategy: strategyFor(ordering),
  }));

function algorithmFor(accumulator: Accumulator, frame: Frame): Algorithm {
  if (isWholePartition(frame)) return "once";
  if (accumulator.countsRows && accumulator.guards.length === 0) return "frame size";
  if (!evicts(frame)) return "forward";
  if (accumulator.remove) return "subtract";
  return frame.end.kind === "unbounded" && frame.exclude === "no others" ? "backward" : "two stacks";
}

function strategyFor(ordering: Ordering): Ordering["strategy"] {
  const unordered = ordering.orderBy.length === 0;
  if (unordered && ordering.loops.every(({ frame }) => frame && isWholePartition(frame))) return "group";
  return callsOf(ordering).every((call) => typeof reachOf(call) === "number") ? "one pass" : "sort";
}
