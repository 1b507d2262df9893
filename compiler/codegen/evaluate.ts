import type { Value } from "../../runtime/vector.ts";
import { array } from "../estree/builders.ts";
import { Names } from "../estree/names.ts";
import type { Expr } from "../ir/expr.ts";
import { Block, orNull } from "./expression.ts";
import { instantiate, printFactory } from "./instantiate.ts";

/** Computes constant expressions by running the code that a query would, so the two can never disagree. */
export function evaluate(exprs: readonly Expr[]): Value[] {
  const open = exprs.filter((expr) => literalValue(expr) === undefined);
  const values = open.length > 0 ? run(open) : [];
  let next = 0;
  return exprs.map((expr) => {
    const value = literalValue(expr);
    return value === undefined ? values[next++] : value;
  });
}

function literalValue(expr: Expr): Value | undefined {
  if (expr.kind === "retype") return literalValue(expr.args[0]);
  return expr.kind === "literal" ? expr.value : undefined;
}

function run(exprs: readonly Expr[]): Value[] {
  const names = new Names();
  const block = new Block(names, (leaf) => {
    throw new Error(`${leaf.name} is not constant`);
  });
  const results = array(exprs.map((expr) => orNull(block.emit(expr))));
  return instantiate(printFactory(block.body, results, names)) as Value[];
}
