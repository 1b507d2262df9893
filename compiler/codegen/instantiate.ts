import type { Expression, Statement } from "estree";
import * as runtime from "../../runtime/index.ts";
import { CompileError, NOWHERE } from "../diagnostics/error.ts";
import { identifier, object } from "../estree/builders.ts";
import type { Names } from "../estree/names.ts";
import { type Import, print } from "../estree/print.ts";
import { statements } from "../estree/template.ts";

/** The source of a function that takes `runtime`, runs `body` and returns `result`. */
export function printFactory(body: readonly Statement[], result: Expression, names: Names): string {
  return print([...body, ...statements`return ${result};`], names, bindRuntime);
}

function bindRuntime(imports: readonly Import[]): Statement[] {
  const pattern = { ...object(imports.map(({ imported, local }) => [imported, local])), type: "ObjectPattern" };
  return statements`"use strict"; const ${pattern as Expression} = ${identifier("runtime")};`;
}

/** Runs what `printFactory` printed. This is the only place where text becomes code. */
export function instantiate(source: string): unknown {
  let factory: (exports: typeof runtime) => unknown;
  try {
    factory = new Function("runtime", source) as typeof factory;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    throw new CompileError(
      "CODE_GENERATION_FORBIDDEN",
      "compile() generates code at run time, and this environment forbids that",
      NOWHERE,
      "compile ahead of time, with `oversql build` or with a bundler plugin such as `oversql/vite`",
    );
  }
  return factory(runtime);
}
