import type { ScalarDefinition } from "../definition.ts";
import { COLLECTION_FUNCTIONS } from "./collections.ts";
import { CONDITION_FUNCTIONS } from "./conditions.ts";
import { CONVERSION_FUNCTIONS } from "./conversions.ts";
import { NUMBER_FUNCTIONS } from "./numbers.ts";
import { PATTERN_FUNCTIONS } from "./patterns.ts";
import { STRING_FUNCTIONS } from "./strings.ts";

export { OPERATORS } from "./operators.ts";

export const SCALAR_FUNCTIONS: readonly ScalarDefinition[] = [
  ...CONDITION_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...PATTERN_FUNCTIONS,
  ...COLLECTION_FUNCTIONS,
  ...CONVERSION_FUNCTIONS,
];
