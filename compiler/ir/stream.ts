import type { Column } from "./expr.ts";
import type { Ordering, Plan, WindowPlan } from "./plan.ts";
import type { Extend, Filter, GroupBy, Scan, Sessions, TimeWindows } from "./relation.ts";
import type { SortKey } from "./window.ts";

/** A plan as a stream runs it. Pushed rows go through `head` and `gate`, which may refuse them, and then `stages`. */
export interface StreamPlan {
  readonly source: Scan;
  readonly head: readonly Stateless[];
  readonly gate: Gate;
  readonly stages: readonly Stage[];
}

export type Stateless = Filter<Plan> | Extend<Plan>;

/** What rows must satisfy on arrival. */
export interface Gate {
  /** The column that the watermark follows. */
  readonly time: Column | undefined;
  /** Whether groups wait on the watermark, so that it has to move even when no lateness is given. */
  readonly closesGroups: boolean;
  /** The order in which to put rows that come late: none if it is empty, and no lateness is possible if it is absent. */
  readonly reorderBy: readonly SortKey[] | undefined;
  readonly orders: readonly Ordering[];
}

export type Stage = Stateless | TimeWindows<Plan> | WindowStage | GroupStage;

export interface WindowStage {
  readonly kind: "windowStage";
  readonly windows: WindowPlan;
  /** Those whose frames the watermark can complete. */
  readonly timed: readonly Ordering[];
  /** Those that may make a row wait for later ones. */
  readonly delayed: readonly Ordering[];
  /** Whether rows have to leave in the order they came. */
  readonly keepsOrder: boolean;
}

export interface GroupStage {
  readonly kind: "groupStage";
  readonly buckets: TimeWindows<Plan> | Sessions<Plan>;
  readonly between: readonly Stateless[];
  readonly groupBy: GroupBy<Plan>;
}
