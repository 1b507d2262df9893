import type { Node, ObjectExpression, TemplateLiteral } from "@babel/types";
import { type Binding, type Bindings, end, isExported, start, staticName, unwrapped } from "./scopes.ts";

/** A string, and the offset in the module at which each of its UTF-16 units was written. */
export class Text {
  readonly value: string;
  readonly offsets: readonly number[];

  constructor(value: string, offsets: readonly number[]) {
    this.value = value;
    this.offsets = offsets;
  }
}

export type Constant = Text | number | boolean | null | undefined | Map<string, Constant>;

/** Thrown for an expression whose value is not known before the module runs. */
export class NotConstant extends Error {}

/** Computes literals, constants bound to them, and strings and objects made of those. */
export class Evaluator {
  readonly #source: string;
  readonly #bindings: Bindings;
  /** The references that only read an object on its way into an evaluated expression. */
  readonly #reads = new Set<Node>();
  /** For each constant that holds an object, those that it is made of, and itself. */
  readonly #contents = new Map<Binding, Set<Binding>>();
  readonly #open = new Set<Binding>();

  constructor(source: string, bindings: Bindings) {
    this.#source = source;
    this.#bindings = bindings;
  }

  /** Adds to `objects` the constants that hold an object, as `const` does not keep one from changing. */
  evaluate(expression: Node, objects: Set<Binding>): Constant {
    const node = unwrapped(expression);
    switch (node.type) {
      case "StringLiteral":
        return this.#written(node.value, start(node) + 1, end(node) - 1);
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "NullLiteral":
        return null;
      case "TemplateLiteral":
        return this.#template(node, objects);
      case "ObjectExpression":
        return this.#object(node, objects);
      case "Identifier":
        return node.name === "undefined" && !this.#bindings.of.has(node) ? undefined : this.#constant(node, objects);
      case "BinaryExpression": {
        const [left, right] = [node.left, node.right].map((side) => this.evaluate(side, objects));
        if (node.operator !== "+" || !(left instanceof Text || right instanceof Text)) break;
        return concatenate([asText(left, node.left), asText(right, node.right)]);
      }
      case "MemberExpression": {
        const object = this.evaluate(node.object, objects);
        const name = staticName(node.property, node.computed);
        if (name !== undefined && object instanceof Map && object.has(name)) return object.get(name);
        break;
      }
    }
    throw new NotConstant();
  }

  /** Whether anything but the expressions evaluated so far can reach the object that a constant holds. */
  mayChange(binding: Binding): boolean {
    const leaks = (holder: Binding) =>
      isExported(holder) || holder.references.some(({ node }) => !this.#reads.has(node));
    return [...this.#contents].some(([holder, contents]) => contents.has(binding) && leaks(holder));
  }

  #constant(name: Node, objects: Set<Binding>): Constant {
    const binding = this.#bindings.of.get(name);
    const declarator = binding?.declaration.parent;
    const statement = declarator?.parent?.node;
    const isConst = statement?.type === "VariableDeclaration" && statement.kind === "const";
    const init = declarator?.node.type === "VariableDeclarator" && declarator.node.init;
    if (!binding || !isConst || !init || this.#open.has(binding)) throw new NotConstant();
    this.#open.add(binding);
    try {
      const contents = new Set<Binding>();
      const value = this.evaluate(init, contents);
      if (value instanceof Map) {
        this.#contents.set(binding, contents.add(binding));
        this.#reads.add(name);
      }
      for (const object of contents) objects.add(object);
      return value;
    } finally {
      this.#open.delete(binding);
    }
  }

  #written(value: string, from: number, to: number): Text {
    return new Text(value, offsetsOf(this.#source.slice(from, to), from));
  }

  #template({ quasis, expressions }: TemplateLiteral, objects: Set<Binding>): Text {
    return concatenate(
      quasis.flatMap((quasi, i) => {
        const piece = this.#written(quasi.value.cooked as string, start(quasi), end(quasi));
        return i < expressions.length ? [piece, asText(this.evaluate(expressions[i], objects), expressions[i])] : piece;
      }),
    );
  }

  #object({ properties }: ObjectExpression, objects: Set<Binding>): Constant {
    return new Map(
      properties.flatMap((property): [string, Constant][] => {
        if (property.type === "SpreadElement") {
          const spread = this.evaluate(property.argument, objects);
          if (spread instanceof Map) return [...spread];
        } else if (property.type === "ObjectProperty") {
          const name = staticName(property.key, property.computed);
          if (name !== undefined && name !== "__proto__") return [[name, this.evaluate(property.value, objects)]];
        }
        throw new NotConstant();
      }),
    );
  }
}

/** The value as the running module would see it. */
export function plain(constant: Constant): unknown {
  if (constant instanceof Text) return constant.value;
  if (!(constant instanceof Map)) return constant;
  return Object.fromEntries([...constant].map(([name, value]) => [name, plain(value)]));
}

function asText(constant: Constant, node: Node): Text {
  if (constant instanceof Text) return constant;
  if (constant instanceof Map) throw new NotConstant();
  const value = String(constant);
  return new Text(value, new Array(value.length).fill(start(node)));
}

function concatenate(texts: readonly Text[]): Text {
  return new Text(
    texts.map(({ value }) => value).join(""),
    texts.flatMap(({ offsets }) => offsets),
  );
}

const SPELLING = /\\(?:u\{([\da-fA-F]+)\}|u....|x..|(\r\n?|[\n\u2028\u2029])|.)|\r\n|./gs;

function offsetsOf(raw: string, from: number): number[] {
  return [...raw.matchAll(SPELLING)].flatMap(({ 1: codePoint, 2: lineContinuation, index }) => {
    const units = lineContinuation ? 0 : codePoint && Number.parseInt(codePoint, 16) > 0xffff ? 2 : 1;
    return new Array(units).fill(from + index);
  });
}
