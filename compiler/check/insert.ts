import type { Value } from "../../runtime/vector.ts";
import { CompileError } from "../diagnostics/error.ts";
import { suggest } from "../diagnostics/suggest.ts";
import { unsupported } from "../diagnostics/unsupported.ts";
import { cast } from "../functions/cast.ts";
import { canStore } from "../functions/coercion.ts";
import { constant, type Expr } from "../ir/expr.ts";
import type { TableField } from "../ir/relation.ts";
import { isDatetime, typeName } from "../ir/types.ts";
import type { Expression, Insert, Name } from "../syntax/ast.ts";
import type { Context } from "./context.ts";
import { requireDistinctColumns } from "./scope.ts";
import { bindRows, evaluateRows, isKnown } from "./values.ts";

/** The rows that an INSERT adds, with a value for each of `fields`. */
export function checkInsert(context: Context, insert: Insert, fields: readonly TableField[]): Value[][] {
  if (insert.columns) requireDistinctColumns(insert.columns);
  const targets = insert.columns?.map((name) => fieldNamed(name, fields)) ?? fields;
  for (const { cells, span } of insert.rows) {
    if (cells.length === targets.length) continue;
    const kind = cells.length < targets.length ? "NOT_ENOUGH" : "TOO_MANY";
    const reason = `The row has ${cells.length} values for ${targets.length} columns.`;
    throw new CompileError(`INSERT_COLUMN_ARITY_MISMATCH.${kind}_DATA_COLUMNS`, reason, span);
  }
  const cells = bindRows(context, insert.rows);
  const varying = cells.findIndex((row) => !row.every(isKnown));
  if (varying >= 0) {
    unsupported("A parameter or the current time in INSERT", insert.rows[varying].span, "use CREATE VIEW … AS VALUES");
  }
  const converted = evaluateRows(context, cells, insert.rows).map((row, r) =>
    row.map((value, i) => stored(context, constant(value, cells[r][i].type), targets[i], insert.rows[r].cells[i])),
  );
  const positions = new Map(targets.map((field, i) => [field, i]));
  return evaluateRows(context, converted, insert.rows, "CAST_OVERFLOW_IN_TABLE_INSERT").map((values, r) =>
    fields.map((field) => {
      const position = positions.get(field) ?? -1;
      const value = values[position] ?? null;
      if (value !== null || field.nullable) return value;
      const { span } = insert.rows[r].cells[position] ?? insert.rows[r];
      throw new CompileError("NOT_NULL_ASSERT_VIOLATION", `The column \`${field.name}\` is NOT NULL.`, span);
    }),
  );
}

function fieldNamed({ text, span }: Name, fields: readonly TableField[]): TableField {
  const field = fields.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  if (field) return field;
  const names = fields.map(({ name }) => name);
  const reason = `There is no column \`${text}\`.`;
  throw new CompileError("UNRESOLVED_COLUMN.WITH_SUGGESTION", reason, span, suggest(text, names, "columns"));
}

function stored(context: Context, cell: Expr, { name, type }: TableField, { span }: Expression): Expr {
  if (canStore(cell.type, type)) return cast(context.site("INSERT", [], span), cell, type);
  const reason = `The column \`${name}\` is ${typeName(type)}, and this value is ${typeName(cell.type)}.`;
  const hint = isDatetime(type) && cell.type.kind === "string" ? `write ${typeName(type)} '…'` : "use CAST";
  throw new CompileError("INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST", reason, span, hint);
}
