import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { CompileError } from "../compiler/diagnostics/error.ts";
import { QueryError } from "../runtime/errors.ts";
import { DataError, UsageError } from "./errors.ts";
import { report, type Terminal } from "./terminal.ts";

/** Runs one command line, and gives its exit status. */
export async function execute(args: readonly string[], terminal: Terminal): Promise<number> {
  const { version } = createRequire(import.meta.url)("oversql/package.json");
  const program = new Command("oversql")
    .description("Run and compile Spark SQL window queries.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("(add --help for usage and examples)")
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
    });
  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (![UsageError, DataError, CompileError, QueryError].some((kind) => error instanceof kind)) throw error;
    report(terminal, "error", (error as Error).message);
    return error instanceof UsageError ? 2 : 1;
  }
}
