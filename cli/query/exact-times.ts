import { column, retype } from "../../compiler/ir/expr.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Program } from "../../compiler/ir/relation.ts";
import { DOUBLE, isTimestamp, type Type } from "../../compiler/ir/types.ts";

/** Rows give timestamps as `Date`s, which have no microseconds. This makes a plan give the numbers that it holds. */
export function withExactTimes(program: Program<Plan>): Program<Plan> {
  const definitions = program.outputs.map(({ name, column: original }) => {
    const type = asNumbers(original.type);
    return { column: column(name, type, original.nullable), expr: retype(original, type) };
  });
  return {
    ...program,
    root: { kind: "extend", input: program.root, definitions },
    outputs: program.outputs.map(({ name }, i) => ({ name, column: definitions[i].column })),
  };
}

function asNumbers(type: Type): Type {
  if (type.kind === "array") return { ...type, element: asNumbers(type.element) };
  if (type.kind !== "struct") return isTimestamp(type) ? DOUBLE : type;
  return { ...type, fields: type.fields.map((field) => ({ ...field, type: asNumbers(field.type) })) };
}
