import type { Statement } from "estree";
import type { Accumulator } from "../../ir/aggregate.ts";
import type { Algorithm } from "../../ir/plan.ts";
import type { State } from "../accumulate.ts";
import type { FrameAlgorithm, Tracker } from "./algorithm.ts";
import { backward } from "./backward.ts";
import { forward } from "./forward.ts";
import { frameSize } from "./frame-size.ts";
import type { Partition } from "./partition.ts";
import { rankBitmap } from "./rank-bitmap.ts";
import { crossed, type Segment } from "./segment.ts";
import { subtract } from "./subtract.ts";
import { twoStacks } from "./two-stacks.ts";

const ALGORITHMS: Record<Algorithm, FrameAlgorithm> = {
  "frame size": frameSize,
  once: forward,
  forward,
  backward,
  subtract,
  "two stacks": twoStacks,
  "rank bitmap": rankBitmap,
};

/** Moves every accumulator on to the current row's frame. They share the loops over entering and leaving rows. */
export function track(
  algorithms: ReadonlyMap<Accumulator, Algorithm>,
  segments: readonly Segment[],
  partition: Partition,
): [code: Statement[], stateOf: (accumulator: Accumulator) => State] {
  const states = new Map<Accumulator, State>();
  const trackers = [...new Set(algorithms.values())].map((algorithm): Tracker => {
    const accumulators = [...algorithms.keys()].filter((accumulator) => algorithms.get(accumulator) === algorithm);
    const tracker = ALGORITHMS[algorithm](accumulators, segments, partition);
    for (const [i, accumulator] of accumulators.entries()) states.set(accumulator, tracker.states[i]);
    return tracker;
  });

  function crossings(event: "enter" | "leave"): Statement[] {
    if (!trackers.some((tracker) => tracker[event])) return [];
    return segments.flatMap(({ from, to }, part) =>
      crossed(partition, event === "enter" ? to : from, event === "enter" ? "entered" : "left", (row) => {
        for (const tracker of trackers) tracker[event]?.(row, part);
      }),
    );
  }

  const code = [...crossings("enter"), ...crossings("leave"), ...trackers.flatMap((tracker) => tracker.settle ?? [])];
  return [code, (accumulator) => states.get(accumulator) as State];
}
