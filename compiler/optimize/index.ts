import type { Plan } from "../ir/plan.ts";
import type { Program } from "../ir/relation.ts";
import { chooseAlgorithms } from "./choose-algorithms.ts";
import { computeEarly } from "./compute-early.ts";
import { foldConstants } from "./fold-constants.ts";
import { fuseFrames } from "./fuse-frames.ts";
import { keepTopRows } from "./keep-top-rows.ts";
import { markVerbatim } from "./mark-verbatim.ts";
import { nameOperands } from "./name-operands.ts";
import type { Pass, PassContext } from "./pass.ts";
import { planStream } from "./plan-stream.ts";
import { planWindows } from "./plan-windows.ts";
import { pruneColumns } from "./prune-columns.ts";
import { pushFilters } from "./push-filters.ts";
import { reuseDates } from "./reuse-dates.ts";
import { shareSorts } from "./share-sorts.ts";
import { shareState } from "./share-state.ts";
import { shareSubexpressions } from "./share-subexpressions.ts";
import { usePanes } from "./use-panes.ts";

interface Step {
  readonly name: string;
  readonly pass: Pass;
  /** Set when the generator depends on it. */
  readonly required?: boolean;
  readonly only?: "batch" | "stream";
}

const STEPS: readonly Step[] = [
  { name: "prune columns", pass: pruneColumns },
  { name: "fold constants", pass: foldConstants },
  { name: "push filters", pass: pushFilters },
  { name: "keep top rows", pass: keepTopRows, only: "batch" },
  { name: "share subexpressions", pass: shareSubexpressions },
  { name: "mark verbatim", pass: markVerbatim, required: true },
  { name: "reuse dates", pass: reuseDates },
  { name: "name operands", pass: nameOperands, required: true },
  { name: "plan windows", pass: planWindows, required: true },
  { name: "share sorts", pass: shareSorts },
  { name: "fuse frames", pass: fuseFrames },
  { name: "share state", pass: shareState },
  { name: "choose algorithms", pass: chooseAlgorithms },
  { name: "use panes", pass: usePanes, only: "batch" },
  { name: "compute early", pass: computeEarly, only: "stream" },
];

/** The passes that `skip` may name. */
export const PASS_NAMES: readonly string[] = STEPS.filter((step) => !step.required).map((step) => step.name);

export interface OptimizeOptions extends PassContext {
  /** Lets tests compare a plan with a plainer one. */
  readonly skip?: readonly string[];
}

/** Runs each pass once, in order. For a stream, it refuses a query that cannot be one. */
export function optimize(program: Program, options: OptimizeOptions): Program<Plan> {
  const mode = options.streaming ? "stream" : "batch";
  const plan = STEPS.filter(({ only = mode }) => only === mode)
    .filter(({ name, required }) => required || !options.skip?.includes(name))
    .reduce<Program<Plan>>((current, { pass }) => pass(current, options), program);
  if (options.streaming) planStream(plan);
  return plan;
}
