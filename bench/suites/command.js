import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { sampleFile } from "../data.js";
import { connect, readColumns } from "../engines/duckdb.js";
import { options } from "../options.js";
import { save } from "../results.js";
import { scratchFile } from "../scratch.js";
import { figure, measure, timeOnce } from "../timing.js";

const duckdb = await connect();
const REPORT_PEAK = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS * 1024))";

/** Runs a script on Node's default heap, and returns its peak resident bytes. */
function node(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const env = { ...process.env, NODE_OPTIONS: "" };
  return Number(execFileSync(process.execPath, ["--import", REPORT_PEAK, path, ...args], { env, encoding: "utf8" }));
}

/** Compares two result files as answers.js does, but inside DuckDB, as they may be too large for JavaScript. */
async function check(title, files, { key, values }) {
  const totals = values.flatMap((name) => [`sum(${name}::DOUBLE)`, `count(${name})`]);
  const [ours, theirs] = files.map(
    (file) => `SELECT hash(${key}) % 1000003 AS bucket, [count(*), ${totals}] AS totals FROM '${file}' GROUP BY 1`,
  );
  const { wrong, buckets } = await readColumns(
    duckdb,
    `SELECT count(*)::INTEGER AS buckets, count_if((abs(a - b) <= 1e-6 * (1 + abs(b))) IS NOT TRUE)::INTEGER AS wrong
     FROM (SELECT unnest(x.totals) AS a, unnest(y.totals) AS b FROM (${ours}) x FULL JOIN (${theirs}) y USING (bucket))`,
  );
  if (buckets[0] === 0 || wrong[0] !== 0) throw new Error(`${title}: oversql and DuckDB disagree`);
}

async function race(setting, query, input, format, { once = false } = {}) {
  const files = ["oversql", "duckdb"].map((name) => scratchFile(`${name}.${format}`));
  const copy = `SET preserve_insertion_order = false;
    COPY (${query.sql.replace(/\bFROM t\b/, `FROM '${input}'`)}) TO '${files[1]}'`;
  const peaks = {};
  const processes = {
    oversql: () => {
      peaks.oversql = node("../../dist/cli/main.js", "run", "-e", query.sql, input, "-o", files[0]);
    },
    duckdb: () => {
      peaks.duckdb = node("../engines/duckdb-process.js", copy);
    },
  };
  const first = { oversql: await timeOnce(processes.oversql), duckdb: await timeOnce(processes.duckdb) };
  await check(setting, files, query);
  const times = once ? first : await measure(setting, processes);
  for (const [name, time] of Object.entries(times)) {
    console.log(`  ${setting}: ${name} ${figure(time)} ms, ${figure(peaks[name] / 1e6)} MB`);
  }
  return { setting, times, peaks };
}

const SP500 = {
  key: "epoch_ms(date)",
  values: ["average", "peak", "traded"],
  sql: `SELECT date,
          avg(close) OVER (ORDER BY date RANGE BETWEEN INTERVAL '30' DAY PRECEDING AND CURRENT ROW) AS average,
          max(high) OVER (ORDER BY date ROWS 251 PRECEDING) AS peak,
          sum(volume) OVER (ORDER BY date ROWS UNBOUNDED PRECEDING) AS traded
        FROM t`,
};

const FLIGHTS = {
  key: "origin, epoch_ms(date)",
  values: ["average"],
  sql: `SELECT origin, date, avg(delay) OVER (
          PARTITION BY origin ORDER BY date RANGE BETWEEN INTERVAL '1' HOUR PRECEDING AND CURRENT ROW) AS average
        FROM t`,
};

const TRADES = {
  key: "sym, epoch_ms(ts)",
  values: ["average"],
  sql: "SELECT sym, ts, avg(price) OVER (PARTITION BY sym ORDER BY ts ROWS 99 PRECEDING) AS average FROM t",
};

/** A gigabyte at the full size. */
async function writeTrades() {
  const file = scratchFile("trades.csv");
  await duckdb.run(`COPY (
    SELECT 'S' || lpad((hash(i) % 1000)::VARCHAR, 6, '0') AS sym, epoch_ms(1704067200000 + i * 100) AS ts,
           (5000 + hash(i, 1) % 10000) / 100 AS price, 1 + hash(i, 2) % 1000 AS qty
    FROM range(${25 * options.rows}) rows(i)) TO '${file}'`);
  return file;
}

async function flightsFile() {
  const whole = sampleFile("flights-3m.parquet");
  if (options.scale >= 1) return whole;
  const file = scratchFile("flights.parquet");
  await duckdb.run(`COPY (FROM '${whole}' LIMIT ${3 * options.rows}) TO '${file}'`);
  return file;
}

const records = [await race("sp500-2000.csv to CSV", SP500, sampleFile("sp500-2000.csv"), "csv")];
const flights = await flightsFile();
records.push(await race("flights-3m.parquet to CSV", FLIGHTS, flights, "csv"));
records.push(await race("flights-3m.parquet to Parquet", FLIGHTS, flights, "parquet"));
const trades = await writeTrades();
const size = `${figure(statSync(trades).size / 1e9)} GB`;
records.push(await race(`${size} of CSV to CSV`, TRADES, trades, "csv", { once: true }));
save("command", records);
