import type { AggregateDefinition } from "../definition.ts";
import { COLLECTIONS } from "./collections.ts";
import { COUNTS } from "./counts.ts";
import { FOLDS } from "./folds.ts";
import { MODE } from "./mode.ts";
import { MOMENTS } from "./moments.ts";
import { PERCENTILES } from "./percentiles.ts";
import { PICKS } from "./picks.ts";
import { REGRESSION } from "./regression.ts";
import { SUMS } from "./sums.ts";

export const AGGREGATE_FUNCTIONS: readonly AggregateDefinition[] = [
  ...COUNTS,
  ...SUMS,
  ...FOLDS,
  ...PICKS,
  ...MOMENTS,
  ...REGRESSION,
  ...PERCENTILES,
  MODE,
  ...COLLECTIONS,
];
