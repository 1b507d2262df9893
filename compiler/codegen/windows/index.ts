import { allowsOnePass, arrange } from "../../../runtime/rows/arrange.ts";
import { rowNumbers, take } from "../../../runtime/rows/select.ts";
import { array } from "../../estree/builders.ts";
import { js } from "../../estree/template.ts";
import { callsOf, type Ordering, type WindowPlan } from "../../ir/plan.ts";
import type { Framed } from "../../ir/window.ts";
import { GroupStates } from "../operators/group-states.ts";
import type { Rows } from "../rows.ts";
import { emitOnePassLoop, loopReach } from "./one-pass.ts";
import { emitSortedLoop } from "./sorted.ts";

export function emitWindows({ orderings }: WindowPlan, rows: Rows): Rows {
  for (const ordering of orderings) (ordering.strategy === "group" ? emitByGroup : emitInOrder)(ordering, rows);
  return rows;
}

function emitInOrder({ partitionBy, orderBy, loops, strategy }: Ordering, rows: Rows): void {
  const { routine } = rows;
  const groups = rows.groups(partitionBy);
  const keys = routine.declare("keys", array(orderBy.map((key) => rows.key(key))));
  const sort = js`${arrange}(${groups}, ${keys})`;
  const triesOnePass = strategy === "one pass";
  const layout = routine.declare(
    "layout",
    triesOnePass
      ? js`${allowsOnePass}(${groups}, ${keys}, ${Math.max(...loops.map(loopReach))}) ? null : ${sort}`
      : sort,
  );
  for (const loop of loops) {
    const sorted = emitSortedLoop(loop, rows, layout);
    const columns = loop.calls.map((call) => call.column);
    rows.receive(columns, triesOnePass ? js`${layout} ? ${sorted} : ${emitOnePassLoop(loop, rows, groups)}` : sorted);
  }
}

function emitByGroup(ordering: Ordering, rows: Rows): void {
  const { routine } = rows;
  const groups = rows.groups(ordering.partitionBy);
  const calls = callsOf(ordering).map(({ column, function: fn }) => ({ column, aggregate: (fn as Framed).aggregate }));
  const ids = routine.declare("ids", js`${rowNumbers}(${groups}.count)`);
  const states = GroupStates.over(rows, calls, groups, ids);
  const results = routine.declare("results", states.finish(rows, ids));
  rows.receive(
    calls.map((call) => call.column),
    js`${results}.map((result) => ${take}(result, ${groups}.ids))`,
  );
}
