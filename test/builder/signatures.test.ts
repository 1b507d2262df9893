import { expect, test } from "vitest";
import { takesValue } from "../../compiler/builder/conventions.ts";
import { FUNCTIONS } from "../../compiler/functions/registry.ts";

const RESERVED = new Set(["default", "escape"]);

/** "[base,] x" has two forms, and every other list of parameters one. */
function formsOf(parameters) {
  const leading = /^\[(\w+),\] (.*)/.exec(parameters);
  return leading ? [leading[2], `${leading[1]}, ${leading[2]}`] : [parameters];
}

function signature(name, form) {
  const required = form.replace(/\[.*/, "").match(/\w+/g)?.length ?? 0;
  const list = (form.match(/\w+/g) ?? []).map((parameter, i) => {
    const label = `${RESERVED.has(parameter) ? `${parameter}Value` : parameter}${i < required ? "" : "?"}`;
    return `${label}: ${takesValue(name, i) ? "ColumnOrValue" : "Operand"}`;
  });
  if (form.includes("…")) list.push("...more: Operand[]");
  return `${name}(${list.join(", ")}): Column;`;
}

test("the builder's signatures are those of the definitions", async () => {
  const functions = FUNCTIONS.flatMap((definition) => definition.names.map((name) => ({ ...definition, name })));
  functions.sort((a, b) => (a.name < b.name ? -1 : 1));
  const members = functions.flatMap(({ name, parameters, summary }) =>
    formsOf(parameters).map((form) => `  /** ${summary} */\n  ${signature(name, form)}`),
  );
  const names = functions.map(({ name }) => `"${name}",`).join(" ");
  await expect(`// Generated from the definitions in compiler/functions by \`npx vitest run test/builder/signatures -u\`.
// It lets the builder know every function without loading the compiler.
// biome-ignore-all format: generated
import type { Column, ColumnOrValue, Operand } from "./column.ts";

export const SQL_FUNCTION_NAMES: readonly (keyof SqlFunctions)[] = [
${names.replace(/(.{1,117})(?: |$)/g, "  $1\n")}];

export interface SqlFunctions {
${members.join("\n")}
}
`).toMatchFileSnapshot("../../compiler/builder/signatures.ts");
});
