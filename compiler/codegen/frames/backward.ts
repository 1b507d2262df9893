import { js, statements } from "../../estree/template.ts";
import { copyState } from "../accumulate.ts";
import type { FrameAlgorithm } from "./algorithm.ts";
import { CURRENT, END } from "./partition.ts";
import { Suffixes } from "./suffixes.ts";

/** For frames that only shrink: accumulate from the end of the partition, once, and look each answer up. */
export const backward: FrameAlgorithm = (accumulators, [{ from }], partition) => {
  const suffixes = new Suffixes(accumulators, partition);
  const copies = accumulators.map((accumulator, i) =>
    copyState(partition.names, accumulator, suffixes.over(i, js`${END} - ${from.position()}`)),
  );
  return {
    settle: statements`
      if (${CURRENT} === ${partition.first}) { ${suffixes.fill(from.position(), END)}; }
      ${copies.flatMap(([, declaration]) => declaration)};`,
    states: copies.map(([state]) => state),
  };
};
