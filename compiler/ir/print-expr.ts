import type { Value } from "../../runtime/vector.ts";
import { CLOCK, type Expr, type Literal } from "./expr.ts";
import { isDatetime, typeName } from "./types.ts";
import type { Bound, Frame, SortKey } from "./window.ts";

/** Expressions can be huge, and are graphs, so printing stops at this depth and this many arguments. */
const DEEPEST = 5;
const MOST_ARGUMENTS = 6;

export function printExpr(expr: Expr, depth = 0): string {
  if (expr.kind === "literal") return printLiteral(expr);
  if (expr.kind === "column") return expr.name;
  if (expr.kind === "parameter") return expr.name === CLOCK ? "now()" : `:${expr.name}`;
  if (expr.kind === "retype") return printExpr(expr.args[0], depth);
  if (depth === DEEPEST) return "…";

  const args = expr.args.slice(0, MOST_ARGUMENTS).map((arg) => printExpr(arg, depth + 1));
  if (expr.args.length > MOST_ARGUMENTS) args.push("…");
  const name = expr.kind === "call" ? expr.name : expr.kind;
  const isInfix = args.length > 1 && (expr.kind === "and" || expr.kind === "or" || !/\w/.test(name));
  if (!isInfix) return `${name}(${args.join(", ")})`;
  return depth === 0 ? args.join(` ${name} `) : `(${args.join(` ${name} `)})`;
}

export function printList(exprs: readonly Expr[]): string {
  return exprs.map((expr) => printExpr(expr)).join(", ");
}

export function printKeys(keys: readonly SortKey[]): string {
  return keys
    .map(({ expr, descending, nullsFirst }) => {
      const nulls = nullsFirst !== descending ? "" : nullsFirst ? " NULLS FIRST" : " NULLS LAST";
      return `${printExpr(expr)}${descending ? " DESC" : ""}${nulls}`;
    })
    .join(", ");
}

export function printFrame({ unit, start, end, exclude }: Frame): string {
  const exclusion = exclude === "no others" ? "" : ` EXCLUDE ${exclude.toUpperCase()}`;
  return `${unit.toUpperCase()} BETWEEN ${printBound(start, "PRECEDING")} AND ${printBound(end, "FOLLOWING")}${exclusion}`;
}

function printBound(bound: Bound, side: string): string {
  if (bound.kind === "unbounded") return `UNBOUNDED ${side}`;
  if (bound.kind === "offset") return bound.offset < 0 ? `${-bound.offset} PRECEDING` : `${bound.offset} FOLLOWING`;
  return bound.kind === "range" ? bound.text : "CURRENT ROW";
}

function printLiteral({ value, type }: Literal): string {
  if (value !== null && type.kind === "decimal" && type.scale > 0) return `${value}e-${type.scale}`;
  if (typeof value === "number" && isDatetime(type)) return `${typeName(type)} '${new Date(value).toJSON()}'`;
  return printValue(value);
}

function printValue(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(printValue).join(", ")}]`;
  return typeof value === "string" ? JSON.stringify(value) : value === null ? "NULL" : String(value);
}
