import type { Command } from "commander";
import type { Terminal } from "../terminal.ts";
import { addQueryFlags, type QueryFlags } from "./flags.ts";

const EXAMPLES = `
Examples:
  oversql explain moving-average.sql prices.csv
  oversql explain -e "SELECT max(x) OVER (ORDER BY day ROWS 9 PRECEDING) FROM t" --schema "day DATE, x DOUBLE"`;

export function registerExplain(program: Command, terminal: Terminal): void {
  addQueryFlags(program.command("explain").description("print a query's plan: its sorts, frames and algorithms"))
    .addHelpText("after", EXAMPLES)
    .action(async (operands: string[], flags: QueryFlags) => {
      const { explain } = await import("../query/actions.ts");
      await explain(operands, flags, terminal);
    });
}
