import type { Expression, Statement } from "estree";
import { bitwiseExact } from "../../../runtime/numbers/exact.ts";
import { literal, NULL } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Accumulator, Slot } from "../../ir/aggregate.ts";
import type { Expr } from "../../ir/expr.ts";
import { INT, isFloating, isIntegral, storageOf, type Type } from "../../ir/types.ts";
import { argument, wrongArgument } from "../coercion.ts";
import type { AggregateDefinition, AggregateSite } from "../definition.ts";
import { less } from "../ordering.ts";
import { comparable } from "./comparable.ts";
import { rowCount } from "./counts.ts";
import { aggregate, type Recipe } from "./define.ts";

type Combine = (total: Expression, value: Expression) => Statement[];

/** An accumulator of one slot, which takes in a value and another's total in the same way. */
export function fold(name: string, x: Expr, total: Slot, combine: Combine, inverse?: Combine): Accumulator {
  return {
    name,
    guards: [x],
    args: [x],
    slots: [total],
    add: ([state], { args }) => combine(state, args[0].value),
    remove: inverse && (([state], { args }) => inverse(state, args[0].value)),
    merge: ([state], [later]) => combine(state, later),
  };
}

/** The fold's own total, or NULL over no values. */
function totalOf(accumulator: Accumulator): Recipe {
  const [x] = accumulator.args;
  return {
    type: x.type,
    accumulators: [rowCount(x), accumulator],
    finish: ([count], [total]) => ({ when: js`${count} > 0`, value: total }),
  };
}

function extreme(site: AggregateSite, name: "least" | "greatest"): Recipe {
  const x = comparable(site, site.args[0]);
  const storage = storageOf(x.type);
  const total = { name, storage, empty: farEnd(x.type, name === "least") };
  const accumulator = fold(name, x, total, (best, value) => {
    const better = name === "least" ? less(x.type, value, best) : less(x.type, best, value);
    const wins = storage === "reference" ? js`${best} === null || (${value} !== null && ${better})` : better;
    return statements`if (${wins}) ${best} = ${value};`;
  });
  return { ...totalOf(accumulator), distinct: false };
}

/** A value that none of the type lies beyond, or null where there is no such value. */
function farEnd(type: Type, upper: boolean): Expression {
  switch (storageOf(type)) {
    case "reference":
      return NULL;
    case "boolean":
      return literal(upper);
    case "int":
      return literal(upper ? 2 ** 31 - 1 : -(2 ** 31));
    default:
      return literal(upper ? (isFloating(type) ? Number.NaN : Number.POSITIVE_INFINITY) : Number.NEGATIVE_INFINITY);
  }
}

function bitwise(site: AggregateSite, operator: "&" | "|" | "^", onInts: Combine): Recipe {
  const x = site.args[0].type.kind === "void" ? argument(site, 0, INT) : site.args[0];
  if (!isIntegral(x.type)) wrongArgument(site, 0, "an integer");
  const storage = storageOf(x.type);
  const combine: Combine =
    storage === "int"
      ? onInts
      : (bits, value) => statements`${bits} = ${bitwiseExact}(${bits}, ${operator}, ${value});`;
  const total = { name: "bits", storage, empty: literal(operator === "&" ? -1 : 0) };
  if (operator === "^") return totalOf(fold(site.name, x, total, combine, combine));
  return { ...totalOf(fold(site.name, x, total, combine)), distinct: false };
}

export const FOLDS: readonly AggregateDefinition[] = [
  aggregate("min", "x", "The least value.", (site) => extreme(site, "least")),
  aggregate("max", "x", "The greatest value. NaN is greater than any number.", (site) => extreme(site, "greatest")),
  aggregate("bit_and", "x", "The bits that are set in every value.", (site) =>
    bitwise(site, "&", (bits, value) => statements`${bits} &= ${value};`),
  ),
  aggregate("bit_or", "x", "The bits that are set in any value.", (site) =>
    bitwise(site, "|", (bits, value) => statements`${bits} |= ${value};`),
  ),
  aggregate("bit_xor", "x", "The bits that are set in an odd number of the values.", (site) =>
    bitwise(site, "^", (bits, value) => statements`${bits} ^= ${value};`),
  ),
];
