import type { CallExpression, ImportDeclaration, Node } from "@babel/types";
import { type Bindings, isExported, memberAccess, type Path, start, staticName, wrapped } from "./scopes.ts";

const PACKAGE = "oversql";

export interface Call {
  readonly path: Path<CallExpression>;
  /** The imported name that the callee starts with. */
  readonly reference: Node;
}

export interface Uses {
  readonly imports: readonly ImportDeclaration[];
  readonly calls: readonly Call[];
  /** Where `compile` goes out of sight, with the reason. */
  readonly escapes: readonly (readonly [Node, string])[];
}

/** Finds what a module does with the package's `compile`. */
export function findUses({ of, paths }: Bindings): Uses {
  const imports: ImportDeclaration[] = [];
  const calls: Call[] = [];
  const escapes: [Node, string][] = [];

  function use(callee: Path, reference: Node): void {
    const { key, parent } = wrapped(callee);
    if (key === "callee" && parent?.node.type === "CallExpression") {
      calls.push({ path: parent as Path<CallExpression>, reference });
    } else {
      escapes.push([callee.node, "`compile` is used as a value, so its calls cannot be seen"]);
    }
  }

  for (const { node } of paths) {
    if (node.type === "ImportDeclaration" && isPackage(node.source) && node.importKind !== "type") {
      imports.push(node);
      for (const specifier of node.specifiers) {
        for (const reference of of.get(specifier.local)?.references ?? []) {
          if (specifier.type === "ImportSpecifier") {
            if (staticName(specifier.imported, false) === "compile") use(reference, reference.node);
            continue;
          }
          const member = memberAccess(reference);
          if (!member) escapes.push([reference.node, "the package is used as a value, so its calls cannot be seen"]);
          else if (member.name === "compile") use(member.path, reference.node);
        }
      }
    } else if (reexportsCompile(node)) {
      escapes.push([node, "`compile` is exported again, so its calls cannot be seen"]);
    } else if (loadsPackage(node)) {
      escapes.push([node, "only a static import of the package is followed"]);
    }
  }
  calls.sort((a, b) => start(a.path.node) - start(b.path.node));
  return { imports, calls, escapes };
}

function isPackage(node: Node | null | undefined): boolean {
  return node?.type === "StringLiteral" && node.value === PACKAGE;
}

function reexportsCompile(node: Node): boolean {
  if (node.type !== "ExportAllDeclaration" && node.type !== "ExportNamedDeclaration") return false;
  if (!isPackage(node.source) || node.exportKind === "type") return false;
  if (node.type === "ExportAllDeclaration") return true;
  return node.specifiers.some((it) => it.type !== "ExportSpecifier" || staticName(it.local, false) === "compile");
}

function loadsPackage(node: Node): boolean {
  if (node.type !== "CallExpression" || !isPackage(node.arguments[0])) return false;
  return node.callee.type === "Import" || (node.callee.type === "Identifier" && node.callee.name === "require");
}

/** The members that are read from an expression's value, or undefined if it goes where they cannot be seen. */
export function membersUsed(expression: Path, bindings: Bindings): string[] | undefined {
  const member = memberAccess(expression);
  if (member) return [member.name];
  const { key, parent } = wrapped(expression);
  if (key !== "init" || parent?.node.type !== "VariableDeclarator") return undefined;

  const { id } = parent.node;
  const binding = bindings.of.get(id);
  let names: (string | undefined)[] = [undefined];
  if (id.type === "ObjectPattern") {
    names = id.properties.map((it) => (it.type === "ObjectProperty" ? staticName(it.key, it.computed) : undefined));
  } else if (binding && !isExported(binding)) {
    names = binding.references.flatMap((reference) => {
      const user = reference.parent?.node;
      const isDestructured = user?.type === "VariableDeclarator" && user.id.type === "ObjectPattern";
      return isDestructured ? membersUsed(reference, bindings) : memberAccess(reference)?.name;
    });
  }
  return names.includes(undefined) ? undefined : (names as string[]);
}

/** Whether an error thrown by the call is caught in the same function. */
export function isGuarded({ key, parent }: Path): boolean {
  if (!parent || /Function|Method/.test(parent.node.type)) return false;
  return (key === "block" && parent.node.type === "TryStatement" && !!parent.node.handler) || isGuarded(parent);
}

/** The statement and the name, if the call stands as in `export const name = compile(…)`. */
export function exportedConstant(call: Path): { readonly statement: Node; readonly name: string } | undefined {
  const declarator = wrapped(call).parent;
  const declaration = declarator?.parent;
  const statement = declaration?.parent;
  if (declarator?.node.type !== "VariableDeclarator" || declarator.node.id.type !== "Identifier") return undefined;
  if (declaration?.node.type !== "VariableDeclaration" || statement?.parent?.node.type !== "Program") return undefined;
  const { kind, declarations } = declaration.node;
  const fits = kind === "const" && declarations.length === 1 && statement.node.type === "ExportNamedDeclaration";
  return fits ? { statement: statement.node, name: declarator.node.id.name } : undefined;
}
