import { js, statements } from "../../estree/template.ts";
import type { FrameAlgorithm } from "./algorithm.ts";

/** A count that no row can be missing from is the distance between the frame's edges. */
export const frameSize: FrameAlgorithm = (accumulators, segments, partition) => {
  const size = partition.names.fresh("size");
  const sizes = segments.map(({ from, to }) => js`${to.position()} - ${from.position()}`);
  return {
    settle: statements`const ${size} = ${sizes.reduce((sum, next) => js`${sum} + ${next}`)};`,
    states: accumulators.map(() => [size]),
  };
};
