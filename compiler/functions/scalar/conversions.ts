import { constant } from "../../ir/expr.ts";
import {
  BIGINT,
  BOOLEAN,
  DOUBLE,
  decimal,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TINYINT,
  type Type,
  typeName,
} from "../../ir/types.ts";
import { cast } from "../cast.ts";
import type { ScalarDefinition } from "../definition.ts";
import { scalar } from "./define.ts";

export const CONVERSION_FUNCTIONS: readonly ScalarDefinition[] = [
  ...[BOOLEAN, TINYINT, SMALLINT, INT, BIGINT, FLOAT, DOUBLE, decimal(10, 0), STRING].map((type) =>
    scalar(type.kind, "x", `The same as \`CAST(x AS ${typeName(type)})\`.`, (site) => cast(site, site.args[0], type)),
  ),
  scalar("typeof", "x", "The name of the type of `x`, in lower case.", (site) =>
    constant(catalogName(site.args[0].type), STRING),
  ),
];

function catalogName(type: Type): string {
  if (type.kind === "array") return `array<${catalogName(type.element)}>`;
  if (type.kind !== "struct") return typeName(type).toLowerCase();
  return `struct<${type.fields.map((field) => `${field.name}:${catalogName(field.type)}`)}>`;
}
