import { CompileError, type Span } from "./error.ts";

/** Far above what real queries need, and low enough that no phase overflows the stack or seems to hang. */
export const LIMITS = {
  /** UTF-16 units in a script. */
  sqlLength: 10_000_000,
  /** Parentheses, calls, subqueries and types inside one another, and CTEs or views that read one another. */
  nesting: 200,
  /** Operators between the root of an expression and a leaf. A run of ANDs or of ORs counts as one. */
  expressionDepth: 512,
  /** Arguments of one function call. */
  callArguments: 1000,
  /** Columns of one SELECT or table. */
  columns: 10_000,
  /** Keys of one ORDER BY, or of one window. */
  sortKeys: 1000,
  /** Steps that a row passes through: filters, groupings, sorts, and layers of windows or computed columns. */
  stackedOperators: 500,
  /** SELECTs and VALUES lists, counting those of a CTE or view once for each use. */
  queryBlocks: 2000,
  /** Characters and columns added by writing out CTEs, views, named windows, `*` and the names of results. */
  expansion: 2_000_000,
  /** `width / slide` of `window()`. */
  windowsPerRow: 100_000,
} as const;

const SUBJECTS: Record<keyof typeof LIMITS, string> = {
  sqlLength: "The SQL has more than # characters",
  nesting: "The query is nested more than # levels deep",
  expressionDepth: "The expression chains more than # operators",
  callArguments: "The call has more than # arguments",
  columns: "There are more than # columns",
  sortKeys: "There are more than # keys to sort by",
  stackedOperators: "The query stacks more than # steps on one another",
  queryBlocks: "With its CTEs and views written out, the query has more than # SELECTs",
  expansion: "Writing out its CTEs, views, windows and stars makes the query more than # characters longer",
  windowsPerRow: "Each row would fall into more than # windows",
};

export function enforce(limit: keyof typeof LIMITS, amount: number, span: Span): void {
  if (amount <= LIMITS[limit]) return;
  const code = limit.replace(/[A-Z]/g, "_$&").toUpperCase();
  const reason = SUBJECTS[limit].replace("#", LIMITS[limit].toLocaleString("en-US"));
  throw new CompileError(`LIMIT_EXCEEDED.${code}`, `${reason}.`, span);
}
