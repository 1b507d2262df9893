import { contribute } from "../accumulate.ts";
import type { FrameAlgorithm } from "./algorithm.ts";
import { forward } from "./forward.ts";

/** For accumulators with an exact inverse: take each row out again as it leaves. */
export const subtract: FrameAlgorithm = (accumulators, segments, partition) => {
  const adding = forward(accumulators, segments, partition);
  return {
    ...adding,
    leave(row, part) {
      for (const [i, accumulator] of accumulators.entries()) {
        contribute(row, accumulator, part, (leaving) => {
          if (!accumulator.remove) throw new Error(`${accumulator.name} cannot remove a row`);
          return accumulator.remove(adding.states[i], leaving);
        });
      }
    },
  };
};
