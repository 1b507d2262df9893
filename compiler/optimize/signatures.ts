import type { Accumulator } from "../ir/aggregate.ts";
import type { Expr } from "../ir/expr.ts";
import { rewriter, ValueNumbering } from "../ir/walk.ts";
import type { Bound, Frame, SortKey } from "../ir/window.ts";

/** Strings that are equal when the parts of a plan that they describe are interchangeable. */
export class Signatures {
  readonly #values = new ValueNumbering();

  value(expr: Expr): number {
    return this.#values.of(expr);
  }

  partition(keys: readonly Expr[]): string {
    return [...new Set(keys.map((key) => this.value(key)))].sort().join();
  }

  /** Each key ends in a semicolon, so one ordering is a prefix of another just when its signature is. */
  order(keys: readonly SortKey[]): string {
    return keys.map((key) => `${this.value(key.expr)} ${key.descending} ${key.nullsFirst};`).join("");
  }

  /** Within one ordering. */
  frame({ unit, start, end, exclude }: Frame, orderBy: readonly SortKey[]): string {
    return `${unit} ${this.#bound(start, orderBy)} ${this.#bound(end, orderBy)} ${exclude}`;
  }

  accumulator({ name, guards, args }: Accumulator): string {
    return `${this.#values.ofAll(guards)};${this.#values.ofAll(args)};${name}`;
  }

  #bound(bound: Bound, orderBy: readonly SortKey[]): string | number {
    if (bound.kind !== "range") return bound.kind === "offset" ? bound.offset : bound.kind;
    return `limit ${this.value(rewriter((expr) => (expr === bound.key ? orderBy[0].expr : expr))(bound.limit))}`;
  }
}
