import { type Expr, logic } from "../ir/expr.ts";
import type { Plan } from "../ir/plan.ts";
import { isFloating } from "../ir/types.ts";
import { columnsOf } from "../ir/walk.ts";
import type { WindowCall } from "../ir/window.ts";
import { eachOperator, type Pass } from "./pass.ts";

/** Moves conditions that keep or drop whole partitions below the windows over those partitions. */
export const pushFilters: Pass = (program) =>
  eachOperator(program, (plan) => {
    if (plan.kind !== "filter") return plan;
    let { input } = plan;
    const staying: Expr[] = [];
    for (const condition of conjuncts(plan.condition)) {
      const pushed = pushBelowWindows(input, condition);
      if (pushed) input = pushed;
      else staying.push(condition);
    }
    return input === plan.input ? plan : filtered(input, staying);
  });

export function conjuncts(condition: Expr): readonly Expr[] {
  return condition.kind === "and" ? condition.args : [condition];
}

function pushBelowWindows(plan: Plan, condition: Expr): Plan | undefined {
  if (plan.kind === "extend") {
    const input = pushBelowWindows(plan.input, condition);
    return input && { ...plan, input };
  }
  if (plan.kind !== "windows" || !plan.calls.every((call) => decidesPartitions(condition, call))) return undefined;
  return { ...plan, input: pushBelowWindows(plan.input, condition) ?? filtered(plan.input, [condition]) };
}

function decidesPartitions(condition: Expr, { partitionBy }: WindowCall): boolean {
  // 0.0 and -0.0 share a partition, yet a condition can tell them apart.
  const uniform = (key: Expr): boolean =>
    !isFloating(key.type) && key.type.kind !== "array" && key.type.kind !== "struct";
  return columnsOf([condition]).every((column) => partitionBy.includes(column) && uniform(column));
}

function filtered(input: Plan, conditions: readonly Expr[]): Plan {
  if (conditions.length === 0) return input;
  if (input.kind === "filter") return filtered(input.input, [...conjuncts(input.condition), ...conditions]);
  return { kind: "filter", input, condition: conditions.length === 1 ? conditions[0] : logic("and", conditions) };
}
