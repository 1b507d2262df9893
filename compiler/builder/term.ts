import { parseFragment, quoteName, splitPath, writtenSince } from "./text.ts";

/** An expression as SQL text, with what is needed to build on it. */
export interface Term {
  readonly sql: string;
  /** How tightly its outermost operator binds. */
  readonly precedence: number;
  readonly alias?: string;
  /** The name of the column or field that it reads. */
  readonly name?: string;
  /** If it is a function call, text that OVER can follow. */
  readonly call?: string;
  /** If it is a CASE that has no ELSE yet, its WHEN clauses. */
  readonly branches?: string;
}

export const OR = 1;
export const AND = 2;
export const NOT = 3;
export const COMPARISON = 4;
export const SUM = 5;
export const PRODUCT = 6;
export const SIGN = 7;
export const PRIMARY = 8;

/** The text, in parentheses if it binds less tightly than its place needs. */
export function operand({ sql, precedence }: Term, needed: number): string {
  return precedence < needed ? `(${sql})` : sql;
}

export function primary(sql: string): Term {
  return { sql, precedence: PRIMARY };
}

export function callTerm(sql: string): Term {
  return { ...primary(sql), call: sql };
}

/** A column or a field of one, or `*`, or `struct.*`. */
export function referenceTerm(path: string): Term {
  const parts = splitPath(path);
  const isStar = parts.at(-1) === "*" && !path.endsWith("`");
  const sql = parts.map((part, i) => (isStar && i === parts.length - 1 ? part : quoteName(part))).join(".");
  return { ...primary(sql), name: isStar ? undefined : parts.at(-1) };
}

/** One SQL expression, perhaps with an alias. */
export function expressionTerm(text: string): Term {
  return parseFragment(text, (parser) => {
    const { start } = parser.peek();
    const expression = parser.expression();
    const written = writtenSince(parser, start);
    const alias = parser.accept("AS") || parser.atName() ? parser.name().text : undefined;
    if (expression.kind === "star") return { ...primary(written), alias };
    const call = expression.kind === "call" ? text.slice(expression.span.start, expression.span.end) : undefined;
    const name = expression.kind === "reference" ? expression.path.at(-1)?.text : undefined;
    return { ...primary(`(${written})`), alias, name, call };
  });
}

/** For GROUP BY and ORDER BY, where a bare integer would be the position of a column. */
export function keyText({ sql }: Term): string {
  return /^[-(\s]*\d+[)\s]*$/.test(sql) ? `${sql} + 0` : sql;
}

export function selectItem({ sql, alias }: Term): string {
  return alias === undefined ? sql : `${sql} AS ${quoteName(alias)}`;
}
