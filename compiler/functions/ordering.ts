import type { Expression } from "estree";
import { compareStrings, compareValues } from "../../runtime/compare.ts";
import { js } from "../estree/template.ts";
import { isFloating, type Type } from "../ir/types.ts";

// Spark's order on values that are not NULL: NaN equals itself and exceeds all else, and -0 equals 0.
// The operands may be evaluated more than once.

export function equal(type: Type, a: Expression, b: Expression): Expression {
  if (isFloating(type)) return js`${a} === ${b} || (${a} !== ${a} && ${b} !== ${b})`;
  return isNested(type) ? js`${compareValues}(${a}, ${b}) === 0` : js`${a} === ${b}`;
}

export function less(type: Type, a: Expression, b: Expression): Expression {
  if (isFloating(type)) return js`!(${a} >= ${b}) && ${a} === ${a}`;
  if (type.kind === "string") return js`${compareStrings}(${a}, ${b}) < 0`;
  return isNested(type) ? js`${compareValues}(${a}, ${b}) < 0` : js`${a} < ${b}`;
}

function isNested({ kind }: Type): boolean {
  return kind === "array" || kind === "struct";
}
