import { GENERATOR, type Generator, generate, type State } from "astring";
import type { Expression, Identifier, ModuleDeclaration, Node, Statement } from "estree";
import type { Link } from "./links.ts";
import type { Names } from "./names.ts";
import { statements } from "./template.ts";

export type TopLevel = Statement | ModuleDeclaration;

/** A name that the runtime exports, and what the code calls it. */
export interface Import {
  readonly imported: string;
  readonly local: Identifier;
}

/** Prints `body` after the constants that it hoists, and after `prelude`, which has to bind the runtime's names. */
export function print(body: readonly TopLevel[], names: Names, prelude: (imports: Import[]) => TopLevel[]): string {
  const imports = new Map<string, Identifier>();
  const hoisted = new Map<string, Identifier>();
  const hoistedByLink = new Map<Link, Identifier>();
  const constants: Statement[] = [];

  function nameOfConstant(link: Link, value: Expression): Identifier {
    const text = source(value);
    let name = link.isScratch ? undefined : hoisted.get(text);
    if (!name) {
      name = names.fresh(link.name);
      if (!link.isScratch) hoisted.set(text, name);
      constants.push(...statements`const ${name} = ${markPure(value)};`);
    }
    hoistedByLink.set(link, name);
    return name;
  }

  const generator: Generator = {
    ...GENERATOR,
    Identifier(node: Link, state: State) {
      if (node.imported) imports.set(node.imported, node);
      state.write((node.hoisted ? (hoistedByLink.get(node) ?? nameOfConstant(node, node.hoisted)) : node).name);
    },
    CallExpression(node, state) {
      if ("pure" in node) state.write(PURE);
      GENERATOR.CallExpression.call(this, node, state);
    },
    NewExpression(node, state) {
      if ("pure" in node) state.write(PURE);
      GENERATOR.NewExpression.call(this, node, state);
    },
  };
  const source = (node: Node): string => generate(node, { generator, comments: true });
  const section = (nodes: readonly TopLevel[]): string =>
    source({ type: "Program", sourceType: "module", body: [...nodes] });

  // The body is printed first, as that is how its links are found.
  const code = body.map((node) => section([node]));
  const used = [...imports.keys()].sort().map((imported) => ({ imported, local: imports.get(imported) as Identifier }));
  return [section(prelude(used)), section(constants), ...code].filter(Boolean).join("\n");
}

const PURE = "/* @__PURE__ */ ";

/** Lets bundlers drop a constant along with the last function that uses it. */
function markPure<T extends Node | null>(node: T): T {
  switch (node?.type) {
    case "CallExpression":
    case "NewExpression":
      return { ...node, pure: true, arguments: node.arguments.map(markPure) };
    case "ArrayExpression":
      return { ...node, elements: node.elements.map(markPure) };
    case "ObjectExpression":
      return { ...node, properties: node.properties.map(markPure) };
    case "Property":
      return { ...node, value: markPure(node.value) };
    default:
      return node;
  }
}
