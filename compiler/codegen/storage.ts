import type { Expression, Statement } from "estree";
import { widen } from "../../runtime/vector.ts";
import { choose, FALSE, identifier, literal, NULL, TRUE } from "../estree/builders.ts";
import { js, statements } from "../estree/template.ts";
import type { Storage } from "../ir/types.ts";

const CONTAINERS: Record<Storage, string> = {
  boolean: "Uint8Array",
  int: "Int32Array",
  double: "Float64Array",
  exact: "Float64Array",
  reference: "Array",
};

/** The constructor of the array that holds such values. */
export function container(storage: Storage): Expression {
  return identifier(CONTAINERS[storage]);
}

export function allocate(storage: Storage, length: Expression): Expression {
  const array = js`new ${container(storage)}(${length})`;
  return storage === "reference" ? js`${array}.fill(null)` : array;
}

export function load(storage: Storage, array: Expression, index: Expression): Expression {
  return storage === "boolean" ? js`${array}[${index}] !== 0` : js`${array}[${index}]`;
}

/** `array` must be assignable, as a bigint replaces it, and `value` may be evaluated twice. */
export function store(storage: Storage, array: Expression, index: Expression, value: Expression): Statement[] {
  if (storage === "boolean") {
    const bit = value === TRUE ? literal(1) : choose(value, literal(1), literal(0));
    return statements`${array}[${index}] = ${bit};`;
  }
  const write = statements`${array}[${index}] = ${value};`;
  if (storage !== "exact") return write;
  return statements`
    if (typeof ${value} === "bigint") ${array} = ${widen}(${array});
    ${write};`;
}

/** What a variable holds in place of NULL: something of its usual kind, so that numbers stay unboxed. */
export function placeholder(storage: Storage): Expression {
  return storage === "boolean" ? FALSE : storage === "reference" ? NULL : literal(0);
}
