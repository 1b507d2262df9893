// Generated from the definitions in compiler/functions by `npx vitest run test/builder/signatures -u`.
// It lets the builder know every function without loading the compiler.
// biome-ignore-all format: generated
import type { Column, ColumnOrValue, Operand } from "./column.ts";

export const SQL_FUNCTION_NAMES: readonly (keyof SqlFunctions)[] = [
  "abs", "acos", "add_months", "any", "any_value", "approx_count_distinct", "approx_percentile", "array", "array_agg",
  "array_contains", "array_join", "array_size", "asin", "atan", "atan2", "avg", "bigint", "bit_and", "bit_or",
  "bit_xor", "bool_and", "bool_or", "boolean", "bround", "btrim", "cardinality", "cbrt", "ceil", "ceiling",
  "char_length", "character_length", "coalesce", "collect_list", "collect_set", "concat", "concat_ws", "contains",
  "corr", "cos", "count", "count_if", "covar_pop", "covar_samp", "cume_dist", "curdate", "current_date",
  "current_timestamp", "current_timezone", "date", "date_add", "date_diff", "date_format", "date_from_unix_date",
  "date_part", "date_sub", "date_trunc", "dateadd", "datediff", "datepart", "day", "dayname", "dayofmonth",
  "dayofweek", "dayofyear", "decimal", "degrees", "dense_rank", "double", "e", "element_at", "endswith", "every",
  "exp", "extract", "first", "first_value", "float", "floor", "from_unixtime", "from_utc_timestamp", "greatest",
  "hour", "if", "ifnull", "ilike", "instr", "int", "isnan", "isnotnull", "isnull", "kurtosis", "lag", "last",
  "last_day", "last_value", "lcase", "lead", "least", "left", "len", "length", "like", "listagg", "ln",
  "localtimestamp", "log", "log10", "log1p", "log2", "lower", "lpad", "ltrim", "make_date", "make_dt_interval",
  "make_timestamp", "make_timestamp_ltz", "make_timestamp_ntz", "make_ym_interval", "max", "max_by", "mean", "median",
  "min", "min_by", "minute", "mod", "mode", "month", "monthname", "months_between", "named_struct", "nanvl",
  "negative", "next_day", "now", "nth_value", "ntile", "nullif", "nullifzero", "nvl", "nvl2", "percent_rank",
  "percentile", "percentile_approx", "percentile_cont", "percentile_disc", "pi", "pmod", "positive", "pow", "power",
  "quarter", "radians", "rank", "regexp", "regexp_extract", "regexp_like", "regexp_replace", "regr_avgx", "regr_avgy",
  "regr_count", "regr_intercept", "regr_r2", "regr_slope", "regr_sxx", "regr_sxy", "regr_syy", "replace", "right",
  "rlike", "round", "row_number", "rpad", "rtrim", "second", "sign", "signum", "sin", "size", "skewness", "smallint",
  "some", "sort_array", "split_part", "sqrt", "startswith", "std", "stddev", "stddev_pop", "stddev_samp", "string",
  "string_agg", "struct", "substr", "substring", "sum", "tan", "timestamp", "timestamp_micros", "timestamp_millis",
  "timestamp_seconds", "timestampadd", "timestampdiff", "tinyint", "to_date", "to_timestamp", "to_timestamp_ltz",
  "to_timestamp_ntz", "to_unix_timestamp", "to_utc_timestamp", "trim", "trunc", "try_add", "try_avg", "try_divide",
  "try_mod", "try_multiply", "try_subtract", "try_sum", "try_to_date", "try_to_timestamp", "typeof", "ucase",
  "unix_date", "unix_micros", "unix_millis", "unix_seconds", "unix_timestamp", "upper", "var_pop", "var_samp",
  "variance", "weekday", "weekofyear", "window_time", "year", "zeroifnull",
];

export interface SqlFunctions {
  /** The absolute value of a number or an interval. */
  abs(x: Operand): Column;
  /** The inverse cosine, in radians. */
  acos(x: Operand): Column;
  /** The date some months later, or the last day of a shorter month. */
  add_months(date: Operand, months: Operand): Column;
  /** Whether any of the values is true. */
  any(condition: Operand): Column;
  /** The same as `first`. */
  any_value(x: Operand, ignoreNulls?: Operand): Column;
  /** The number of distinct values, counted exactly. */
  approx_count_distinct(x: Operand, error?: Operand): Column;
  /** The least value whose `cume_dist` reaches the fraction, found exactly, in the type of `x`. */
  approx_percentile(x: Operand, fractions: Operand, accuracy?: Operand): Column;
  /** An array of the arguments. */
  array(x?: Operand, ...more: Operand[]): Column;
  /** An array of the values, in row order. */
  array_agg(x: Operand): Column;
  /** Whether an item equals the value, with NULLs as in IN. */
  array_contains(array: Operand, value: ColumnOrValue): Column;
  /** Joins the items into a string, leaving out NULLs unless they have a replacement. */
  array_join(array: Operand, separator: ColumnOrValue, replacement?: ColumnOrValue): Column;
  /** The number of items. */
  array_size(array: Operand): Column;
  /** The inverse sine, in radians. */
  asin(x: Operand): Column;
  /** The inverse tangent, in radians. */
  atan(x: Operand): Column;
  /** The angle of the point (`x`, `y`), in radians. */
  atan2(y: Operand, x: Operand): Column;
  /** The mean of numbers or intervals. */
  avg(x: Operand): Column;
  /** The same as `CAST(x AS BIGINT)`. */
  bigint(x: Operand): Column;
  /** The bits that are set in every value. */
  bit_and(x: Operand): Column;
  /** The bits that are set in any value. */
  bit_or(x: Operand): Column;
  /** The bits that are set in an odd number of the values. */
  bit_xor(x: Operand): Column;
  /** Whether all the values are true. */
  bool_and(condition: Operand): Column;
  /** Whether any of the values is true. */
  bool_or(condition: Operand): Column;
  /** The same as `CAST(x AS BOOLEAN)`. */
  boolean(x: Operand): Column;
  /** Rounds, with halves to the even neighbour. */
  bround(x: Operand, digits?: Operand): Column;
  /** `trim`, with the text first. */
  btrim(text: Operand, characters?: Operand): Column;
  /** The number of items. */
  cardinality(array: Operand): Column;
  /** The cube root. */
  cbrt(x: Operand): Column;
  /** Rounds up. */
  ceil(x: Operand, digits?: Operand): Column;
  /** Rounds up. */
  ceiling(x: Operand, digits?: Operand): Column;
  /** The number of characters. */
  char_length(text: Operand): Column;
  /** The number of characters. */
  character_length(text: Operand): Column;
  /** The first argument that is not NULL. */
  coalesce(x: Operand, ...more: Operand[]): Column;
  /** An array of the values, in row order. */
  collect_list(x: Operand): Column;
  /** An array of the distinct values, in ascending order. */
  collect_set(x: Operand): Column;
  /** Joins strings or arrays; NULL if any is NULL. */
  concat(x?: Operand, ...more: Operand[]): Column;
  /** Joins strings and arrays of them, leaving out NULLs. */
  concat_ws(separator: ColumnOrValue, x?: Operand, ...more: Operand[]): Column;
  /** Whether the text contains the part. */
  contains(text: Operand, part: Operand): Column;
  /** Pearson's correlation, or NULL if either argument is constant. */
  corr(x: Operand, y: Operand): Column;
  /** The cosine of an angle in radians. */
  cos(x: Operand): Column;
  /** The number of rows, or of those where no argument is NULL. */
  count(x: Operand, ...more: Operand[]): Column;
  /** The number of rows where the condition is true. */
  count_if(condition: Operand): Column;
  /** The population covariance. */
  covar_pop(x: Operand, y: Operand): Column;
  /** The sample covariance. */
  covar_samp(x: Operand, y: Operand): Column;
  /** The share of the partition's rows that come before this row or tie with it. */
  cume_dist(): Column;
  /** The date on which the run began. */
  curdate(): Column;
  /** The date on which the run began. */
  current_date(): Column;
  /** The time at which the run began. */
  current_timestamp(): Column;
  /** The query's time zone. */
  current_timezone(): Column;
  /** Casts to DATE. */
  date(x: Operand): Column;
  /** The date some days later. */
  date_add(date: Operand, days: Operand): Column;
  /** The days from `start` to `end`. */
  date_diff(end: Operand, start: Operand): Column;
  /** Prints by a pattern such as 'yyyy-MM-dd HH:mm'. */
  date_format(timestamp: Operand, pattern: ColumnOrValue): Column;
  /** The date so many days after 1970-01-01. */
  date_from_unix_date(days: Operand): Column;
  /** A field of a date, timestamp or interval, also written `extract(YEAR FROM source)`. */
  date_part(field: Operand, source: Operand): Column;
  /** The date some days earlier. */
  date_sub(date: Operand, days: Operand): Column;
  /** The start of the unit, from 'year' to 'microsecond'. */
  date_trunc(unit: ColumnOrValue, timestamp: Operand): Column;
  /** The date some days later. */
  dateadd(date: Operand, days: Operand): Column;
  /** The days from `start` to `end`. */
  datediff(end: Operand, start: Operand): Column;
  /** A field of a date, timestamp or interval, also written `extract(YEAR FROM source)`. */
  datepart(field: Operand, source: Operand): Column;
  /** The day of the month. */
  day(date: Operand): Column;
  /** The day of the week, in three letters. */
  dayname(date: Operand): Column;
  /** The day of the month. */
  dayofmonth(date: Operand): Column;
  /** The day of the week, from 1 for Sunday to 7 for Saturday. */
  dayofweek(date: Operand): Column;
  /** The day of the year, from 1. */
  dayofyear(date: Operand): Column;
  /** The same as `CAST(x AS DECIMAL(10,0))`. */
  decimal(x: Operand): Column;
  /** Converts radians to degrees. */
  degrees(x: Operand): Column;
  /** The rank without gaps. */
  dense_rank(): Column;
  /** The same as `CAST(x AS DOUBLE)`. */
  double(x: Operand): Column;
  /** Euler's number. */
  e(): Column;
  /** The item at an index from 1, or back from -1. */
  element_at(array: Operand, index: ColumnOrValue): Column;
  /** Whether the text ends with the part. */
  endswith(text: Operand, part: Operand): Column;
  /** Whether all the values are true. */
  every(condition: Operand): Column;
  /** e to the power `x`. */
  exp(x: Operand): Column;
  /** A field of a date, timestamp or interval, also written `extract(YEAR FROM source)`. */
  extract(field: Operand, source: Operand): Column;
  /** The value in the first row. */
  first(x: Operand, ignoreNulls?: Operand): Column;
  /** The value in the first row. */
  first_value(x: Operand, ignoreNulls?: Operand): Column;
  /** The same as `CAST(x AS FLOAT)`. */
  float(x: Operand): Column;
  /** Rounds down. */
  floor(x: Operand, digits?: Operand): Column;
  /** Prints a count of seconds since 1970 as local time. */
  from_unixtime(seconds: Operand, pattern?: ColumnOrValue): Column;
  /** Moves a timestamp forward by the zone's offset from UTC. */
  from_utc_timestamp(timestamp: Operand, zone: ColumnOrValue): Column;
  /** The largest argument that is not NULL. */
  greatest(x: Operand, y: Operand, ...more: Operand[]): Column;
  /** The hour, from 0 to 23. */
  hour(timestamp: Operand): Column;
  /** `x` when the condition is true, else `y`. */
  if(condition: Operand, x: Operand, y: Operand): Column;
  /** `x`, or `y` when it is NULL. */
  ifnull(x: Operand, y: Operand): Column;
  /** The same as the ILIKE operator. */
  ilike(text: Operand, pattern: Operand, escapeValue?: Operand): Column;
  /** Where the substring occurs, counting from 1, or 0. A negative position searches backwards. */
  instr(text: Operand, substring: ColumnOrValue, position?: Operand, occurrence?: Operand): Column;
  /** The same as `CAST(x AS INT)`. */
  int(x: Operand): Column;
  /** Whether `x` is NaN; false for NULL. */
  isnan(x: Operand): Column;
  /** Whether `x` is not NULL. */
  isnotnull(x: Operand): Column;
  /** Whether `x` is NULL. */
  isnull(x: Operand): Column;
  /** The excess kurtosis, or NULL if all values are equal. */
  kurtosis(x: Operand): Column;
  /** The value `offset` rows earlier (1 by default), or `default` if there is no such row. */
  lag(x: Operand, offset?: Operand, defaultValue?: ColumnOrValue): Column;
  /** The value in the last row. */
  last(x: Operand, ignoreNulls?: Operand): Column;
  /** The last day of the month. */
  last_day(date: Operand): Column;
  /** The value in the last row. */
  last_value(x: Operand, ignoreNulls?: Operand): Column;
  /** In lower case. */
  lcase(text: Operand): Column;
  /** The value `offset` rows later (1 by default), or `default` if there is no such row. */
  lead(x: Operand, offset?: Operand, defaultValue?: ColumnOrValue): Column;
  /** The smallest argument that is not NULL. */
  least(x: Operand, y: Operand, ...more: Operand[]): Column;
  /** The first characters. */
  left(text: Operand, length: Operand): Column;
  /** The number of characters. */
  len(text: Operand): Column;
  /** The number of characters. */
  length(text: Operand): Column;
  /** The same as the LIKE operator. */
  like(text: Operand, pattern: Operand, escapeValue?: Operand): Column;
  /** The values joined as text, in row order or that of WITHIN GROUP. */
  listagg(x: Operand, separator?: ColumnOrValue): Column;
  /** The natural logarithm; NULL outside its domain. */
  ln(x: Operand): Column;
  /** The local time at which the run began, as a TIMESTAMP_NTZ. */
  localtimestamp(): Column;
  /** The logarithm, natural by default; NULL outside its domain. */
  log(x: Operand): Column;
  /** The logarithm, natural by default; NULL outside its domain. */
  log(base: Operand, x: Operand): Column;
  /** The logarithm to base 10; NULL outside its domain. */
  log10(x: Operand): Column;
  /** The natural logarithm of 1 + `x`; NULL outside its domain. */
  log1p(x: Operand): Column;
  /** The logarithm to base 2; NULL outside its domain. */
  log2(x: Operand): Column;
  /** In lower case. */
  lower(text: Operand): Column;
  /** Pads on the left, by default with spaces, or cuts to the length. */
  lpad(text: Operand, length: Operand, pad?: ColumnOrValue): Column;
  /** Removes spaces, or any of the given characters, from the start. */
  ltrim(text: Operand): Column;
  /** Removes spaces, or any of the given characters, from the start. */
  ltrim(characters: Operand, text: Operand): Column;
  /** A date from its fields. */
  make_date(year: Operand, month: Operand, day: Operand): Column;
  /** An INTERVAL DAY TO SECOND. */
  make_dt_interval(days?: Operand, hours?: Operand, minutes?: Operand, seconds?: Operand): Column;
  /** A TIMESTAMP from its fields. */
  make_timestamp(year: Operand, month: Operand, day: Operand, hour: Operand, minute: Operand, seconds: Operand, zone?: Operand): Column;
  /** A TIMESTAMP from its fields. */
  make_timestamp_ltz(year: Operand, month: Operand, day: Operand, hour: Operand, minute: Operand, seconds: Operand, zone?: Operand): Column;
  /** A TIMESTAMP_NTZ from its fields. */
  make_timestamp_ntz(year: Operand, month: Operand, day: Operand, hour: Operand, minute: Operand, seconds: Operand): Column;
  /** An INTERVAL YEAR TO MONTH. */
  make_ym_interval(years?: Operand, months?: Operand): Column;
  /** The greatest value. NaN is greater than any number. */
  max(x: Operand): Column;
  /** The `x` of the row with the greatest key, or an array from the `k` greatest. */
  max_by(x: Operand, key: Operand, k?: Operand): Column;
  /** The mean of numbers or intervals. */
  mean(x: Operand): Column;
  /** The middle value, or the mean of the middle two. */
  median(x: Operand): Column;
  /** The least value. */
  min(x: Operand): Column;
  /** The `x` of the row with the least key, or an array from the `k` least. */
  min_by(x: Operand, key: Operand, k?: Operand): Column;
  /** The minute of the hour. */
  minute(timestamp: Operand): Column;
  /** The same as `a % b`. */
  mod(a: Operand, b: Operand): Column;
  /** The commonest value. Ties go to the least, or to the first in the order of WITHIN GROUP. */
  mode(x?: Operand, deterministic?: Operand): Column;
  /** The month, from 1 to 12. */
  month(date: Operand): Column;
  /** The month, in three letters. */
  monthname(date: Operand): Column;
  /** The months from `start` to `end`, with spare days as 31sts, rounded to 8 digits unless `round` is false. */
  months_between(end: Operand, start: Operand, round?: Operand): Column;
  /** A struct from pairs of a name and a value. */
  named_struct(name?: Operand, x?: Operand, ...more: Operand[]): Column;
  /** `x`, or `y` when it is NaN. */
  nanvl(x: Operand, y: Operand): Column;
  /** The same as `-x`. */
  negative(x: Operand): Column;
  /** The first later date that is the named day of the week. */
  next_day(date: Operand, day: ColumnOrValue): Column;
  /** The time at which the run began. */
  now(): Column;
  /** The value in row `n` of the frame, counting from 1. */
  nth_value(x: Operand, n: Operand, ignoreNulls?: Operand): Column;
  /** The row's bucket, from 1, when the partition is cut into equal ones; earlier buckets get the spare rows. */
  ntile(buckets?: Operand): Column;
  /** NULL when `x` equals `y`, else `x`. */
  nullif(x: Operand, y: Operand): Column;
  /** NULL when `x` is 0, else `x`. */
  nullifzero(x: Operand): Column;
  /** `x`, or `y` when it is NULL. */
  nvl(x: Operand, y: Operand): Column;
  /** `x` when `test` is not NULL, else `y`. */
  nvl2(test: Operand, x: Operand, y: Operand): Column;
  /** The rank, scaled to run from 0 to 1. */
  percent_rank(): Column;
  /** The interpolated value at a fraction from 0 to 1, or at each of an array of them. */
  percentile(x: Operand, fractions: Operand, frequency?: Operand): Column;
  /** The least value whose `cume_dist` reaches the fraction, found exactly, in the type of `x`. */
  percentile_approx(x: Operand, fractions: Operand, accuracy?: Operand): Column;
  /** As `percentile`, of the key of WITHIN GROUP and in its order. */
  percentile_cont(fractions: Operand): Column;
  /** The first value of the key of WITHIN GROUP whose `cume_dist` reaches the fraction. */
  percentile_disc(fractions: Operand): Column;
  /** The number π. */
  pi(): Column;
  /** The remainder, never negative when `b` is positive. */
  pmod(a: Operand, b: Operand): Column;
  /** The same as `+x`. */
  positive(x: Operand): Column;
  /** `x` to the power `y`. */
  pow(x: Operand, y: Operand): Column;
  /** `x` to the power `y`. */
  power(x: Operand, y: Operand): Column;
  /** The quarter of the year, from 1 to 4. */
  quarter(date: Operand): Column;
  /** Converts degrees to radians. */
  radians(x: Operand): Column;
  /** One more than the number of rows before this row and its peers, so ties leave gaps. */
  rank(): Column;
  /** The same as the RLIKE operator. */
  regexp(text: Operand, regex: Operand): Column;
  /** A group of the first match, by default 1; else empty. */
  regexp_extract(text: Operand, regex: ColumnOrValue, group?: Operand): Column;
  /** The same as the RLIKE operator. */
  regexp_like(text: Operand, regex: Operand): Column;
  /** Replaces every match from a position on. `$1` in the replacement stands for the first group. */
  regexp_replace(text: Operand, regex: ColumnOrValue, replacement: ColumnOrValue, position?: Operand): Column;
  /** The mean of `x` over the pairs. */
  regr_avgx(y: Operand, x: Operand): Column;
  /** The mean of `y` over the pairs. */
  regr_avgy(y: Operand, x: Operand): Column;
  /** The number of pairs: rows where neither argument is NULL. */
  regr_count(y: Operand, x: Operand): Column;
  /** The value of the least-squares line where `x` is 0. */
  regr_intercept(y: Operand, x: Operand): Column;
  /** The share of the variance of `y` that the least-squares line explains. */
  regr_r2(y: Operand, x: Operand): Column;
  /** The slope of the least-squares line. */
  regr_slope(y: Operand, x: Operand): Column;
  /** The population variance of `x` over the pairs, times their number. */
  regr_sxx(y: Operand, x: Operand): Column;
  /** The population covariance, times the number of pairs. */
  regr_sxy(y: Operand, x: Operand): Column;
  /** The population variance of `y` over the pairs, times their number. */
  regr_syy(y: Operand, x: Operand): Column;
  /** Replaces every occurrence, by default with nothing. */
  replace(text: Operand, search: Operand, replacement?: Operand): Column;
  /** The last characters. */
  right(text: Operand, length: Operand): Column;
  /** The same as the RLIKE operator. */
  rlike(text: Operand, regex: Operand): Column;
  /** Rounds, with halves away from zero. */
  round(x: Operand, digits?: Operand): Column;
  /** The row's place in its partition, from 1. Ties keep the order of the input. */
  row_number(): Column;
  /** Pads on the right, by default with spaces, or cuts to the length. */
  rpad(text: Operand, length: Operand, pad?: ColumnOrValue): Column;
  /** Removes spaces, or any of the given characters, from the end. */
  rtrim(text: Operand): Column;
  /** Removes spaces, or any of the given characters, from the end. */
  rtrim(characters: Operand, text: Operand): Column;
  /** The whole seconds past the minute. */
  second(timestamp: Operand): Column;
  /** -1.0, 0.0 or 1.0, by the sign of a number or an interval. */
  sign(x: Operand): Column;
  /** -1.0, 0.0 or 1.0, by the sign of a number or an interval. */
  signum(x: Operand): Column;
  /** The sine of an angle in radians. */
  sin(x: Operand): Column;
  /** The number of items. */
  size(array: Operand): Column;
  /** The population skewness, or NULL if all values are equal. */
  skewness(x: Operand): Column;
  /** The same as `CAST(x AS SMALLINT)`. */
  smallint(x: Operand): Column;
  /** Whether any of the values is true. */
  some(condition: Operand): Column;
  /** The items in order, with NULL as the smallest. */
  sort_array(array: Operand, ascending?: Operand): Column;
  /** The part at an index from 1, or back from -1; empty if there is none. */
  split_part(text: Operand, delimiter: Operand, index: Operand): Column;
  /** The square root. */
  sqrt(x: Operand): Column;
  /** Whether the text starts with the part. */
  startswith(text: Operand, part: Operand): Column;
  /** The sample standard deviation. */
  std(x: Operand): Column;
  /** The sample standard deviation. */
  stddev(x: Operand): Column;
  /** The population standard deviation. */
  stddev_pop(x: Operand): Column;
  /** The sample standard deviation. */
  stddev_samp(x: Operand): Column;
  /** The same as `CAST(x AS STRING)`. */
  string(x: Operand): Column;
  /** The values joined as text, in row order or that of WITHIN GROUP. */
  string_agg(x: Operand, separator?: ColumnOrValue): Column;
  /** A struct of the arguments. A column gives its name to its field. */
  struct(x?: Operand, ...more: Operand[]): Column;
  /** The part from a position, which counts from 1 or back from -1. */
  substr(text: Operand, position: Operand, length?: Operand): Column;
  /** The part from a position, which counts from 1 or back from -1. */
  substring(text: Operand, position: Operand, length?: Operand): Column;
  /** The sum of numbers or intervals. */
  sum(x: Operand): Column;
  /** The tangent of an angle in radians. */
  tan(x: Operand): Column;
  /** Casts to TIMESTAMP. */
  timestamp(x: Operand): Column;
  /** The timestamp so many microseconds after 1970 began in UTC. */
  timestamp_micros(microseconds: Operand): Column;
  /** The timestamp so many milliseconds after 1970 began in UTC. */
  timestamp_millis(milliseconds: Operand): Column;
  /** The timestamp so many seconds after 1970 began in UTC. */
  timestamp_seconds(seconds: Operand): Column;
  /** Adds so many of a unit, from YEAR to MICROSECOND. `dateadd` with a unit is the same. */
  timestampadd(unit: ColumnOrValue, count: Operand, timestamp: Operand): Column;
  /** The whole units between two local times. `datediff` with a unit is the same. */
  timestampdiff(unit: ColumnOrValue, start: Operand, end: Operand): Column;
  /** The same as `CAST(x AS TINYINT)`. */
  tinyint(x: Operand): Column;
  /** Reads a DATE by the pattern, or as CAST does. */
  to_date(text: Operand, pattern?: ColumnOrValue): Column;
  /** Reads a TIMESTAMP by the pattern, or as CAST does. */
  to_timestamp(text: Operand, pattern?: ColumnOrValue): Column;
  /** Reads a TIMESTAMP by the pattern, or as CAST does. */
  to_timestamp_ltz(text: Operand, pattern?: Operand): Column;
  /** Reads a TIMESTAMP_NTZ by the pattern, or as CAST does. */
  to_timestamp_ntz(text: Operand, pattern?: Operand): Column;
  /** As `unix_timestamp`. */
  to_unix_timestamp(time: Operand, pattern?: Operand): Column;
  /** Moves a timestamp back by the zone's offset from UTC. */
  to_utc_timestamp(timestamp: Operand, zone: ColumnOrValue): Column;
  /** Removes spaces, or any of the given characters, from both ends. */
  trim(text: Operand): Column;
  /** Removes spaces, or any of the given characters, from both ends. */
  trim(characters: Operand, text: Operand): Column;
  /** The first day of the 'year', 'quarter', 'month' or 'week'. */
  trunc(date: Operand, unit: ColumnOrValue): Column;
  /** `a + b`, or NULL on overflow. */
  try_add(a: Operand, b: Operand): Column;
  /** As `avg`, but NULL on overflow. */
  try_avg(x: Operand): Column;
  /** `a / b`, or NULL on overflow and when `b` is zero. */
  try_divide(a: Operand, b: Operand): Column;
  /** `a % b`, or NULL when `b` is zero. */
  try_mod(a: Operand, b: Operand): Column;
  /** `a * b`, or NULL on overflow. */
  try_multiply(a: Operand, b: Operand): Column;
  /** `a - b`, or NULL on overflow. */
  try_subtract(a: Operand, b: Operand): Column;
  /** As `sum`, but NULL on overflow. */
  try_sum(x: Operand): Column;
  /** As `to_date`, but NULL for text it cannot read. */
  try_to_date(text: Operand, pattern?: ColumnOrValue): Column;
  /** As `to_timestamp`, but NULL for text it cannot read. */
  try_to_timestamp(text: Operand, pattern?: Operand): Column;
  /** The name of the type of `x`, in lower case. */
  typeof(x: Operand): Column;
  /** In upper case. */
  ucase(text: Operand): Column;
  /** Days since 1970-01-01. */
  unix_date(date: Operand): Column;
  /** Microseconds since 1970 began in UTC. */
  unix_micros(timestamp: Operand): Column;
  /** Milliseconds since 1970 began in UTC, rounded down. */
  unix_millis(timestamp: Operand): Column;
  /** Seconds since 1970 began in UTC, rounded down. */
  unix_seconds(timestamp: Operand): Column;
  /** Whole seconds since 1970 began in UTC, of a date, timestamp or text, or of the present. */
  unix_timestamp(time?: Operand, pattern?: ColumnOrValue): Column;
  /** In upper case. */
  upper(text: Operand): Column;
  /** The population variance. */
  var_pop(x: Operand): Column;
  /** The sample variance. */
  var_samp(x: Operand): Column;
  /** The sample variance. */
  variance(x: Operand): Column;
  /** The day of the week, from 0 for Monday to 6 for Sunday. */
  weekday(date: Operand): Column;
  /** The ISO week, which begins on a Monday. Week 1 holds the year's first Thursday. */
  weekofyear(date: Operand): Column;
  /** The last microsecond of a time window. */
  window_time(window: Operand): Column;
  /** The year. */
  year(date: Operand): Column;
  /** `x`, or 0 when it is NULL. */
  zeroifnull(x: Operand): Column;
}
