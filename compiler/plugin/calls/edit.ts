import type { ImportDeclaration, Node } from "@babel/types";
import MagicString, { type SourceMap } from "magic-string";
import { quote } from "../../estree/builders.ts";
import type { Call, exportedConstant } from "./find.ts";
import { type Bindings, end, start } from "./scopes.ts";

export interface Edit {
  readonly call: Call;
  readonly exported: ReturnType<typeof exportedConstant>;
  /** Of the module that stands in for the call. */
  readonly specifier: string;
}

export interface Edited {
  readonly code: string;
  readonly map: SourceMap;
}

interface Module {
  readonly file: string;
  readonly source: string;
  readonly bindings: Bindings;
  /** The imports of the package. */
  readonly imports: readonly ImportDeclaration[];
  /** Set when the result has to pass a type check. */
  readonly keepsTypes: boolean;
}

export function applyEdits(module: Module, edits: readonly Edit[]): Edited {
  const { file, source, imports, keepsTypes } = module;
  const text = new MagicString(source);
  if (!keepsTypes) dropUnusedImports(text, module, new Set(edits.map(({ call }) => call.reference)));
  const declare = (code: string) => text.appendLeft(start(imports[0]), code);
  let stem = "oversqlQuery";
  while (source.includes(stem)) stem += "_";

  for (const [i, { call, exported, specifier }] of edits.entries()) {
    const { node } = call.path;
    const name = stem + (i + 1);
    const from = `from ${quote(specifier)};`;
    if (exported) {
      // Bundlers drop the unused members of a namespace, even across modules, but not those of an object.
      const code = `import * as ${exported.name} ${from} export { ${exported.name} };`;
      text.update(start(exported.statement), end(exported.statement), code);
    } else if (keepsTypes) {
      // The call stays to lend its type, in a branch that webpack drops.
      declare(
        `// @ts-ignore\nimport { create as ${name}_ } ${from}\nfunction ${name}<T>(_: T): T { return ${name}_(); }\n`,
      );
      text.prependRight(start(node), `${name}(true ? (undefined as never) : `).appendLeft(end(node), ")");
    } else {
      declare(`import { create as ${name} } ${from} `);
      text.update(start(node), end(node), `${name}()`);
    }
  }
  return { code: text.toString(), map: text.generateMap({ source: file, includeContent: true, hires: "boundary" }) };
}

/** Or else a development server, which shakes no trees, would still load the compiler. */
function dropUnusedImports(text: MagicString, { source, bindings, imports }: Module, gone: ReadonlySet<Node>): void {
  for (const declaration of imports) {
    const { specifiers } = declaration;
    const kept = specifiers.filter(({ local }) =>
      bindings.of.get(local)?.references.some(({ node }) => !gone.has(node)),
    );
    if (kept.length === 0) {
      text.update(start(declaration), end(declaration), ";");
    } else if (specifiers.every(({ type }) => type === "ImportSpecifier")) {
      const list = kept.map((specifier) => source.slice(start(specifier), end(specifier))).join(", ");
      text.update(start(specifiers[0]), end(specifiers[specifiers.length - 1]), list);
    }
  }
}
