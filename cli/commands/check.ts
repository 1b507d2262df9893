import type { Command } from "commander";
import type { Terminal } from "../terminal.ts";
import { addCompileFlags, type CompileFlags, jobOf } from "./compile-flags.ts";

const EXAMPLES = `
Examples:
  oversql check queries
  oversql check daily.sql weekly.sql --schema tables.sql --strict`;

export function registerCheck(program: Command, terminal: Terminal): void {
  addCompileFlags(program.command("check").description("report the errors of .sql files, as file:line:column"))
    .addHelpText("after", EXAMPLES)
    .action(async (inputs: string[], flags: CompileFlags) => {
      const { checkQueries } = await import("../build/build.ts");
      await checkQueries(jobOf(inputs, flags, terminal));
    });
}
