import type { Expression, Statement } from "estree";
import { widen } from "../../runtime/vector.ts";
import { choose, FALSE, literal, NULL, TRUE } from "../estree/builders.ts";
import { js, statements } from "../estree/template.ts";
import type { Storage } from "../ir/types.ts";

export function allocate(storage: Storage, length: Expression): Expression {
  switch (storage) {
    case "boolean":
      return js`new Uint8Array(${length})`;
    case "int":
      return js`new Int32Array(${length})`;
    case "reference":
      return js`new Array(${length}).fill(null)`;
    default:
      return js`new Float64Array(${length})`;
  }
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
