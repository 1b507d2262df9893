import type { ExportSpecifier, Identifier, ImportSpecifier, Literal } from "estree";
import type { Unit } from "../codegen/unit.ts";
import { identifier, literal, object } from "../estree/builders.ts";
import { type Import, print, type TopLevel } from "../estree/print.ts";

export type Exports = Readonly<Record<string, Identifier>>;

/**
 * Prints a unit as an ES module that imports from `runtime`. Its top level has no effects, so a bundler keeps only
 * what the imported names reach.
 */
export function printModule(unit: Unit, exports: Exports, runtime: string): string {
  const entries = Object.entries(exports);
  const specifiers = entries.map(
    ([name, local]): ExportSpecifier => ({ type: "ExportSpecifier", local, exported: identifier(name) }),
  );
  const body: TopLevel[] = [
    ...unit.functions,
    { type: "ExportNamedDeclaration", specifiers, attributes: [] },
    { type: "ExportDefaultDeclaration", declaration: object(entries) },
  ];
  return print(body, unit.names, (imports) => [importFrom(runtime, imports)]);
}

function importFrom(path: string, imports: readonly Import[]): TopLevel {
  const specifiers = imports.map(
    ({ imported, local }): ImportSpecifier => ({
      type: "ImportSpecifier",
      imported: identifier(imported),
      local: identifier(local.name),
    }),
  );
  return { type: "ImportDeclaration", specifiers, source: literal(path) as Literal, attributes: [] };
}
