import { AGGREGATES } from "./aggregates.ts";
import type { Bound, Call, Frame, GroupQuery, Query, SortKey, WindowCall, WindowQuery } from "./query.ts";

/** Spells a call, given its OVER clause or an empty string. */
export type Dialect = (call: Call, over: string) => string;

export function render(query: Query, dialect: Dialect = sparkCall): string {
  const source = `FROM t${query.where ? ` WHERE ${query.where}` : ""}`;
  return query.kind === "windows" ? renderWindows(query, source, dialect) : renderGroups(query, source, dialect);
}

function renderWindows({ calls, top }: WindowQuery, source: string, dialect: Dialect): string {
  const select = `SELECT id, ${calls.map((call, i) => `${dialect(call, over(call))} AS c${i}`).join(", ")} ${source}`;
  if (!top) return select;
  return `${top.clause === "QUALIFY" ? select : `SELECT * FROM (${select})`} ${top.clause} c0 ${top.operator} ${top.limit}`;
}

function renderGroups({ keys, time, calls }: GroupQuery, source: string, dialect: Dialect): string {
  const items = keys.map((key, i) => `${key} AS k${i}`);
  const grouping: string[] = [...keys];
  if (time) {
    const name = time.kind === "session" ? "session_window" : "window";
    const durations = time.kind === "session" ? [time.gap] : [time.width, time.slide, time.offset];
    items.push(`${name}.start AS opens`, `${name}.end AS closes`);
    grouping.push(`${name}(ts, ${durations.map((seconds) => `'${seconds} seconds'`).join(", ")})`);
  }
  items.push(...calls.map((call, i) => `${dialect(call, "")} AS c${i}`));
  return `SELECT ${items.join(", ")} ${source}${grouping.length > 0 ? ` GROUP BY ${grouping.join(", ")}` : ""}`;
}

function sparkCall(call: Call, over: string): string {
  const [name, form] = call.name.split(" ");
  const operands: (string | number)[] = AGGREGATES[call.name]?.withinGroup === "values" ? [] : [...call.args];
  if (call.constant !== undefined) operands.splice(form === "k" ? 2 : 1, 0, call.constant);
  if (name === "listagg") operands.push("'|'");
  return [
    `${name}(${call.distinct ? "DISTINCT " : ""}${form === "rows" ? "*" : operands.join(", ")})`,
    call.withinGroup && `WITHIN GROUP (${orderBy(call.withinGroup)})`,
    call.filter && `FILTER (WHERE ${call.filter})`,
    call.ignoreNulls !== undefined && `${call.ignoreNulls ? "IGNORE" : "RESPECT"} NULLS`,
    over,
  ]
    .filter(Boolean)
    .join(" ");
}

function over(call: WindowCall): string {
  const parts = [
    call.partitionBy.length > 0 && `PARTITION BY ${call.partitionBy.join(", ")}`,
    call.orderBy.length > 0 && orderBy(call.orderBy),
    call.frame && frameClause(call.frame),
  ];
  return `OVER (${parts.filter(Boolean).join(" ")})`;
}

function orderBy(keys: readonly SortKey[]): string {
  const spell = (key: SortKey) =>
    `${key.operand} ${key.descending ? "DESC" : "ASC"} NULLS ${key.nullsFirst ? "FIRST" : "LAST"}`;
  return `ORDER BY ${keys.map(spell).join(", ")}`;
}

function frameClause({ unit, start, end, interval, exclude }: Frame): string {
  function spell(bound: Bound, side: string): string {
    if (typeof bound !== "number") return bound === "current" ? "CURRENT ROW" : `UNBOUNDED ${side}`;
    const size = interval ? `INTERVAL '${Math.abs(bound)}' ${interval}` : Math.abs(bound);
    return `${size} ${bound < 0 ? "PRECEDING" : bound > 0 ? "FOLLOWING" : side}`;
  }
  return `${unit} BETWEEN ${spell(start, "PRECEDING")} AND ${spell(end, "FOLLOWING")}${exclude ? ` EXCLUDE ${exclude}` : ""}`;
}
