import { addMillis } from "../../../runtime/time/micros.ts";
import { js } from "../../estree/template.ts";
import { call, constant, type Expr } from "../../ir/expr.ts";
import { TIMESTAMP } from "../../ir/types.ts";
import { wrongArgument } from "../coercion.ts";
import type { CallSite, ScalarDefinition } from "../definition.ts";
import { scalar } from "../scalar/define.ts";
import { CALENDAR_FUNCTIONS } from "./calendar.ts";
import { CONSTRUCTOR_FUNCTIONS } from "./constructors.ts";
import { FIELD_FUNCTIONS } from "./fields.ts";
import { TEXT_FUNCTIONS } from "./text.ts";

function windowTime(site: CallSite): Expr {
  const [window] = site.args;
  if (window.type.kind === "void") return constant(null, TIMESTAMP);
  if (window.type.kind !== "struct") return wrongArgument(site, 0, "a time window");
  if (!window.type.isTimeWindow) {
    site.fail("_LEGACY_ERROR_TEMP_3101", "window_time takes only what window or session_window made", { argument: 0 });
  }
  return call(site.name, [window], window.type.fields[1].type, (bounds) => js`${addMillis}(${bounds}[1], -0.001)`);
}

export const TIME_FUNCTIONS: readonly ScalarDefinition[] = [
  ...FIELD_FUNCTIONS,
  ...CALENDAR_FUNCTIONS,
  ...CONSTRUCTOR_FUNCTIONS,
  ...TEXT_FUNCTIONS,
  scalar("window_time", "window", "The last microsecond of a time window or session.", windowTime),
];
