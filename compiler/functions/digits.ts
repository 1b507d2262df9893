import type { Expression } from "estree";
import { rescale } from "../../runtime/numbers/decimal.ts";
import { checkDecimal, checkInteger, checkLong, decimalOrNull, integerOrNull } from "../../runtime/numbers/range.ts";
import { js } from "../estree/template.ts";
import type { Expr } from "../ir/expr.ts";
import { type DecimalType, decimal, isIntegral, storageOf, type Type } from "../ir/types.ts";

// What is known, before a query runs, of the size of integers and decimals. It decides which checks can be left out.

/** "try" gives NULL for a value that would otherwise be an error. */
export type Mode = "try" | undefined;

const INTEGERS: Partial<Record<Type["kind"], { bits: number; digits: number; precision: number }>> = {
  tinyint: { bits: 8, digits: 3, precision: 3 },
  smallint: { bits: 16, digits: 5, precision: 5 },
  int: { bits: 32, digits: 10, precision: 10 },
  bigint: { bits: 64, digits: 19, precision: 20 },
};

export function isExact(type: Type): boolean {
  return isIntegral(type) || type.kind === "decimal";
}

/** The width of an integral type. */
export function bitsOf({ kind }: Type): number {
  return INTEGERS[kind]?.bits ?? 0;
}

export function scaleOf(type: Type): number {
  return type.kind === "decimal" ? type.scale : 0;
}

/** The decimal type that stands for an integral one. */
export function asDecimal(type: Type): DecimalType {
  return type.kind === "decimal" ? type : decimal(INTEGERS[type.kind]?.precision ?? 1, 0);
}

/** The most digits that an integer or a decimal can have, those after the point included. */
export function digitsOf(expr: Expr): number {
  if (expr.kind === "retype") return digitsOf(expr.args[0]);
  if (expr.kind === "literal") return String(expr.value ?? 0).replace("-", "").length;
  return expr.type.kind === "decimal" ? expr.type.precision : (INTEGERS[expr.type.kind]?.digits ?? 1);
}

/** Whether every integer of so many digits is a safe integer. */
export function isSafe(digits: number): boolean {
  return storageOf(decimal(digits, 0)) !== "exact";
}

/** Whether the type holds every value of so many digits. */
export function holds(type: Type, digits: number): boolean {
  return type.kind === "decimal" ? digits <= type.precision : digits < (INTEGERS[type.kind]?.digits ?? 0);
}

/** Code that moves a value of at most `digits` digits to another scale, rounding halves away from zero. */
export function rescaled(value: Expression, digits: number, from: number, to: number): Expression {
  if (from === to) return value;
  if (to > from && isSafe(digits + to - from)) return js`${value} * ${Number(`1e${to - from}`)}`;
  return js`${rescale}(${value}, ${from}, ${to})`;
}

/** Code that gives `value`, which it evaluates once, if the type holds it. */
export function fitted(value: Expression, type: Type, mode?: Mode): Expression {
  if (type.kind === "decimal") {
    const { precision, scale } = type;
    return mode ? js`${decimalOrNull}(${value}, ${precision})` : js`${checkDecimal}(${value}, ${precision}, ${scale})`;
  }
  if (mode) return js`${integerOrNull}(${value}, ${bitsOf(type)})`;
  return type.kind === "bigint" ? js`${checkLong}(${value})` : js`${checkInteger}(${value}, ${bitsOf(type)})`;
}
