import type { Expression, Identifier } from "estree";
import * as runtime from "../../runtime/index.ts";

/** A name that is defined outside the code that uses it. The printer gathers these, and declares each once. */
export interface Link extends Identifier {
  readonly imported?: string;
  readonly hoisted?: Expression;
}

const IMPORTS = new Map<unknown, Link>(
  Object.entries(runtime).map(([name, value]) => [value, { type: "Identifier", name: `$${name}`, imported: name }]),
);

/** Generated code's name for a function, class or object that `runtime/index.ts` exports. */
export function fromRuntime(exported: object): Expression {
  const link = IMPORTS.get(exported);
  if (!link) throw new Error(`the runtime does not export ${exported}`);
  return link;
}

/** A constant that is computed once, when the module loads. `value` uses no variable, has no effect and cannot fail. */
export function hoist(hint: string, value: Expression): Expression {
  const link: Link = { type: "Identifier", name: hint, hoisted: value };
  return link;
}
