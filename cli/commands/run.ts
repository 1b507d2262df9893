import { type Command, Option } from "commander";
import { OUTPUT_FORMATS } from "../output/formats.ts";
import type { Terminal } from "../terminal.ts";
import { addQueryFlags, count, type RunFlags } from "./flags.ts";

const DEFAULT_MAX_ROWS = 100;

const EXAMPLES = `
Examples:
  oversql run moving-average.sql prices.csv
  oversql run -e "SELECT *, rank() OVER (ORDER BY score DESC) AS place FROM t" scores.csv
  oversql run report.sql --table sales=2024.parquet --param since=2024-06-01 -o report.json
  gunzip -c log.csv.gz | oversql run query.sql --schema "zip STRING" --date-order dmy
  tail -n +1 -f ticks.ndjson | oversql run query.sql --stream --lateness "10 seconds"
  oversql run query.sql --spark sc://host:15002 --table t=s3a://bucket/ticks/ -o out.parquet`;

export function registerRun(program: Command, terminal: Terminal): void {
  addQueryFlags(program.command("run").description("run a query on CSV, TSV, JSON, Parquet or Arrow files"))
    .optionsGroup("Output:")
    .addOption(new Option("-f, --format <format>", "table on a terminal, csv in a pipe").choices(OUTPUT_FORMATS))
    .option("-o, --output <file>", "write to a file, in the format of its extension")
    .option("--max-rows <count>", "how many rows a table shows, or all", maxRows, DEFAULT_MAX_ROWS)
    .option("--no-escape-formulas", "in CSV and TSV, leave text that a spreadsheet would run as it is")
    .optionsGroup("Streaming:")
    .option("--stream", "write rows as they become final, while input still arrives")
    .option("--lateness <duration>", 'how far out of order rows may come, as in "10 seconds"')
    .option("--skip-late", "warn of a row that comes too late, and go on without it")
    .optionsGroup("Spark:")
    .addOption(new Option("--spark <url>", "run on a Spark Connect server, as in sc://host:15002").conflicts("stream"))
    .addHelpText("after", EXAMPLES)
    .action(async (operands: string[], flags: RunFlags) => {
      const { run } = await import("../query/actions.ts");
      await run(operands, flags.output === "-" ? { ...flags, output: undefined } : flags, terminal);
    });
}

function maxRows(value: string): number {
  return value === "all" ? Number.POSITIVE_INFINITY : count(value);
}
