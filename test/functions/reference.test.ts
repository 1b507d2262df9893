import { expect, test } from "vitest";
import { AGGREGATE_FUNCTIONS } from "../../compiler/functions/aggregate/index.ts";
import { NAVIGATION_FUNCTIONS } from "../../compiler/functions/navigation.ts";
import { FUNCTIONS } from "../../compiler/functions/registry.ts";
import { COLLECTION_FUNCTIONS } from "../../compiler/functions/scalar/collections.ts";
import { CONDITION_FUNCTIONS } from "../../compiler/functions/scalar/conditions.ts";
import { CONVERSION_FUNCTIONS } from "../../compiler/functions/scalar/conversions.ts";
import { OPERATORS } from "../../compiler/functions/scalar/index.ts";
import { NUMBER_FUNCTIONS } from "../../compiler/functions/scalar/numbers.ts";
import { PATTERN_FUNCTIONS } from "../../compiler/functions/scalar/patterns.ts";
import { STRING_FUNCTIONS } from "../../compiler/functions/scalar/strings.ts";
import { WINDOW_TIME } from "../../compiler/functions/struct.ts";
import { TIME_FUNCTIONS } from "../../compiler/functions/time/index.ts";

const FAMILIES = [
  ["Ranking and offsets", "These need `OVER` with an `ORDER BY`.", NAVIGATION_FUNCTIONS],
  ["Aggregates", "These work under `GROUP BY` and over any frame, unless noted.", AGGREGATE_FUNCTIONS],
  ["Conditions", "Arguments that can become the result are cast to their common type.", CONDITION_FUNCTIONS],
  [
    "Numbers",
    "Overflow and division by zero are errors. `digits` is a constant, and may be negative. A DOUBLE rounds as it\nprints, so `round(1.005D, 2)` is 1.01.",
    NUMBER_FUNCTIONS,
  ],
  ["Strings", "Lengths and positions count Unicode code points.", STRING_FUNCTIONS],
  [
    "Patterns",
    "Regular expressions have Java's syntax and meaning. Possessive quantifiers, atomic groups, `\\G`, `\\X`, `\\N`,\nUnicode blocks, back references under `(?i)`, and flags other than `i`, `m`, `s`, `x` and a leading `(?iu)` are\nrefused with `UNSUPPORTED_FEATURE`.",
    PATTERN_FUNCTIONS,
  ],
  [
    "Dates and times",
    "`window(time, width [, slide [, start]])` and `session_window(time, gap)` put rows into windows of time. Each gives\na struct of `start` and `end`.",
    [...TIME_FUNCTIONS, WINDOW_TIME],
  ],
  ["Arrays and structs", "`array[index]` counts from 0, and `struct.field` reads a field.", COLLECTION_FUNCTIONS],
  ["Types", "`TRY_CAST` gives NULL where `CAST` and these would fail.", CONVERSION_FUNCTIONS],
];

/** Operators that are not written between two operands. */
const SPELLINGS = {
  negate: "-x",
  positive: "+x",
  "~": "~x",
  not: "NOT condition",
  in: "x IN (value, …)",
  like: "text LIKE pattern [ESCAPE 'c']",
  ilike: "text ILIKE pattern [ESCAPE 'c']",
  rlike: "text RLIKE regex",
};

const row = (...cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

function functionRow({ names: [name, ...synonyms], parameters, summary, withinGroup, nullTreatment, windowOnly }) {
  const notes = [
    summary,
    withinGroup && `${withinGroup === "required" ? "Needs" : "Takes"} \`WITHIN GROUP (ORDER BY …)\`.`,
    nullTreatment && "Takes `IGNORE NULLS`.",
    windowOnly && "Needs `OVER` with an `ORDER BY`.",
  ];
  const others = synonyms.map((synonym) => `\`${synonym}\``).join(", ");
  return row(`\`${name}(${parameters})\``, others, notes.filter(Boolean).join(" "));
}

test("every function belongs to a family, and no name to two functions", () => {
  expect(new Set(FAMILIES.flatMap(([, , definitions]) => definitions))).toEqual(new Set(FUNCTIONS));
  const names = FUNCTIONS.flatMap((definition) => definition.names);
  expect(names).toEqual([...new Set(names)]);
});

test("docs/functions.md lists the definitions", async () => {
  const sections = FAMILIES.map(([title, introduction, definitions]) => {
    const rows = definitions.map(functionRow).join("\n");
    return `## ${title}\n\n${introduction}\n\n| Function | Synonyms | Result |\n|---|---|---|\n${rows}`;
  });
  const operators = OPERATORS.map(({ names: [name], summary }) =>
    row(`\`${SPELLINGS[name] ?? `a ${name.toUpperCase()} b`}\``, summary),
  );
  await expect(`# Functions and operators

<!-- Generated from the definitions in compiler/functions by \`npx vitest run test/functions/reference -u\`. -->

Names ignore case, and brackets mark optional arguments. Result types and implicit casts are those of Spark 4.3.0 in
ANSI mode. Unless its entry says otherwise, a scalar function gives NULL when an argument is NULL.

${sections.join("\n\n")}

## Operators

| Operator | Result |
|---|---|
${operators.join("\n")}
`).toMatchFileSnapshot("../../docs/functions.md");
});
