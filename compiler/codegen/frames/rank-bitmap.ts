import { RankBitmap } from "../../../runtime/aggregate/rank-bitmap.ts";
import { js, statements } from "../../estree/template.ts";
import type { Column } from "../../ir/expr.ts";
import { withoutRetype } from "../../ir/walk.ts";
import type { FrameAlgorithm } from "./algorithm.ts";
import { END } from "./partition.ts";

/** For the sorted values of a narrow ROWS frame, where the rows to come can be seen: rank them all ahead of time. */
export const rankBitmap: FrameAlgorithm = (accumulators, [{ from, to, width }], partition) => {
  const bitmaps = accumulators.map(({ args: [arg] }) =>
    partition.overColumn(
      withoutRetype(arg) as Column,
      (vector) => js`new ${RankBitmap}(${vector}, ${width as number})`,
    ),
  );
  return {
    settle: bitmaps.flatMap((bitmap) => statements`${bitmap}.moveTo(${from.position()}, ${to.position()}, ${END});`),
    states: bitmaps.map((bitmap) => [bitmap]),
  };
};
