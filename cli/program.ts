import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { CompileError } from "../compiler/diagnostics/error.ts";
import { QueryError } from "../runtime/errors.ts";
import { registerBuild } from "./commands/build.ts";
import { registerCheck } from "./commands/check.ts";
import { registerExplain } from "./commands/explain.ts";
import { registerRun } from "./commands/run.ts";
import { DataError, UsageError } from "./errors.ts";
import { redact } from "./spark/redact.ts";
import { report, type Terminal } from "./terminal.ts";

const EXAMPLES = `
Examples:
  oversql run query.sql data.csv
  oversql run -e "SELECT day, sum(x) OVER (ORDER BY day) FROM t" data.parquet -o out.json
  oversql build queries --out-dir gen
  oversql run --help`;

/** Runs one command line, and gives its exit status. */
export async function execute(args: readonly string[], streams: Terminal): Promise<number> {
  const terminal = withoutSecrets(streams, args);
  const { version } = createRequire(import.meta.url)("oversql/package.json");
  const program = new Command("oversql")
    .description("Run and compile Spark SQL window queries.")
    .version(version)
    .addHelpText("after", EXAMPLES)
    .exitOverride()
    .showHelpAfterError("(add --help for usage and examples)")
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
    });
  registerRun(program, terminal);
  registerExplain(program, terminal);
  registerBuild(program, terminal);
  registerCheck(program, terminal);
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

function withoutSecrets(streams: Terminal, args: readonly string[]): Terminal {
  const { stdout, stderr, env } = streams;
  return {
    // Node opens stdin when it is first asked for.
    get stdin() {
      return streams.stdin;
    },
    stdout,
    stderr: { isTTY: stderr.isTTY, columns: stderr.columns, write: (text) => stderr.write(redact(text, args, env)) },
    env,
  };
}
