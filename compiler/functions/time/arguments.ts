import type { Expression } from "estree";
import { hoist } from "../../estree/links.ts";
import { js } from "../../estree/template.ts";
import type { Expr } from "../../ir/expr.ts";
import { isDatetime, STRING, TIMESTAMP, TIMESTAMP_NTZ, type Type, typeName } from "../../ir/types.ts";
import { cast } from "../cast.ts";
import { argument, wrongArgument } from "../coercion.ts";
import type { CallSite } from "../definition.ts";
import { located } from "./literals.ts";
import { convertDatetime } from "./zone.ts";

/** A TIMESTAMP_NTZ as it is, and anything else as a TIMESTAMP. */
export function timestampArgument(site: CallSite, index: number): Expr {
  return site.args[index].type.kind === "timestamp_ntz" ? site.args[index] : argument(site, index, TIMESTAMP);
}

/** What the clock on the wall shows at that time. */
export function localArgument(site: CallSite, index: number): Expr {
  return convertDatetime(site.settings, timestampArgument(site, index), TIMESTAMP_NTZ);
}

/** An argument that Spark converts only from the types that `accepts` picks, and from a bare NULL. */
export function restrictedArgument(site: CallSite, index: number, to: Type, accepts: (type: Type) => boolean): Expr {
  const arg = site.args[index];
  return arg.type.kind === "void" || accepts(arg.type) ? cast(site, arg, to) : wrongArgument(site, index, typeName(to));
}

export function isDatetimeOrText(type: Type): boolean {
  return isDatetime(type) || type.kind === "string";
}

/** A string that the runtime has to look up or parse before use, and the code that does so. */
export interface Prepared {
  readonly arg: Expr;
  readonly code: (text: Expression) => Expression;
}

/** A string that is written in the query is checked now and prepared once. Any other is prepared for each row. */
export function prepared(site: CallSite, index: number, hint: string, prepare: (text: string) => unknown): Prepared {
  const arg = argument(site, index, STRING);
  if (arg.kind !== "literal" || arg.value === null) return { arg, code: (text) => js`${prepare}(${text})` };
  const written = arg.value as string;
  located(site, () => prepare(written), index);
  return { arg, code: () => hoist(hint, js`${prepare}(${written})`) };
}
