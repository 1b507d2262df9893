import type { TableField } from "../../../compiler/ir/relation.ts";
import type { Layout } from "../../output/lines.ts";
import { type Render, textOf } from "../../output/render.ts";

const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
/** A spreadsheet runs nothing in a lone sign or a number. */
const INERT = /^[+-](?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)?$/i;

export function csvLayout(
  fields: readonly TableField[],
  delimiter: "," | "\t",
  { timeZone, escapeFormulas }: { timeZone: string; escapeFormulas: boolean },
): Layout {
  // Semicolons too, since a spreadsheet may split at them and so uncover a formula.
  const needsQuotes = new RegExp(`[${delimiter};"\\r\\n\\t]|^\\s|\\s$|^$`);
  const quote = (text: string) => (needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const guard = (text: string) => quote(escapeFormulas && FORMULA.test(text) && !INERT.test(text) ? `'${text}` : text);
  const renderOf = ({ type }: TableField): Render => {
    if (type.kind === "string") return guard;
    const text = textOf(type, "cell", timeZone);
    return type.kind === "array" || type.kind === "struct" ? (value) => quote(text(value)) : text;
  };
  return {
    opening: `${fields.map(({ name }) => guard(name)).join(delimiter)}\n`,
    columns: fields.map((field, i) => ({ before: i > 0 ? delimiter : "", render: renderOf(field), nullText: "" })),
    // Without the quotes it would be taken for a spreadsheet's blank row.
    beforeNullRow: '""',
    afterRow: "\n",
    betweenRows: "",
    closing: "",
  };
}
