import { readFileSync } from "node:fs";

export const SETUP = `CREATE TEMP VIEW t (a, b, s, d, dt, ts, f) AS VALUES
  (1, 10, 'a', 1.5, DATE '2020-01-01', TIMESTAMP '2020-01-01 00:00:00', 1.5F),
  (2, 20, 'a', 2.5, DATE '2020-01-03', TIMESTAMP '2020-01-01 00:07:00', 2.5F),
  (3, 20, 'b', NULL, DATE '2020-02-03', TIMESTAMP '2020-01-01 00:12:00', 3F)`;

/**
 * What Spark 4.3.0 answered after SETUP, in UTC: result names, types and rows cast to STRING, or an error class.
 * Names are left out where ours are known to differ, and an error without a named class is `true`.
 */
export const answers = readFileSync(new URL("answers.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
