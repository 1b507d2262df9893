import type { Environment } from "../check/environment.ts";
import { generate } from "../codegen/program.ts";
import { generateStream } from "../codegen/stream/index.ts";
import { Unit } from "../codegen/unit.ts";
import { CompileError } from "../diagnostics/error.ts";
import type { Plan } from "../ir/plan.ts";
import type { Program } from "../ir/relation.ts";
import { planScript } from "../phases.ts";
import type { Script } from "../syntax/ast.ts";
import type { Exports } from "./module.ts";

/** Everything that is generated for one query whose types are all declared. */
export interface GeneratedQuery {
  readonly plan: Program<Plan>;
  readonly unit: Unit;
  readonly exports: Exports;
  /** Set when there is no `stream` among the exports. */
  readonly whyNoStream: CompileError | undefined;
}

export function generateAhead(script: Script, environment: Environment): GeneratedQuery {
  const plan = planScript(script, environment);
  const unit = new Unit(environment.settings);
  const batch = generate(plan, unit);
  try {
    const stream = generateStream(planScript(script, environment, { streaming: true }), unit);
    return { plan, unit, exports: { ...batch, stream }, whyNoStream: undefined };
  } catch (error) {
    if (!(error instanceof CompileError && error.code === "STREAMING_UNSUPPORTED")) throw error;
    return { plan, unit, exports: { ...batch }, whyNoStream: error };
  }
}
