import { contribute } from "../accumulate.ts";
import { type FrameAlgorithm, lastingState } from "./algorithm.ts";

/** For frames that only grow: add each row as it enters. */
export const forward: FrameAlgorithm = (accumulators, _segments, partition) => {
  const states = accumulators.map((accumulator) => lastingState(partition, accumulator));
  return {
    states,
    enter(row, part) {
      for (const [i, accumulator] of accumulators.entries()) {
        contribute(row, accumulator, part, (entering) => accumulator.add(states[i], entering));
      }
    },
  };
};
