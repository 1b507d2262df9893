import type { Expression } from "estree";
import { fromMicros, toMicros } from "../../../runtime/time/micros.ts";
import { js } from "../../estree/template.ts";
import { call, type Expr, retype } from "../../ir/expr.ts";
import { BIGINT, INT, type Type } from "../../ir/types.ts";

/** An interval as a whole number of months or microseconds, on which arithmetic is exact. */
export interface Ticks {
  readonly count: Expr;
  /** The type of that kind that has every field, as an average or a median does. */
  readonly widest: Type;
  toInterval(count: Expression): Expression;
}

export function ticksOf(interval: Expr): Ticks {
  if (interval.type.kind === "year_month") {
    const widest: Type = { kind: "year_month", from: "year", to: "month" };
    return { count: retype(interval, INT), widest, toInterval: (months) => months };
  }
  return {
    count: call("microseconds", [interval], BIGINT, (millis) => js`${toMicros}(${millis})`),
    widest: { kind: "day_time", from: "day", to: "second" },
    toInterval: (micros) => js`${fromMicros}(${micros})`,
  };
}
