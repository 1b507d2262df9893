import type { Statement } from "estree";
import type { Accumulator } from "../../ir/aggregate.ts";
import type { State } from "../accumulate.ts";
import type { Block } from "../expression.ts";
import type { Partition } from "./partition.ts";
import type { Segment } from "./segment.ts";

/** A way to know the accumulators' states over a frame as it moves. */
export type FrameAlgorithm = (
  accumulators: readonly Accumulator[],
  segments: readonly Segment[],
  partition: Partition,
) => Tracker;

/** For each current row, rows first enter the segments, then others leave, and then `settle` runs. */
export interface Tracker {
  enter?(row: Block, part: number): void;
  leave?(row: Block, part: number): void;
  readonly settle?: readonly Statement[];
  /** One for each accumulator. */
  readonly states: readonly State[];
}

/** A state that lasts from row to row, and starts empty. */
export function lastingState(partition: Partition, { slots }: Accumulator): State {
  return slots.map((slot) => partition.variable(slot.name, slot.storage, slot.empty));
}
