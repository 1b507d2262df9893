import { CompileError, NOWHERE } from "../diagnostics/error.ts";
import { Column, type ColumnOrName, type Many, type SortKey, SortOrder } from "./column.ts";

/** An offset from the current row or value. Negative ones look back. */
type Bound = number | bigint;

interface Clauses {
  readonly partition?: string;
  readonly order?: string;
  readonly frame?: string;
}

/** An offset of this size or more is unbounded. */
const LARGEST_LONG = 2n ** 63n - 1n;

/** What goes after OVER. Each method gives a new one, in which its clause replaces any earlier one. */
export class WindowSpec {
  readonly #clauses: Clauses;

  constructor(clauses: Clauses) {
    this.#clauses = clauses;
  }

  partitionBy(...columns: Many<ColumnOrName>): WindowSpec {
    const keys = columns.flat().map((column) => Column.named(column).sql);
    return new WindowSpec({ ...this.#clauses, partition: clause("PARTITION BY", keys) });
  }

  orderBy(...keys: Many<SortKey>): WindowSpec {
    return new WindowSpec({ ...this.#clauses, order: clause("ORDER BY", keys.flat().map(SortOrder.textOf)) });
  }

  rowsBetween(start: Bound, end: Bound): WindowSpec {
    return this.#between("ROWS", start, end);
  }

  rangeBetween(start: Bound, end: Bound): WindowSpec {
    return this.#between("RANGE", start, end);
  }

  /** What goes between the parentheses. */
  toSQL(): string {
    const { partition, order, frame } = this.#clauses;
    return [partition, order, frame].filter(Boolean).join(" ");
  }

  #between(unit: Unit, start: Bound, end: Bound): WindowSpec {
    const frame = `${unit} BETWEEN ${boundText(unit, start)} AND ${boundText(unit, end)}`;
    return new WindowSpec({ ...this.#clauses, frame });
  }
}

type Unit = "ROWS" | "RANGE";

function clause(keyword: string, items: readonly string[]): string | undefined {
  return items.length > 0 ? `${keyword} ${items.join(", ")}` : undefined;
}

function boundText(unit: Unit, bound: Bound): string {
  const isWhole = typeof bound === "bigint" || (typeof bound === "number" && Math.trunc(bound) === bound);
  if (!isWhole)
    invalidBound(
      `A frame's bound must be a whole number, not ${typeof bound === "number" ? bound : `this ${typeof bound}`}.`,
    );
  const size = bound < 0 ? -bound : bound;
  const side = bound < 0 ? "PRECEDING" : "FOLLOWING";
  if (size >= LARGEST_LONG) return `UNBOUNDED ${side}`;
  if (unit === "ROWS" && size >= 2 ** 31)
    invalidBound(`An offset in rows must be less than 2^31 in size, not ${bound}.`);
  return size > 0 ? `${BigInt(size)} ${side}` : "CURRENT ROW";
}

function invalidBound(reason: string): never {
  const hint = "for no bound, use Window.unboundedPreceding or Window.unboundedFollowing";
  throw new CompileError("INVALID_BOUNDARY", reason, NOWHERE, hint);
}

interface WindowStart extends Omit<WindowSpec, "toSQL"> {
  readonly unboundedPreceding: number;
  readonly unboundedFollowing: number;
  readonly currentRow: number;
}

/** Where a window starts, as in PySpark. */
export const Window: WindowStart = /* @__PURE__ */ Object.freeze<WindowStart>({
  unboundedPreceding: Number.NEGATIVE_INFINITY,
  unboundedFollowing: Number.POSITIVE_INFINITY,
  currentRow: 0,
  partitionBy: (...columns) => new WindowSpec({}).partitionBy(...columns),
  orderBy: (...keys) => new WindowSpec({}).orderBy(...keys),
  rowsBetween: (start, end) => new WindowSpec({}).rowsBetween(start, end),
  rangeBetween: (start, end) => new WindowSpec({}).rangeBetween(start, end),
});
