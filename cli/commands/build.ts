import { type Command, Option } from "commander";
import type { Terminal } from "../terminal.ts";
import { addCompileFlags, type CompileFlags, jobOf } from "./compile-flags.ts";

interface BuildFlags extends CompileFlags {
  readonly outDir?: string;
  readonly watch?: boolean;
  readonly check?: boolean;
}

const EXAMPLES = `
Examples:
  oversql build moving.sql --out-dir gen
  oversql build queries --schema tables.sql --out-dir src/gen --watch
  oversql build report.sql --param-type since=DATE --time-zone Europe/Paris --out-dir gen --check`;

export function registerBuild(program: Command, terminal: Terminal): void {
  addCompileFlags(program.command("build").description("compile .sql files to ES modules with TypeScript declarations"))
    .optionsGroup("Output:")
    .option("-d, --out-dir <folder>", "where the modules go (default: beside the queries)")
    .option("-w, --watch", "build again after each change")
    .addOption(new Option("--check", "write nothing, and fail if the output is stale").conflicts("watch"))
    .addHelpText("after", EXAMPLES)
    .action(async (inputs: string[], flags: BuildFlags) => {
      const { build, buildOnChange, checkOutput } = await import("../build/build.ts");
      const action = flags.check ? checkOutput : flags.watch ? buildOnChange : build;
      await action(jobOf(inputs, flags, terminal), flags.outDir);
    });
}
