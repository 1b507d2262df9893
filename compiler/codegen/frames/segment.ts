import type { Expression, Statement } from "estree";
import { literal, when } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Block } from "../expression.ts";
import { CURRENT, type Partition, shifted } from "./partition.ts";

/** One end of a segment. It never moves back. */
export interface Edge {
  position(): Expression;
  /** Set when just one row crosses it for each current row: the one this far from the current one, at most 0. */
  readonly crossing?: number;
}

/** The rows from one edge up to another, which is never before it. A frame is one segment, or with EXCLUDE several. */
export interface Segment {
  readonly from: Edge;
  readonly to: Edge;
  /** The most rows that it holds, where the frame says. */
  readonly width?: number;
}

/** Visits the rows that `edge` has passed since the previous current row. */
export function crossed(partition: Partition, edge: Edge, hint: string, visit: (row: Block) => void): Statement[] {
  const { crossing } = edge;
  const position = crossing === undefined ? partition.pointer(hint) : shifted(crossing);
  const row = partition.row(position);
  visit(row);
  if (crossing === undefined)
    return statements`for (; ${position} < ${edge.position()}; ${position}++) { ${row.body}; }`;
  partition.retain(position);
  return when(position === CURRENT ? literal(true) : js`${position} >= ${partition.first}`, row.body);
}
