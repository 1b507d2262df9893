import { Column, type ColumnOrName, type Many, onlyColumn, type SortKey, SortOrder } from "./column.ts";
import { AND, expressionTerm, keyText, operand, selectItem, type Term } from "./term.ts";
import { quoteName, reject, splitPath } from "./text.ts";

/** One SELECT. */
interface Clauses {
  readonly from: string;
  readonly where?: string;
  readonly select?: string;
  readonly groupBy?: string;
  readonly orderBy?: string;
  readonly limit?: string;
}

/** In the order in which they take effect. */
const STAGES = ["select", "orderBy", "limit"] as const;

/** A query over the table of this name. */
export function table(name: string): DataFrame {
  return new DataFrame({ from: splitPath(name).map(quoteName).join(".") });
}

/** A query, for `compile`. Each method gives a new one. */
export class DataFrame {
  readonly #clauses: Clauses;

  constructor(clauses: Clauses) {
    this.#clauses = clauses;
  }

  select(...columns: Many<ColumnOrName>): DataFrame {
    return new DataFrame({ ...this.#before("select"), select: selectList(columns.flat().map(Column.named)) });
  }

  /** Adds a column at the end, or replaces the one of that name where it stands. */
  withColumn(name: string, column: Column): DataFrame {
    const item = selectItem(Column.named(onlyColumn(column).alias(name)));
    // Only the checker knows the table's columns. Spark ignores the hint, so to it this is SQL that adds a column.
    return new DataFrame({ ...this.#before("select"), select: `/*+ WITH_COLUMNS */ *, ${item}` });
  }

  /** A string is a SQL expression. */
  filter(condition: Column | string): DataFrame {
    const term = typeof condition === "string" ? expressionTerm(condition) : Column.named(condition);
    const clauses = this.#before("select");
    const earlier = clauses.where === undefined ? "" : `${clauses.where} AND `;
    return new DataFrame({ ...clauses, where: earlier + operand(term, AND) });
  }

  /** The same as `filter`. */
  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  groupBy(...columns: Many<ColumnOrName>): GroupedData {
    const keys = columns.flat().map(Column.named);
    const groupBy = keys.map(keyText).join(", ");
    return {
      agg: (...aggregates) => {
        const select = selectList([...keys, ...nonEmpty(aggregates.flat().map(onlyColumn)).map(Column.named)]);
        return new DataFrame({ ...this.#before("select"), select, groupBy });
      },
    };
  }

  sort(...keys: Many<SortKey>): DataFrame {
    const orderBy = nonEmpty(keys.flat()).map(SortOrder.textOf).join(", ");
    return new DataFrame({ ...this.#before("orderBy"), orderBy });
  }

  /** The same as `sort`. */
  orderBy(...keys: Many<SortKey>): DataFrame {
    return this.sort(...keys);
  }

  limit(count: number): DataFrame {
    if (!Number.isSafeInteger(count)) reject("a whole number of rows", count);
    return new DataFrame({ ...this.#before("limit"), limit: String(count) });
  }

  toSQL(): string {
    const { select = "*", from, where, groupBy, orderBy, limit } = this.#clauses;
    const clauses = {
      SELECT: select,
      FROM: from,
      WHERE: where,
      "GROUP BY": groupBy,
      "ORDER BY": orderBy,
      LIMIT: limit,
    };
    return Object.entries(clauses)
      .flatMap(([keyword, text]) => (text ? [`${keyword} ${text}`] : []))
      .join("\n");
  }

  /** A SELECT with this frame's rows that has not yet reached the stage: this one, or a new one around it. */
  #before(stage: (typeof STAGES)[number]): Clauses {
    const reached = STAGES.slice(STAGES.indexOf(stage)).some((later) => this.#clauses[later] !== undefined);
    return reached ? { from: `(\n${this.toSQL()}\n)` } : this.#clauses;
  }
}

export interface GroupedData {
  /** One row for each group: its keys, then the aggregates. */
  agg(...aggregates: Many<Column>): DataFrame;
}

function selectList(terms: readonly Term[]): string {
  return nonEmpty(terms).map(selectItem).join(", ");
}

function nonEmpty<Item>(items: readonly Item[]): readonly Item[] {
  return items.length > 0 ? items : reject("at least one column", "none");
}
