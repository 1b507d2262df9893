import type { Span } from "../diagnostics/error.ts";
import { js } from "../estree/template.ts";
import type { Aggregate } from "../ir/aggregate.ts";
import { type Column, call, column, type Expr } from "../ir/expr.ts";
import type { Definition, GroupBy, Relation } from "../ir/relation.ts";
import { isFloating } from "../ir/types.ts";
import { columnsOf, mapArgs, ValueNumbering } from "../ir/walk.ts";

const COMMUTATIVE = new Set(["+", "*", "=", "&", "|", "^"]);

/** A GROUP BY or DISTINCT as it is being built, and the way from expressions over its input to those over its groups. */
export class Grouping {
  readonly #numbering = new ValueNumbering();
  readonly #keys = new Map<number, Definition>();
  readonly #calls: { column: Column; aggregate: Aggregate }[] = [];
  readonly #lifted = new Map<Expr, Expr>();
  readonly #ungrouped: (column: Column) => never;

  /** `ungrouped` reports a column that is used outside every key and aggregate. */
  constructor(keys: readonly Expr[], ungrouped: (column: Column) => never) {
    this.#ungrouped = ungrouped;
    for (const expr of keys) {
      const number = this.#numbering.of(expr);
      if (this.#keys.has(number)) continue;
      const key = this.admit(column(expr.kind === "column" ? expr.name : "key", expr.type, expr.nullable));
      this.#keys.set(number, { column: key, expr });
    }
  }

  get keys(): Expr[] {
    return [...this.#keys.values()].map((key) => key.expr);
  }

  /** Notes a column that has one value for each group. */
  admit(perGroup: Column): Column {
    this.#lifted.set(perGroup, perGroup);
    return perGroup;
  }

  aggregate(name: string, aggregate: Aggregate): Column {
    const result = this.admit(column(name, aggregate.type, aggregate.nullable));
    this.#calls.push({ column: result, aggregate });
    return result;
  }

  /** Whether `lift` would succeed on a column or a time window. */
  covers(expr: Expr): boolean {
    return columnsOf([expr]).every((used) => this.#lifted.has(used) || this.#keys.has(this.#numbering.of(used)));
  }

  /** The expression with each key in it replaced by that key's column. */
  lift(expr: Expr): Expr {
    let lifted = this.#lifted.get(expr);
    if (!lifted) {
      lifted = this.#keyLike(expr) ?? (expr.kind === "column" ? this.#ungrouped(expr) : this.#liftArgs(expr));
      this.#lifted.set(expr, lifted);
    }
    return lifted;
  }

  apply(input: Relation, span: Span): GroupBy<Relation> {
    return { kind: "groupBy", input, keys: [...this.#keys.values()], calls: this.#calls, span };
  }

  #liftArgs(expr: Expr): Expr {
    return mapArgs(expr, (arg) => this.lift(arg));
  }

  #keyLike(expr: Expr): Expr | undefined {
    let key = this.#keys.get(this.#numbering.of(expr));
    if (!key && expr.kind === "call" && COMMUTATIVE.has(expr.name)) {
      key = this.#keys.get(this.#numbering.of({ ...expr, args: expr.args.toReversed() }));
    }
    // A constant stays one, for the functions that need it to be.
    return key && columnsOf([expr]).length > 0 ? normalized(key.column) : undefined;
  }
}

/** The group of 0 and -0 has the key 0, whichever came first. */
function normalized(key: Column): Expr {
  return isFloating(key.type) ? call("normalize", [key], key.type, (value) => js`${value} + 0`) : key;
}
