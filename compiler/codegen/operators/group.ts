import type { Expression } from "estree";
import { occupied } from "../../../runtime/rows/group.ts";
import { rowNumbers } from "../../../runtime/rows/select.ts";
import { literal } from "../../estree/builders.ts";
import { js } from "../../estree/template.ts";
import type { Plan } from "../../ir/plan.ts";
import type { Definition, GroupBy } from "../../ir/relation.ts";
import { Rows } from "../rows.ts";
import { GroupStates } from "./group-states.ts";

export function emitGroupBy({ keys, calls }: GroupBy<Plan>, rows: Rows): Rows {
  const { routine } = rows;
  const groups = rows.groups(keys.map((key) => key.expr));
  const found = keys.length > 0 ? routine.declare("found", js`${occupied}(${groups})`) : undefined;
  const ids = found ? js`${found}.ids` : routine.declare("ids", js`${rowNumbers}(1)`);
  const states = GroupStates.over(rows, calls, groups, ids);
  const result = found ? keysAt(js`${found}.firstRows`, keys, rows) : new Rows(routine, literal(1));
  return result.receive(
    calls.map((call) => call.column),
    states.finish(rows, ids),
  );
}

/** One row for each group, with the keys of the given row of it. */
export function keysAt(firstRows: Expression, keys: readonly Definition[], rows: Rows): Rows {
  const chosen = rows.select(firstRows);
  const result = new Rows(rows.routine, chosen.length);
  for (const { column, expr } of keys) result.define(column, chosen.vector(expr));
  return result;
}
