import type { Expression, SortItem, Window } from "./ast.ts";

/** The expressions directly inside one, apart from those of its OVER clause. */
export function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "field":
    case "test":
    case "cast":
      return [node.operand];
    case "subscript":
      return [node.operand, node.index];
    case "operation":
    case "between":
      return node.args;
    case "case":
      return [node.operand, ...node.branches.flat(), node.otherwise].filter((part) => part !== undefined);
    case "call":
      return [...node.args, ...keysOf(node.withinGroup ?? []), ...(node.filter ? [node.filter] : [])];
    default:
      return [];
  }
}

export function windowKeysOf({ partitionBy, orderBy }: Window): Expression[] {
  return [...partitionBy, ...keysOf(orderBy)];
}

function keysOf(items: readonly SortItem[]): Expression[] {
  return items.map((item) => item.expression);
}
