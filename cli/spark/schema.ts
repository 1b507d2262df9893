import type { TableField } from "../../compiler/ir/relation.ts";
import { type DayTimeUnit, decimal, OPAQUE, STRING, type Type, type YearMonthUnit } from "../../compiler/ir/types.ts";
import type { DataType } from "./protocol.ts";

const YEAR_MONTH_UNITS: readonly YearMonthUnit[] = ["year", "month"];
const DAY_TIME_UNITS: readonly DayTimeUnit[] = ["day", "hour", "minute", "second"];

/** The columns of a schema from Spark. One of a type that we lack, such as MAP, is OPAQUE. */
export function fieldsOf(schema: DataType): TableField[] {
  return schema.struct.fields.map(({ name, type, nullable }) => ({ name, type: typeOf(type), nullable }));
}

function typeOf(type: DataType): Type {
  switch (type.kind) {
    case undefined:
      return OPAQUE;
    case "char":
    case "varchar":
      return STRING;
    case "timestampNtz":
      return { kind: "timestamp_ntz" };
    case "decimal":
      return decimal(type.decimal.precision, type.decimal.scale);
    case "yearMonth":
      return {
        kind: "year_month",
        from: YEAR_MONTH_UNITS[type.yearMonth.from],
        to: YEAR_MONTH_UNITS[type.yearMonth.to],
      };
    case "dayTime":
      return { kind: "day_time", from: DAY_TIME_UNITS[type.dayTime.from], to: DAY_TIME_UNITS[type.dayTime.to] };
    case "array":
      return { kind: "array", element: typeOf(type.array.element) };
    case "struct":
      return { kind: "struct", fields: fieldsOf(type) };
    default:
      return { kind: type.kind };
  }
}

/** The protocol's form of a type. */
export function dataTypeOf(type: Type): object {
  switch (type.kind) {
    case "timestamp_ntz":
      return { timestampNtz: {} };
    case "year_month":
      return { yearMonth: { from: YEAR_MONTH_UNITS.indexOf(type.from), to: YEAR_MONTH_UNITS.indexOf(type.to) } };
    case "day_time":
      return { dayTime: { from: DAY_TIME_UNITS.indexOf(type.from), to: DAY_TIME_UNITS.indexOf(type.to) } };
    case "array":
      return { array: { element: dataTypeOf(type.element), containsNull: true } };
    case "struct":
      return {
        struct: { fields: type.fields.map(({ name, type }) => ({ name, type: dataTypeOf(type), nullable: true })) },
      };
    default:
      return { [type.kind]: type };
  }
}

/** Whether a type is, or has somewhere inside it, one of the given kind. */
export function contains(type: Type, kind: Type["kind"]): boolean {
  if (type.kind === "array") return contains(type.element, kind);
  return type.kind === "struct" ? type.fields.some((field) => contains(field.type, kind)) : type.kind === kind;
}
