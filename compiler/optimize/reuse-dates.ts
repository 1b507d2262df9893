import { type Column, column } from "../ir/expr.ts";
import { OPAQUE } from "../ir/types.ts";
import { eachOperator, type Pass } from "./pass.ts";

/** Where an inferred column of Dates is used and also selected, hands back the caller's own: a new one is dear. */
export const reuseDates: Pass = (program) => {
  const selected = new Set(program.outputs.map((output) => output.column));
  const originals = new Map<Column, Column>();
  const { root } = eachOperator(program, (plan) => {
    if (plan.kind !== "scan") return plan;
    const again = plan.reads
      .filter(
        (read) =>
          read.field.plain && !read.verbatim && read.field.type.kind === "timestamp" && selected.has(read.column),
      )
      .map((read) => {
        const original = column(read.column.name, OPAQUE, true);
        originals.set(read.column, original);
        return { field: read.field, column: original, verbatim: true };
      });
    return { ...plan, reads: [...plan.reads, ...again] };
  });
  return {
    ...program,
    root,
    outputs: program.outputs.map((output) => ({ ...output, original: originals.get(output.column) })),
  };
};
