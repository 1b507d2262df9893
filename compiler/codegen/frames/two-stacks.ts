import type { Statement } from "estree";
import { commented } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import { assignState, copyState, emptyState, mergeState, type State } from "../accumulate.ts";
import type { FrameAlgorithm } from "./algorithm.ts";
import { forward } from "./forward.ts";
import { Suffixes } from "./suffixes.ts";

/**
 * For anything that merges. A pivot cuts the frame in two: the states before it are suffixes, computed ahead, and the
 * one after it only grows. When the frame's start reaches the pivot, the pivot jumps to its end. So a row is added
 * twice and never subtracted, and a huge value or a NaN leaves no trace once it has left. Over frames of a fixed
 * size, this is van Herk's sliding minimum and maximum.
 */
export const twoStacks: FrameAlgorithm = (accumulators, segments, partition) => {
  const backs = segments.map(() => forward(accumulators, segments, partition));
  const settle: Statement[] = [];
  const totals: State[] = [];

  segments.forEach((segment, part) => {
    const [from, to] = [segment.from.position(), segment.to.position()];
    const back = backs[part].states;
    const pivot = partition.variable("pivot", partition.positions, partition.first);
    const front = new Suffixes(accumulators, partition, segment.width);
    settle.push(
      ...statements`
      if (${from} >= ${pivot}) {
        ${commented("The rows before the pivot have all left", front.fill(from, to))};
        ${pivot} = ${to};
        ${accumulators.flatMap((accumulator, i) => assignState(back[i], emptyState(accumulator)))};
      }`,
    );
    accumulators.forEach((accumulator, i) => {
      const [state, declaration] = copyState(partition.names, accumulator, front.over(i, js`${pivot} - ${from}`));
      settle.push(...declaration, ...mergeState(accumulator, state, back[i]));
      if (part === 0) totals.push(state);
      else settle.push(...mergeState(accumulator, totals[i], state));
    });
  });

  return { enter: (row, part) => backs[part].enter?.(row, part), settle, states: totals };
};
