import { CompileError, NOWHERE } from "../diagnostics/error.ts";
import { enforce } from "../diagnostics/limits.ts";
import { Parser } from "../syntax/expressions.ts";
import { parseDataType } from "../syntax/types.ts";

// The only ways for a caller's names, values and SQL to get into the text of a query.

/** A JavaScript value that has a SQL literal. */
export type Literal = string | number | bigint | boolean | null | Date | readonly Literal[];

const NAME_PART = /`((?:[^`]|``)*)`|[^`.]+/g;

/** Refuses an argument that the types would have refused. */
export function reject(expected: string, value: unknown): never {
  const found = Object(value) === value ? `this ${typeof value}` : String(value).slice(0, 80);
  throw new CompileError("INVALID_BUILDER_ARGUMENT", `Expected ${expected}, but got ${found}.`, NOWHERE);
}

export function quoteName(name: string): string {
  return typeof name === "string" ? `\`${name.replaceAll("`", "``")}\`` : reject("a name", name);
}

/** The parts of `a.b`, where backticks keep a dot inside a part. Text that is no such path is one name. */
export function splitPath(path: string): string[] {
  const parts = typeof path === "string" ? [...path.matchAll(NAME_PART)] : reject("a name", path);
  if (parts.length === 0 || parts.map(([written]) => written).join(".") !== path) return [path];
  return parts.map(([written, quoted]) => quoted?.replaceAll("``", "`") ?? written);
}

export function literalText(value: Literal, depth = 0): string {
  switch (typeof value) {
    case "string":
      // Spark would put a variable in the place of ${name}.
      return `'${value.replace(/['\\]|(?<=\$)\{/g, "\\$&")}'`;
    case "boolean":
      return value ? "TRUE" : "FALSE";
    case "bigint":
      return `${value}${BigInt.asIntN(64, value) === value ? "L" : "BD"}`;
    case "number":
      if (!Number.isFinite(value) || Object.is(value, -0)) return `CAST('${value === 0 ? "-0" : value}' AS DOUBLE)`;
      return Number.isSafeInteger(value) ? String(value) : `${value}D`;
  }
  if (value === null) return "NULL";
  if (value instanceof Date && !Number.isNaN(value.getTime())) return `TIMESTAMP '${value.toISOString()}'`;
  if (!Array.isArray(value))
    return reject("a column, string, number, bigint, boolean, null, valid Date or array", value);
  enforce("nesting", depth, NOWHERE);
  return `array(${Array.from(value, (item) => literalText(item, depth + 1)).join(", ")})`;
}

/** Parses all of a piece of SQL, so that nothing in it can reach beyond the place where it is put. */
export function parseFragment<Result>(text: string, parse: (parser: Parser) => Result): Result {
  const parser = new Parser(typeof text === "string" ? text : reject("SQL text", text));
  const result = parse(parser);
  if (parser.peek().kind !== "end") parser.fail("the end of the text");
  return result;
}

/** The text from an offset to the last token taken, so without any comment after it. */
export function writtenSince(parser: Parser, start: number): string {
  const { source, end } = parser.spanFrom(start);
  return source.slice(start, end);
}

export function typeText(type: string): string {
  return parseFragment(type, (parser) => {
    const { start } = parser.peek();
    parseDataType(parser);
    return writtenSince(parser, start);
  });
}
