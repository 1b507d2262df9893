import type { Expression, Identifier, Statement } from "estree";
import { and, not, or } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import { less } from "../../functions/ordering.ts";
import type { Operand } from "../../ir/aggregate.ts";
import { caseOf, constant, type Expr, isNull } from "../../ir/expr.ts";
import type { RangeBound, SortKey } from "../../ir/window.ts";
import { CURRENT, END, type Partition } from "./partition.ts";

/**
 * The position of a RANGE bound with an offset, by a pointer that only moves forward. Where months or daylight saving
 * make a later row's limit earlier, the pointer stays put, as Spark's does.
 */
export function rangeEdge(
  partition: Partition,
  key: SortKey,
  bound: RangeBound,
  side: "start" | "end",
  code: Statement[],
): Identifier {
  const current = partition.row(CURRENT);
  const own = current.emit(key.expr);
  current.bind(bound.key, own);
  const limit = current.emit(whereKnown(bound, key));

  const edge = partition.pointer(side === "start" ? "rangeStart" : "rangeEnd");
  const candidate = partition.row(edge);
  const other = candidate.emit(key.expr);
  const stops = side === "start" ? not(precedes(key, other, limit)) : precedes(key, limit, other);
  code.push(
    ...statements`
    ${current.body};
    for (; ${edge} < ${END}; ${edge}++) {
      ${candidate.body};
      if (${stops}) break;
    }`,
  );
  if (side === "end") code.push(...partition.wait(js`${edge} === ${END}`, limit));
  return edge;
}

/** A NULL key has a NULL limit, which lands on the edge of its peers. */
function whereKnown({ limit }: RangeBound, { expr }: SortKey): Expr {
  return expr.nullable ? caseOf([[isNull(expr), constant(null, limit.type)]], limit) : limit;
}

function precedes({ expr, descending, nullsFirst }: SortKey, a: Operand, b: Operand): Expression {
  const byValue = descending ? less(expr.type, b.value, a.value) : less(expr.type, a.value, b.value);
  return nullsFirst ? and(b.valid, or(not(a.valid), byValue)) : and(a.valid, or(not(b.valid), byValue));
}
