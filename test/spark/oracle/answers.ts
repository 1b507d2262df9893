import { decodeArrow } from "../../../cli/formats/arrow/decode.ts";
import { fromPublicColumn } from "../../../cli/query/values.ts";
import type { Session } from "../../../cli/spark/session.ts";
import { valueAt } from "../../../cli/vectors.ts";
import { resolveType } from "../../../compiler/check/script.ts";
import { CompileError, compile, QueryError } from "../../../compiler/index.ts";
import type { Type } from "../../../compiler/ir/types.ts";
import type { Value, Vector } from "../../../runtime/vector.ts";
import { sql } from "../server.ts";
import type { Table } from "./table.ts";

export interface Column {
  type: Type;
  values: Value[];
}

export type Answer = { columns: Column[]; error?: undefined } | { error: string; message: string };

function valuesIn(vector: Vector, length: number) {
  return Array.from({ length }, (_, row) => valueAt(vector, row));
}

/** Answers queries over the table `t`. */
export function oversqlOver({ rows, schema, timeZone }: Table) {
  const options = { timeZone, int64: "bigint", decimal: "string", strict: true } as const;
  const t = compile(rows, options).runColumns();
  return (text: string): Answer => {
    try {
      const query = compile(text, { ...options, schema: { t: schema } });
      const { length, columns } = query.runColumns({ t });
      return {
        columns: query.fields().map((field) => {
          const type = resolveType(field.type);
          return { type, values: valuesIn(fromPublicColumn(columns[field.name], type), length) };
        }),
      };
    } catch (error) {
      const isCoded = error instanceof CompileError || error instanceof QueryError;
      return { error: isCoded ? error.code : "a crash", message: isCoded ? error.message : String(error.stack) };
    }
  };
}

export async function askSpark(session: Session, text: string): Promise<Answer> {
  try {
    const columns: Column[] = (await session.fieldsOf(sql(text))).map(({ type }) => ({ type, values: [] }));
    for await (const bytes of session.execute({ root: sql(text) })) {
      const { batch } = decodeArrow(bytes);
      for (const [i, { values }] of columns.entries()) values.push(...valuesIn(batch.columns[i], batch.length));
    }
    return { columns };
  } catch (error) {
    if (!error.message.includes("Spark says")) throw error;
    return { error: error.code, message: error.message };
  }
}
