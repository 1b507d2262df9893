import type { Expression, Statement } from "estree";
import type { Span } from "../diagnostics/error.ts";
import type { Aggregate, Operand } from "./aggregate.ts";
import type { Column, Expr } from "./expr.ts";
import type { Type } from "./types.ts";

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export type Bound =
  | { readonly kind: "unbounded" }
  | { readonly kind: "current" }
  /** In ROWS and GROUPS frames; negative for PRECEDING. */
  | { readonly kind: "offset"; readonly offset: number }
  | RangeBound;

/** An offset in a RANGE frame. */
export interface RangeBound {
  readonly kind: "range";
  /** Stands for the current row's sort key, where that is not NULL. No operator defines it. */
  readonly key: Column;
  /** The last key inside the frame, from `key` and constants, with DESC allowed for. It compares with keys as it is. */
  readonly limit: Expr;
  /** Whether the limit comes later in the window's order than the key. */
  readonly ahead: boolean;
  /** As `explain` shows it: "INTERVAL '1' HOUR PRECEDING". */
  readonly text: string;
}

export interface Frame {
  readonly unit: "rows" | "range" | "groups";
  readonly start: Bound;
  readonly end: Bound;
  readonly exclude: "no others" | "current row" | "group" | "ties";
}

/** What a ranking or offset function can ask about the row that it is computing. Positions count from 0. */
export interface Cursor {
  readonly position: Expression;
  /** The number of rows in the partition. */
  size(): Expression;
  /** The position of the row's first peer. */
  peersStart(): Expression;
  /** The position after the row's last peer. */
  peersEnd(): Expression;
  /** The number of peer groups before the row's own. */
  peerGroup(): Expression;
  /** Runs `use` on an argument `offset` rows from this one, or `otherwise` where there is no such row. */
  argument(index: number, offset: number, use: Use, otherwise: readonly Statement[]): Statement[];
  /** As `argument`, but counting only the rows where it is not NULL. `offset` is not 0. */
  nonNullArgument(index: number, offset: number, use: Use, otherwise: readonly Statement[]): Statement[];
}

export type Use = (operand: Operand) => Statement[];

/** A call of a ranking or offset function: one that reads positions, where an aggregate reads a frame. */
export interface Navigation {
  readonly kind: "navigation";
  /** Two with the same name, type and arguments give the same value. */
  readonly name: string;
  readonly type: Type;
  readonly nullable: boolean;
  readonly args: readonly Expr[];
  /** How it is computed, for `explain`. */
  readonly method: string;
  /** Set on functions that count up from 1: how they treat ties. A filter on them needs only the first rows. */
  readonly ranks?: "rows" | "peers" | "groups";
  /** The rows that it reads: no more than this many before the current one, some after it, or the whole partition. */
  readonly reach: number | "ahead" | "partition";
  /** Set when the order of tied rows cannot change its value. */
  readonly sameForPeers?: boolean;
  /** Statements that run what `give` returns, once, with the result. */
  code(cursor: Cursor, give: Use): Statement[];
}

export interface Framed {
  readonly kind: "framed";
  readonly aggregate: Aggregate;
  readonly frame: Frame;
}

export interface WindowCall {
  readonly column: Column;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly function: Framed | Navigation;
  readonly span: Span;
}

/** Whether rows ever leave the frame as it moves on. */
export function evicts(frame: Frame): boolean {
  return frame.start.kind !== "unbounded" || frame.exclude !== "no others";
}

export function isWholePartition(frame: Frame): boolean {
  return !evicts(frame) && frame.end.kind === "unbounded";
}

/** How many rows or groups a bound lies after the current one. */
export function offsetOf(bound: Bound): number | undefined {
  return bound.kind === "offset" ? bound.offset : bound.kind === "current" ? 0 : undefined;
}

/** The most rows that a frame can hold, if its bounds alone say. */
export function widthOf({ unit, start, end }: Frame): number | undefined {
  const [first, last] = [offsetOf(start), offsetOf(end)];
  return unit === "rows" && first !== undefined && last !== undefined ? Math.max(0, last - first + 1) : undefined;
}
