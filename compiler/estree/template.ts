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
    fill = (filler(body, comments) as Fill<Statement[]> | undefined) ?? (() => [...body]);
    templates.set(strings, fill);
  }
  return fill;
}

/** Turns a parsed tree into a function that fills its holes. Parts with no hole are shared, as nodes never change. */
function filler(tree: object, comments: Comment[]): Fill | undefined {
  if (Array.isArray(tree)) {
    const fills = tree.map((item) => item && filler(item, comments));
    return fills.some(Boolean) ? listFiller(fills.map((fill, i) => fill ?? (() => tree[i]))) : undefined;
  }
  if (!("type" in tree)) return undefined;

  const node = tree as Node & { start: number };
  if (node.type === "Identifier" && node.name.startsWith(HOLE_PREFIX)) {
    const index = Number(node.name.slice(HOLE_PREFIX.length));
    return (holes) => toNode(holes[index]);
  }
  if (node.type === "ExpressionStatement" && node.expression.type === "Identifier")
    return filler(node.expression, comments);

  const above = /Statement|Declaration/.test(node.type) ? comments.filter(({ end }) => end <= node.start) : [];
  const children = Object.entries(node);
  if (above.length > 0) Object.assign(node, { comments: comments.splice(0, above.length) });
  const keys: string[] = [];
  const fills: Fill[] = [];
  for (const [key, value] of children) {
    const fill = typeof value === "object" && value !== null && filler(value, comments);
    if (!fill) continue;
    keys.push(key);
    fills.push(fill);
  }
  if (fills.length === 0) return undefined;
  const { start: _start, end: _end, ...plain } = node as typeof node & { end: number };
  return (holes) => {
    const filled: Record<string, unknown> = { ...plain };
    for (let i = 0; i < keys.length; i++) filled[keys[i]] = fills[i](holes);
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
