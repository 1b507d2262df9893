import type { Node } from "@babel/types";

/** A node, and the way up from it. */
export interface Path<T extends Node = Node> {
  readonly node: T;
  readonly parent: Path | undefined;
  /** The property of the parent that holds the node. */
  readonly key: string;
}

export interface Binding {
  readonly name: string;
  /** The name where it is declared. */
  readonly declaration: Path;
  /** Its uses as a value. Those in types do not count. */
  readonly references: Path[];
}

export interface Bindings {
  /** What a name declares or refers to. Globals have no entry. */
  readonly of: ReadonlyMap<Node, Binding>;
  /** Every node that is not part of a type, parents first. */
  readonly paths: readonly Path[];
}

interface Scope {
  readonly names: Map<string, Binding>;
  readonly outer: Scope | undefined;
  readonly holdsVars: boolean;
}

const FUNCTION = /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class|ClassPrivate)Method)$/;
const VAR_SCOPE = /^(Program|StaticBlock|TSModuleBlock)$/;
const BLOCK_SCOPE = /^((Block|For|ForIn|ForOf|Switch)Statement|CatchClause|ClassExpression)$/;
/** The parts of a function, class or switch that cannot see the names inside it. */
const OUTSIDE_KEYS = /^(key|decorators|discriminant)$/;
const TYPE_KEYS = /^(typeAnnotation|returnType|(super)?[tT]ype(Parameters|Arguments)|implements)$/;
const TYPE_NODES = /^TS(InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction|DeclareMethod|IndexSignature)$/;
const LABEL_KEYS = /^(key|property|label|imported|exported|meta)$/;

/** Ties each name in a module to its declaration. */
export function resolveNames(program: Node): Bindings {
  const of = new Map<Node, Binding>();
  const paths: Path[] = [];
  const uses: [name: string, path: Path, scope: Scope][] = [];

  const pending: [Path, Scope | undefined][] = [[{ node: program, parent: undefined, key: "" }, undefined]];
  for (const [path, outer] of pending) {
    const { node } = path;
    const scope = scopeOf(path, outer);
    paths.push(path);
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      const home = declaringScope(path, scope);
      if (home) {
        const binding = home.names.get(node.name) ?? { name: node.name, declaration: path, references: [] };
        home.names.set(node.name, binding);
        of.set(node, binding);
      } else if (!isLabel(path)) {
        uses.push([node.name, path, scope]);
      }
    }
    for (const child of childrenOf(path)) pending.push([child, OUTSIDE_KEYS.test(child.key) ? outer : scope]);
  }

  for (const [name, path, innermost] of uses) {
    let scope: Scope | undefined = innermost;
    while (scope && !scope.names.has(name)) scope = scope.outer;
    const binding = scope?.names.get(name);
    binding?.references.push(path);
    if (binding) of.set(path.node, binding);
  }
  return { of, paths };
}

function childrenOf(parent: Path): Path[] {
  return Object.entries(parent.node).flatMap(([key, value]) => {
    if (TYPE_KEYS.test(key)) return [];
    const nodes: Node[] = [value].flat().filter((node) => typeof node?.type === "string");
    return nodes.filter(({ type }) => !TYPE_NODES.test(type)).map((node) => ({ node, parent, key }));
  });
}

function scopeOf({ node, parent }: Path, outer: Scope | undefined): Scope {
  const holdsVars =
    VAR_SCOPE.test(node.type) || (node.type === "BlockStatement" && FUNCTION.test(parent?.node.type ?? ""));
  const isNew = holdsVars || FUNCTION.test(node.type) || BLOCK_SCOPE.test(node.type);
  return outer && !isNew ? outer : { names: new Map(), outer, holdsVars };
}

/** Where a name is declared, if this occurrence of it is a declaration. */
function declaringScope(name: Path, scope: Scope): Scope | undefined {
  const { key, parent } = wholePattern(name);
  const owner = parent as Path;
  if (key === "params" || key === "param") return scope;
  if (key === "local") return owner.node.type.startsWith("Import") ? scope : undefined;
  if (key !== "id" || /^(TSEnumMember|PrivateName)$/.test(owner.node.type)) return undefined;
  if (owner.node.type === "FunctionDeclaration") return scope.outer;
  const statement = owner.parent?.node;
  let home = scope;
  if (statement?.type === "VariableDeclaration" && statement.kind === "var") {
    while (!home.holdsVars && home.outer) home = home.outer;
  }
  return home;
}

const PATTERN_PARTS = new Set([
  "ArrayPattern.elements",
  "ObjectPattern.properties",
  "ObjectProperty.value",
  "AssignmentPattern.left",
  "RestElement.argument",
  "TSParameterProperty.parameter",
]);

function wholePattern(part: Path): Path {
  return part.parent && PATTERN_PARTS.has(`${part.parent.node.type}.${part.key}`) ? wholePattern(part.parent) : part;
}

/** Whether a name is no variable at all, as the `b` of `a.b`. */
function isLabel({ key, parent }: Path): boolean {
  const owner = (parent as Path).node;
  if ("computed" in owner && owner.computed) return false;
  return LABEL_KEYS.test(key) || key === "id" || owner.type === "JSXAttribute";
}

const WRAPPER = /^TS(As|Satisfies|NonNull)Expression$|^TSTypeAssertion$/;

/** The expression inside any TypeScript assertions. */
export function unwrapped(node: Node): Node {
  return WRAPPER.test(node.type) && "expression" in node ? unwrapped(node.expression as Node) : node;
}

/** The expression with any TypeScript assertions around it. */
export function wrapped(path: Path): Path {
  return path.parent && WRAPPER.test(path.parent.node.type) ? wrapped(path.parent) : path;
}

/** The name of a member or property, unless it has to be computed. */
export function staticName(key: Node, computed: boolean | null | undefined): string | undefined {
  if (key.type === "StringLiteral") return key.value;
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

/** `path.name`, if that is how the expression is used. */
export function memberAccess(path: Path): { readonly path: Path; readonly name: string } | undefined {
  const { key, parent } = wrapped(path);
  if (key !== "object" || !parent || !("property" in parent.node)) return undefined;
  const name = staticName(parent.node.property, "computed" in parent.node && parent.node.computed);
  return name === undefined ? undefined : { path: parent, name };
}

export function isExported({ declaration }: Binding): boolean {
  return declaration.parent?.parent?.parent?.node.type === "ExportNamedDeclaration";
}

// Babel's types allow for nodes that were never parsed.

export function start(node: Node): number {
  return node.start as number;
}

export function end(node: Node): number {
  return node.end as number;
}
