import { column, type Expr } from "../ir/expr.ts";
import { mapOperands } from "../ir/operands.ts";
import { mapInputs } from "../ir/plan.ts";
import type { Definition } from "../ir/relation.ts";
import { ValueNumbering, withoutRetype } from "../ir/walk.ts";
import { eachOperator, type Pass } from "./pass.ts";

/** Computes keys and arguments ahead of their operator. After it, a key is a column and an argument costs one read. */
export const nameOperands: Pass = (program) =>
  eachOperator(program, (plan) => {
    if (plan.kind === "windowPlan") return plan;
    const numbering = new ValueNumbering();
    const named = new Map<number, Definition>();

    function name(expr: Expr, hint: string): Expr {
      const number = numbering.of(expr);
      const definition = named.get(number) ?? { column: column(hint, expr.type, expr.nullable), expr };
      named.set(number, definition);
      return definition.column;
    }

    const operator = mapOperands(plan, (expr, role) => {
      if (role === "inline" || expr.kind === "column") return expr;
      return role === "argument" && !("args" in withoutRetype(expr)) ? expr : name(expr, role);
    });
    if (named.size === 0) return operator;
    return mapInputs(operator, (input) => ({ kind: "extend", input, definitions: [...named.values()] }));
  });
