import { CompileError } from "../diagnostics/error.ts";
import { enforce } from "../diagnostics/limits.ts";
import { suggest } from "../diagnostics/suggest.ts";
import type { Name, NamedWindow, Window } from "../syntax/ast.ts";
import type { Context } from "./context.ts";
import { findRepeated } from "./scope.ts";

/** A WINDOW clause. As in Spark, subqueries see it too. */
export class NamedWindows {
  readonly #context: Context;
  readonly #definitions: Map<string, NamedWindow>;
  readonly #outer: NamedWindows | undefined;

  constructor(context: Context, definitions: readonly NamedWindow[], outer?: NamedWindows) {
    this.#context = context;
    this.#definitions = new Map(definitions.map((definition) => [definition.name.text.toLowerCase(), definition]));
    this.#outer = outer;
    const repeated = findRepeated(definitions.map((definition) => definition.name));
    if (repeated) {
      const reason = `The window \`${repeated.text}\` is defined twice.`;
      throw new CompileError("INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION", reason, repeated.span);
    }
    for (const definition of definitions) this.#resolve(definition.window, [definition]);
  }

  /** The window with what it takes from named ones written out. */
  resolve(window: Window): Window {
    return this.#resolve(window, []);
  }

  /** `path` holds the definitions that led here. */
  #resolve(window: Window, path: readonly NamedWindow[]): Window {
    const { base: name } = window;
    if (!name) return window;
    enforce("nesting", path.length, name.span);
    const definition = this.#find(name) ?? this.#missing(name, path.length > 0);
    const invalidReference = "INVALID_SQL_SYNTAX.INVALID_WINDOW_REFERENCE";
    if (path.includes(definition)) {
      throw new CompileError(invalidReference, `The window \`${name.text}\` is defined by itself.`, name.span);
    }
    if (definition.name.text !== name.text) {
      this.#context.beyondSpark("MISSING_WINDOW_SPECIFICATION", "a window's name to differ in case", name.span);
    }
    if (path.length > 0 && definition.window.base) {
      this.#context.beyondSpark(invalidReference, "a named window to stand for one that stands for a third", name.span);
    }
    this.#context.spend("expansion", definition.window.span.end - definition.window.span.start, name.span);
    const base = this.#resolve(definition.window, [...path, definition]);
    if (window.partitionBy.length === 0 && window.orderBy.length === 0 && !window.frame) return base;
    this.#context.beyondSpark("PARSE_SYNTAX_ERROR", "one window to extend another", window.span);
    return extend(base, name, window);
  }

  #find(name: Name): NamedWindow | undefined {
    return this.#definitions.get(name.text.toLowerCase()) ?? (this.#outer ? this.#outer.#find(name) : undefined);
  }

  #missing({ text, span }: Name, isInDefinition: boolean): never {
    const code = isInDefinition ? "INVALID_SQL_SYNTAX.UNRESOLVED_WINDOW_REFERENCE" : "MISSING_WINDOW_SPECIFICATION";
    const names = [...this.#definitions.values()].map((definition) => definition.name.text);
    const hint = suggest(text, names, "windows") ?? `define it with WINDOW ${text} AS (…)`;
    throw new CompileError(code, `There is no window \`${text}\`.`, span, hint);
  }
}

/** Standard SQL lets a window add an order and a frame to another, but replace nothing. */
function extend(base: Window, name: Name, { partitionBy, orderBy, frame, span }: Window): Window {
  const refuse = (reason: string): never => {
    throw new CompileError("INVALID_WINDOW_EXTENSION", `A window that extends \`${name.text}\` ${reason}.`, span);
  };
  if (partitionBy.length > 0) refuse("cannot have a PARTITION BY of its own");
  if (orderBy.length > 0 && base.orderBy.length > 0) refuse("cannot replace its ORDER BY");
  if (base.frame) refuse("would have to replace its frame, which it cannot");
  return { ...base, orderBy: orderBy.length > 0 ? orderBy : base.orderBy, frame, span };
}
