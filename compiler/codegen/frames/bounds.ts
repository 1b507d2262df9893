import type { Expression, Statement } from "estree";
import { js, statements } from "../../estree/template.ts";
import { type Bound, type Frame, offsetOf, type SortKey, widthOf } from "../../ir/window.ts";
import { CURRENT, END, lazy, type Partition, shifted } from "./partition.ts";
import { Peers } from "./peers.ts";
import { rangeEdge } from "./range.ts";
import type { Edge, Segment } from "./segment.ts";

/** The current row's frame. What finds its edges is appended to `code`. */
export function segmentsOf(
  frame: Frame,
  orderBy: readonly SortKey[],
  partition: Partition,
  code: Statement[],
): Segment[] {
  const peers = new Peers(partition, orderBy, code);

  function named(hint: string, value: () => Expression): Edge["position"] {
    return lazy(() => {
      const computed = value();
      if (computed.type === "Identifier" || computed.type === "Literal") return computed;
      const name = partition.names.fresh(hint);
      code.push(...statements`const ${name} = ${computed};`);
      return name;
    });
  }

  /** The position of the frame's first row, or the one after its last. */
  function locate(bound: Bound, side: "start" | "end"): Expression {
    if (bound.kind === "unbounded") return side === "start" ? partition.first : END;
    if (bound.kind === "range") return rangeEdge(partition, orderBy[0], bound, side, code);
    const offset = (offsetOf(bound) as number) + (side === "end" ? 1 : 0);
    if (frame.unit === "rows") return rowsEdge(partition, offset, side, code);
    if (bound.kind === "offset") return peers.groupStart(offset, { waits: side === "end" && offset > 0 });
    if (side === "end") return peers.end();
    partition.retain(peers.start());
    return peers.start();
  }

  const [start, end] = [locate(frame.start, "start"), locate(frame.end, "end")];
  const from = named("from", () => start);
  const to = named("to", () => (mayBeBackwards(frame) ? js`Math.max(${from()}, ${end})` : end));
  if (frame.exclude === "no others") {
    const [leaves, enters] = crossingsOf(frame);
    return [
      { from: { position: from, crossing: leaves }, to: { position: to, crossing: enters }, width: widthOf(frame) },
    ];
  }

  const cut = (at: Expression): Edge => ({
    position: named("cut", () => js`Math.min(Math.max(${at}, ${from()}), ${to()})`),
  });
  const own = { from: cut(CURRENT), to: cut(shifted(1)) };
  const gap = frame.exclude === "current row" ? own : { from: cut(peers.start()), to: cut(peers.knownEnd()) };
  const [before, after] = [
    { from: { position: from }, to: gap.from },
    { from: gap.to, to: { position: to } },
  ];
  return frame.exclude === "ties" ? [before, own, after] : [before, after];
}

function rowsEdge(partition: Partition, offset: number, side: "start" | "end", code: Statement[]): Expression {
  const position = shifted(offset);
  if (side === "start") partition.retain(position);
  if (offset < 0) return js`Math.max(${position}, ${partition.first})`;
  if (offset <= 1) return position;
  if (side === "end") code.push(...partition.wait(js`${position} > ${END}`));
  return js`Math.min(${position}, ${END})`;
}

function mayBeBackwards({ start, end }: Frame): boolean {
  if (start.kind === "unbounded" || end.kind === "unbounded") return false;
  const [first, last] = [offsetOf(start), offsetOf(end)];
  return first === undefined || last === undefined || first > last;
}

/** In a ROWS frame, an edge at or behind the current row passes exactly one row at each step. */
function crossingsOf(frame: Frame): [leaves: number | undefined, enters: number | undefined] {
  if (frame.unit !== "rows" || mayBeBackwards(frame)) return [undefined, undefined];
  const [first = 1, last = 1] = [offsetOf(frame.start), offsetOf(frame.end)];
  return [first <= 0 ? first - 1 : undefined, last <= 0 ? last : undefined];
}
