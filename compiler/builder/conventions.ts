/**
 * PySpark takes a string for the name of a column, except at these positions of these functions, where it is a value.
 * Synonyms do not always agree.
 */
const VALUE_POSITIONS: Readonly<Record<string, readonly number[]>> = {
  array_contains: [1],
  array_join: [1, 2],
  concat_ws: [0],
  date_format: [1],
  date_trunc: [0],
  element_at: [1],
  from_unixtime: [1],
  from_utc_timestamp: [1],
  instr: [1],
  lag: [2],
  lead: [2],
  listagg: [1],
  lpad: [2],
  next_day: [1],
  regexp_extract: [1],
  regexp_replace: [1, 2],
  rpad: [2],
  session_window: [1],
  string_agg: [1],
  timestampadd: [0],
  timestampdiff: [0],
  to_date: [1],
  to_timestamp: [1],
  to_utc_timestamp: [1],
  trunc: [1],
  try_to_date: [1],
  unix_timestamp: [1],
  window: [1, 2, 3],
};

export function takesValue(name: string, position: number): boolean {
  return VALUE_POSITIONS[name]?.includes(position) ?? false;
}
