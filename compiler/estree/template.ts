import { type Comment, parse } from "acorn";
import type { BlockStatement, Expression, ForStatement, Node, ReturnStatement, Statement } from "estree";
import { literal } from "./builders.ts";
import { fromRuntime } from "./links.ts";

type RuntimeFunction = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);

/**
 * What `${…}` can hold. Text and numbers become literals, and a function of the runtime becomes its name. A list is
 * spliced into the list around it. Statements go where a statement can, and take a semicolon: `${body};`.
 */
export type Hole = Node | readonly Node[] | string | number | bigint | boolean | null | RuntimeFunction;

/** An expression, written as JavaScript with holes. */
export function js(strings: TemplateStringsArray, ...holes: Hole[]): Expression {
  const [statement] = template(strings, "return (", ")")(holes);
  return (statement as ReturnStatement).argument as Expression;
}

/** Statements, written as JavaScript with holes. Line comments are kept. */
export function statements(strings: TemplateStringsArray, ...holes: Hole[]): Statement[] {
  return template(strings, "", "")(holes);
}

type Fill<T = unknown> = (holes: readonly Hole[]) => T;

const HOLE_PREFIX = "$hole";
const templates = new WeakMap<TemplateStringsArray, Fill<Statement[]>>();

function template(strings: TemplateStringsArray, open: string, close: string): Fill<Statement[]> {
  let fill = templates.get(strings);
  if (!fill) {
    const text = strings.raw.reduce((before, piece, i) => `${before}${HOLE_PREFIX}${i - 1}${piece}`);
    const comments: Comment[] = [];
    // The loop makes `break` and `continue` legal.
    const source = `for (;;) {${open}${text}\n${close}}`;
    const program = parse(source, { ecmaVersion: 2022, allowReturnOutsideFunction: true, onComment: comments });
    const { body } = (program.body[0] as unknown as ForStatement).body as BlockStatement;
    fill = filler(body, comments) as Fill<Statement[]>;
    templates.set(strings, fill);
  }
  return fill;
}

/** Turns a parsed tree into a function that copies it with its holes filled. */
function filler(tree: unknown, comments: Comment[]): Fill {
  if (Array.isArray(tree)) return listFiller(tree.map((item) => filler(item, comments)));
  if (typeof tree !== "object" || tree === null || !("type" in tree)) return () => tree;

  const node = tree as Node & { start: number };
  if (node.type === "Identifier" && node.name.startsWith(HOLE_PREFIX)) {
    const index = Number(node.name.slice(HOLE_PREFIX.length));
    return (holes) => toNode(holes[index]);
  }
  if (node.type === "ExpressionStatement" && node.expression.type === "Identifier") {
    return filler(node.expression, comments);
  }

  const copy: Record<string, unknown> = {};
  const above = /Statement|Declaration/.test(node.type) ? comments.filter(({ end }) => end <= node.start) : [];
  if (above.length > 0) copy.comments = comments.splice(0, above.length);
  const children: [string, Fill][] = [];
  for (const [key, value] of Object.entries(node)) {
    if (typeof value === "object" && value !== null) children.push([key, filler(value, comments)]);
    if (key !== "start" && key !== "end") copy[key] = value;
  }
  if (children.length === 0) return () => copy;
  return (holes) => {
    const filled = { ...copy };
    for (const [key, fill] of children) filled[key] = fill(holes);
    return filled;
  };
}

function listFiller(items: readonly Fill[]): Fill {
  return (holes) => {
    const list: unknown[] = [];
    for (const fill of items) {
      const item = fill(holes);
      if (Array.isArray(item)) for (const part of item) list.push(part);
      else list.push(item);
    }
    return list;
  };
}

function toNode(hole: Hole): Node | readonly Node[] {
  if (typeof hole === "function") return fromRuntime(hole);
  return typeof hole === "object" && hole !== null ? hole : literal(hole);
}
