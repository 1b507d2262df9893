import type { TableField } from "../../../compiler/ir/relation.ts";
import type { Layout } from "../../output/lines.ts";
import { jsonOf } from "../../output/render.ts";

/** One object on each line. */
export function jsonLayout(fields: readonly TableField[], format: "json" | "ndjson", timeZone: string): Layout {
  const start = format === "json" ? "\n  {" : "{";
  const columns = fields.map(({ name, type }, i) => ({
    before: `${i > 0 ? "," : start}${JSON.stringify(name)}:`,
    render: jsonOf(type, timeZone),
    nullText: "null",
  }));
  return format === "json"
    ? { opening: "[", columns, afterRow: "}", betweenRows: ",", closing: "\n]\n" }
    : { opening: "", columns, afterRow: "}\n", betweenRows: "", closing: "" };
}
