import type { Table, TableField } from "../../compiler/ir/relation.ts";
import { BOOLEAN } from "../../compiler/ir/types.ts";
import { DataError } from "../errors.ts";
import { encodeArrow } from "../formats/arrow/encode.ts";
import { quoteName, typeText } from "../query/job.ts";
import type { LoadedTable } from "../query/load.ts";
import { buildVector } from "../vectors.ts";
import type { Relation } from "./protocol.ts";
import { contains } from "./schema.ts";

/** A table travels in one message and then lives on Spark's driver, at several times this size. */
const MAX_SHIPPED_MIB = 32;

/** A local table as Arrow. The columns that the query does not use are NULL, so that their names still resolve. */
export function ship({ name, fields, batch, schema }: LoadedTable): Relation {
  // With no column at all, Arrow would lose the number of rows.
  const filler = buildVector(BOOLEAN, batch.length, () => null);
  const types = [...fields, { type: BOOLEAN, nullable: true }].map((field, i) => ({ ...field, name: `c${i}` }));
  const data = encodeArrow(types, [{ length: batch.length, columns: [...batch.columns, filler] }], "stream");
  const mebibytes = data.length / 2 ** 20;
  if (mebibytes > MAX_SHIPPED_MIB) {
    throw new DataError(
      "SPARK_TABLE_TOO_LARGE",
      `The table ${name} takes ${Math.ceil(mebibytes)} MiB as Arrow, and at most ${MAX_SHIPPED_MIB} MiB are sent to Spark.`,
      `put it where the cluster can read it, and pass that as in --table ${name}=s3a://bucket/path`,
    );
  }
  return project({ local: { data } }, schema.fields, ({ name, type }) => {
    const index = fields.findIndex((field) => field.name === name);
    if (index < 0 || type.kind === "void") return `CAST(NULL AS ${typeText(type)})`;
    // Arrow does not know the units of an interval.
    const hasUnits = contains(type, "year_month") || contains(type, "day_time");
    return hasUnits ? `CAST(c${index} AS ${typeText(type)})` : `c${index}`;
  });
}

/** The rows that the script's INSERT statements give a table. */
export function insertedRows({ name, fields, defaultRows: rows = [] }: Table): LoadedTable {
  const columns = fields.map(({ type }, i) => buildVector(type, rows.length, (row) => rows[row][i]));
  return { name, fields, batch: { length: rows.length, columns }, schema: { name, fields } };
}

export function project(
  input: Relation,
  fields: readonly TableField[],
  sqlOf: (field: TableField) => string,
): Relation {
  const expressions = fields.map((field) => ({ text: { sql: `${sqlOf(field)} AS ${quoteName(field.name)}` } }));
  return { project: { input, expressions } };
}
