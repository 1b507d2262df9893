import type { Accumulator } from "../../ir/aggregate.ts";
import { caseOf, constant, type Expr } from "../../ir/expr.ts";
import { BOOLEAN } from "../../ir/types.ts";

/** FILTER (WHERE …): other rows do not count, and nothing that could fail is evaluated on them. */
export function filtered(accumulator: Accumulator, condition: Expr): Accumulator {
  const onlyIf = (expr: Expr): Expr => caseOf([[condition, expr]], constant(null, expr.type));
  const shield = (expr: Expr): Expr => (isFree(expr) ? expr : onlyIf(expr));
  const guards = accumulator.guards.map(shield);
  // A guard that was made conditional tests the condition too.
  if (accumulator.guards.every(isFree)) guards.push(onlyIf(constant(true, BOOLEAN)));
  return { ...accumulator, guards, args: accumulator.args.map(shield) };
}

function isFree(expr: Expr): boolean {
  return expr.kind === "retype" ? isFree(expr.args[0]) : !("args" in expr);
}
