import type { Accumulator } from "../ir/aggregate.ts";
import { type Algorithm, accumulatorsOf, type Loop, type Ordering } from "../ir/plan.ts";
import { evicts, type Frame, type WindowCall } from "../ir/window.ts";
import { eachOperator, type Pass } from "./pass.ts";

/** The plainest plan, for later passes to improve: every call gets a sort and a loop of its own. */
export const planWindows: Pass = (program) =>
  eachOperator(program, (plan) => {
    if (plan.kind !== "windows") return plan;
    const orderings = plan.calls.map(
      (call): Ordering => ({
        partitionBy: call.partitionBy,
        orderBy: call.orderBy,
        loops: [loopOf([call])],
        strategy: "sort",
      }),
    );
    return { kind: "windowPlan", input: plan.input, orderings };
  });

/** A loop over calls that share their frame and peers. */
export function loopOf(calls: readonly WindowCall[], choose: typeof generalAlgorithm = generalAlgorithm): Loop {
  const [{ function: fn, orderBy }] = calls;
  if (fn.kind !== "framed") return { frame: undefined, orderBy, calls, algorithms: new Map() };
  const algorithms = new Map(accumulatorsOf(calls).map((accumulator) => [accumulator, choose(accumulator, fn.frame)]));
  return { frame: fn.frame, orderBy, calls, algorithms };
}

/** One that is always right, if not the fastest. */
function generalAlgorithm(accumulator: Accumulator, frame: Frame): Algorithm {
  return accumulator.merge ? "two stacks" : evicts(frame) ? "subtract" : "forward";
}
