import type { ScalarDefinition } from "../definition.ts";
import { CALENDAR_FUNCTIONS } from "./calendar.ts";
import { CONSTRUCTOR_FUNCTIONS } from "./constructors.ts";
import { FIELD_FUNCTIONS } from "./fields.ts";
import { TEXT_FUNCTIONS } from "./text.ts";

export const TIME_FUNCTIONS: readonly ScalarDefinition[] = [
  ...FIELD_FUNCTIONS,
  ...CALENDAR_FUNCTIONS,
  ...CONSTRUCTOR_FUNCTIONS,
  ...TEXT_FUNCTIONS,
];
