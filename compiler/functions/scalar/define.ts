import { type Call, call, type Expr } from "../../ir/expr.ts";
import type { Type } from "../../ir/types.ts";
import { computed } from "../cast.ts";
import { argument } from "../coercion.ts";
import type { CallSite, ScalarDefinition } from "../definition.ts";

/** "x [, digits]" takes one or two arguments, and "x, …" one or more. */
export function arityOf(parameters: string): [least: number, most: number] {
  const count = (text: string): number => text.match(/\w+/g)?.length ?? 0;
  const least = count(parameters.replace(/\[.*\]/, ""));
  return [least, parameters.includes("…") ? Number.POSITIVE_INFINITY : count(parameters)];
}

/** `names` are separated by spaces, and `parameters` also gives the arity. */
export function scalar(
  names: string,
  parameters: string,
  summary: string,
  bind: (site: CallSite) => Expr,
): ScalarDefinition {
  const arity = arityOf(parameters);
  return { kind: "scalar", names: names.split(" "), parameters, arity, summary, bind: (site) => computed(bind(site)) };
}

/** Binds a function of fixed types. `code` is given as many arguments as were written, cast to `inputs`. */
export function typed(
  inputs: readonly Type[],
  result: Type,
  code: Call["code"],
  options?: { givesNull?: boolean },
): (site: CallSite) => Expr {
  return (site) => call(site.name, argumentsAs(site, inputs), result, code, options);
}

/** The arguments, each cast to its type. The last type also serves for any further arguments. */
export function argumentsAs(site: CallSite, types: readonly Type[]): Expr[] {
  return site.args.map((_, i) => argument(site, i, types[Math.min(i, types.length - 1)]));
}
