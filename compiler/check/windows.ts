import { CompileError } from "../diagnostics/error.ts";
import { enforce } from "../diagnostics/limits.ts";
import type { AggregateDefinition, CallSite, NavigationDefinition } from "../functions/definition.ts";
import { column } from "../ir/expr.ts";
import { evicts, type Framed, isWholePartition, type Navigation, type SortKey, type WindowCall } from "../ir/window.ts";
import type { Call, Window, WindowFrame } from "../syntax/ast.ts";
import { bindAggregate, type Lift, siteOf } from "./calls.ts";
import type { Context } from "./context.ts";
import type { Binder } from "./expressions.ts";
import { bindFrame } from "./frames.ts";

/** `window` has its named windows written out. */
export function bindWindowCall(
  binder: Binder,
  call: Call,
  window: Window,
  definition: AggregateDefinition | NavigationDefinition,
  { lift, name }: { lift: Lift; name: string },
): WindowCall {
  const partitionBy = window.partitionBy.flatMap((key) => binder.keys(key).map(lift));
  const orderBy = binder.sortKeys(window.orderBy).map((key) => ({ ...key, expr: lift(key.expr) }));
  enforce("sortKeys", partitionBy.length + orderBy.length, window.span);
  const bound =
    definition.kind === "navigation"
      ? bindNavigation(binder, call, window, definition, lift)
      : bindFramed(binder, call, window, definition, orderBy, lift);
  if (orderBy.length === 0 && (definition.kind === "navigation" || definition.windowOnly)) {
    const reason = `${call.name.text} needs its window to have an ORDER BY.`;
    const hint = "ORDER BY 0 keeps the rows in the order of the input";
    throw new CompileError("WINDOW_FUNCTION_FRAME_NOT_ORDERED", reason, call.span, hint);
  }
  const { type, nullable } = bound.kind === "framed" ? bound.aggregate : bound;
  return { column: column(name, type, nullable), partitionBy, orderBy, function: bound, span: call.span };
}

function bindNavigation(
  binder: Binder,
  call: Call,
  { frame }: Window,
  definition: NavigationDefinition,
  lift: Lift,
): Navigation {
  const site = { ...siteOf(binder, call, definition, lift), ignoreNulls: call.ignoreNulls };
  const navigation = binder.context.parameters.bind(site, call.span, definition.bind);
  if (!frame || isImplied(binder.context, frame, definition, site)) return navigation;
  const reason = `${call.name.text} looks at the whole partition, and takes no frame of this kind.`;
  throw new CompileError("WINDOW_FRAME_NOT_ALLOWED", reason, frame.span, "remove the frame");
}

/** Spark gives each ranking and offset function a frame of its own, and lets only that one be written out. */
function isImplied(context: Context, frame: WindowFrame, definition: NavigationDefinition, site: CallSite): boolean {
  const { unit, start, end, exclude } = frame;
  if (exclude) return false;
  if (definition.frame !== "none") {
    return unit === definition.frame && start.side === "preceding" && !start.offset && end.side === "current";
  }
  if (unit !== "rows" || start.side !== "following" || end.side !== "following") return false;
  const distance = site.args.length > 1 ? Number(site.constant(site.args[1])) : 1;
  const offset = site.name === "lag" ? -distance : distance;
  const bound = bindFrame(context, frame, []);
  return [bound.start, bound.end].every((side) => side.kind === "offset" && side.offset === offset);
}

function bindFramed(
  binder: Binder,
  call: Call,
  window: Window,
  definition: AggregateDefinition,
  orderBy: readonly SortKey[],
  lift: Lift,
): Framed {
  const { context } = binder;
  const frame = bindFrame(context, window.frame, orderBy);
  const aggregate = bindAggregate(binder, call, definition, { evicts: evicts(frame), lift });
  if (call.distinct) context.beyondSpark("DISTINCT_WINDOW_FUNCTION_UNSUPPORTED", "DISTINCT over a window", call.span);
  const unordered = definition.unorderedInSpark === "always" || (definition.unorderedInSpark && call.withinGroup);
  if (unordered && (orderBy.length > 0 || window.frame?.unit === "range" || !isWholePartition(frame))) {
    const construct = `${call.name.text} over an ordered or moving frame`;
    context.beyondSpark("INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC", construct, call.span);
  }
  return { kind: "framed", aggregate, frame };
}
