import type { Expression, Identifier, Node, Property, Statement } from "estree";
import type { Value } from "../../runtime/vector.ts";

export const TRUE: Expression = { type: "Literal", value: true };
export const FALSE: Expression = { type: "Literal", value: false };
export const NULL: Expression = { type: "Literal", value: null };

const PLAIN_NAME = /^[A-Za-z_$][\w$]*$/;

/** For names that the compiler chose. Anything made from a user's text comes from `Names`. */
export function identifier(name: string): Identifier {
  if (!PLAIN_NAME.test(name)) throw new Error(`not an identifier: ${name}`);
  return { type: "Identifier", name };
}

/** The only way for data to reach the output. It spells out what astring would misprint: NaN, infinities, signs. */
export function literal(value: Value): Expression {
  switch (typeof value) {
    case "boolean":
      return value ? TRUE : FALSE;
    case "string":
      return { type: "Literal", value, raw: quote(value) };
    case "bigint":
      return value < 0n ? negative(literal(-value)) : { type: "Literal", value, bigint: `${value}`, raw: `${value}n` };
    case "number":
      if (value < 0 || Object.is(value, -0)) return negative(literal(-value));
      return Number.isFinite(value) ? { type: "Literal", value } : identifier(String(value));
    default:
      return value === null ? NULL : array(value.map(literal));
  }
}

/** A string literal that is also safe inside an HTML script element, or a comment. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /<(?=[/!s])|(?<=\*)\/|[\u2028\u2029]/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function negative(argument: Expression): Expression {
  return { type: "UnaryExpression", operator: "-", prefix: true, argument };
}

export function array(elements: readonly Expression[]): Expression {
  return { type: "ArrayExpression", elements: [...elements] };
}

export function member(object: Expression, name: string): Expression {
  const computed = !PLAIN_NAME.test(name);
  const property = computed ? literal(name) : identifier(name);
  return { type: "MemberExpression", object, property, computed, optional: false };
}

export function object(entries: readonly (readonly [name: string, value: Expression])[]): Expression {
  const properties = entries.map(([name, value]): Property => {
    // Only when it is computed does the key __proto__ make a property, and not set the prototype.
    const computed = name === "__proto__";
    const key = PLAIN_NAME.test(name) && !computed ? identifier(name) : literal(name);
    return { type: "Property", kind: "init", key, value, computed, method: false, shorthand: false };
  });
  return { type: "ObjectExpression", properties };
}

export function and(...conditions: Expression[]): Expression {
  return chain("&&", conditions, TRUE, FALSE);
}

export function or(...conditions: Expression[]): Expression {
  return chain("||", conditions, FALSE, TRUE);
}

function chain(operator: "&&" | "||", operands: Expression[], neutral: Expression, decisive: Expression): Expression {
  const open = [...new Set(operands)].filter((operand) => operand !== neutral);
  if (open.includes(decisive)) return decisive;
  if (open.length === 0) return neutral;
  return open.reduce((left, right) => ({ type: "LogicalExpression", operator, left, right }));
}

export function not(argument: Expression): Expression {
  if (argument === TRUE || argument === FALSE) return literal(argument === FALSE);
  return { type: "UnaryExpression", operator: "!", prefix: true, argument };
}

/** `test ? consequent : alternate`, or just one side when the test is known. */
export function choose(test: Expression, consequent: Expression, alternate: Expression): Expression {
  if (test === TRUE || test === FALSE) return test === TRUE ? consequent : alternate;
  return { type: "ConditionalExpression", test, consequent, alternate };
}

/** An `if` statement, or just one side when the test is known. */
export function when(test: Expression, then: readonly Statement[], otherwise: readonly Statement[] = []): Statement[] {
  if (test === TRUE || test === FALSE) return scoped(test === TRUE ? then : otherwise);
  if (then.length + otherwise.length === 0) return [];
  const alternate = otherwise.length > 0 ? block(otherwise) : null;
  return [{ type: "IfStatement", test, consequent: block(then), alternate }];
}

function block(body: readonly Statement[]): Statement {
  return { type: "BlockStatement", body: [...body] };
}

/** The statements, in a block of their own if they declare anything. */
export function scoped(body: readonly Statement[]): Statement[] {
  return body.some((statement) => statement.type === "VariableDeclaration") ? [block(body)] : [...body];
}

/** Puts a line comment, which may quote users' names, above the first of the nodes. */
export function commented<T extends Node>(text: string, nodes: readonly T[]): T[] {
  const value = text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ").replace(/<(?=[/!s])|\*(?=\/)|[@#](?=\w)/gi, "$& ");
  const comments = [{ type: "Line", value }];
  return nodes.map((node, i) => (i === 0 ? { ...node, comments } : node));
}
