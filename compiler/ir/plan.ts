import type { Accumulator } from "./aggregate.ts";
import type { Column, Expr } from "./expr.ts";
import type {
  Extend,
  Filter,
  GroupBy,
  InlineRows,
  Limit,
  Scan,
  Sequence,
  Sessions,
  Sort,
  TimeWindows,
  Union,
  Windows,
} from "./relation.ts";
import type { Frame, SortKey, WindowCall } from "./window.ts";

/** A relation on its way through the optimizer, which replaces each Windows with a WindowPlan. */
export type Plan =
  | Scan
  | InlineRows
  | Sequence
  | Filter<Plan>
  | Extend<Plan>
  | GroupBy<Plan>
  | Windows<Plan>
  | TimeWindows<Plan>
  | Sessions<Plan>
  | Sort<Plan>
  | Limit<Plan>
  | Union<Plan>
  | WindowPlan
  | TopRows
  | Panes;

export interface WindowPlan {
  readonly kind: "windowPlan";
  readonly input: Plan;
  readonly orderings: readonly Ordering[];
}

/** One arrangement of the rows, and the loops that run over it. */
export interface Ordering {
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly loops: readonly Loop[];
  /**
   * - "sort": bring each partition's rows together, in order.
   * - "one pass": keep state per partition and leave the rows where they are, if they prove to be in order; else sort.
   * - "group": aggregate as GROUP BY does, and hand each row its partition's result.
   */
  readonly strategy: "sort" | "one pass" | "group";
}

/** Calls that are computed together: aggregates over one frame, or else ranking and offset functions. */
export interface Loop {
  readonly frame: Frame | undefined;
  /** What makes rows peers: the ordering's keys, or the first few of them. */
  readonly orderBy: readonly SortKey[];
  readonly calls: readonly WindowCall[];
  readonly algorithms: ReadonlyMap<Accumulator, Algorithm>;
}

export type Algorithm = "frame size" | "once" | "forward" | "backward" | "subtract" | "two stacks" | "rank bitmap";

/** Drops rows that cannot be among the first `count` of their partition, going by its first sort key. */
export interface TopRows {
  readonly kind: "topRows";
  readonly input: Plan;
  readonly partitionBy: readonly Expr[];
  readonly key: SortKey;
  readonly count: number;
  /** Whether tied rows count as one. */
  readonly dense: boolean;
}

/** A GroupBy over TimeWindows that adds each row to one slice of time, and then merges slices into windows. */
export interface Panes extends Omit<GroupBy<Plan>, "kind"> {
  readonly kind: "panes";
  /** Its `start` and `end` are results. `keys` holds the other keys. */
  readonly windows: Omit<TimeWindows<Plan>, "kind" | "input">;
}

export function inputsOf(plan: Plan): readonly Plan[] {
  if (plan.kind === "union") return plan.branches.map((branch) => branch.input);
  return "input" in plan ? [plan.input] : [];
}

export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  if (plan.kind !== "union") return "input" in plan ? { ...plan, input: change(plan.input) } : plan;
  return { ...plan, branches: plan.branches.map((branch) => ({ ...branch, input: change(branch.input) })) };
}

/** Applies `change` to every operator, inputs first. */
export function transform(plan: Plan, change: (operator: Plan) => Plan): Plan {
  return change(mapInputs(plan, (input) => transform(input, change)));
}

/** Every operator, each before its inputs. */
export function operatorsOf(root: Plan): Plan[] {
  const operators = [root];
  for (const operator of operators) operators.push(...inputsOf(operator));
  return operators;
}

export function scansOf(root: Plan): Scan[] {
  return operatorsOf(root).filter((operator) => operator.kind === "scan");
}

/** The columns that hold the caller's own values. */
export function verbatimColumns(root: Plan): Set<Column> {
  return new Set(scansOf(root).flatMap((scan) => scan.reads.flatMap((read) => (read.verbatim ? [read.column] : []))));
}

export function callsOf(ordering: Ordering): WindowCall[] {
  return ordering.loops.flatMap((loop) => loop.calls);
}

export function accumulatorsOf(calls: readonly WindowCall[]): Accumulator[] {
  return [...new Set(calls.flatMap(({ function: fn }) => (fn.kind === "framed" ? fn.aggregate.accumulators : [])))];
}
