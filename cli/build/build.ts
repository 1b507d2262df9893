import { runtimeFile } from "../../compiler/aot/runtime-file.ts";
import { DataError } from "../errors.ts";
import { report } from "../terminal.ts";
import { compileAll, type Job, queries } from "./compile.ts";
import { applyChanges, type Changes, planChanges } from "./output.ts";
import { findSources } from "./sources.ts";

type Outputs = ReadonlySet<string>;

/** Nothing is written until every query has compiled and every path has been found free. */
export async function build(job: Job, outDir: string | undefined, previous: Outputs = new Set()): Promise<Outputs> {
  const changes = await prepare(job, outDir, previous);
  await applyChanges(changes);
  const count = changes.write.size + changes.remove.length;
  const outcome = count === 0 ? "up to date" : `${count} ${count === 1 ? "file" : "files"} changed`;
  job.terminal.stderr.write(`Built ${queries(changes.outputs.size / 2)}: ${outcome}.\n`);
  return changes.outputs;
}

export async function checkOutput(job: Job, outDir: string | undefined): Promise<void> {
  const { write, remove } = await prepare(job, outDir, new Set());
  const stale = [...write.keys(), ...remove].map((path) => `\n  ${path}`);
  if (stale.length > 0) {
    throw new DataError("OUTPUT_STALE", `The output is stale:${stale.join("")}`, "run the command without --check");
  }
}

export async function checkQueries(job: Job): Promise<void> {
  const compiled = await compileAll(job, "runtime.js");
  job.terminal.stderr.write(`No errors in ${queries(compiled.length)}.\n`);
}

/** Returns once the watcher is set up, which then keeps the process alive. */
export async function buildOnChange(job: Job, outDir: string | undefined): Promise<void> {
  const { inputs, schema, terminal } = job;
  // A path that is wrong from the start is a mistake to stop for.
  findSources(inputs, schema);
  const { watchSources } = await import("./watch.ts");
  let outputs: Outputs | undefined;
  const rebuild = async () => {
    outputs = await build(job, outDir, outputs);
  };
  const paths = schema === undefined ? inputs : [...inputs, schema];
  watchSources(paths, rebuild, (error) => report(terminal, "error", (error as Error).message));
}

async function prepare(job: Job, outDir: string | undefined, previous: Outputs): Promise<Changes> {
  const runtime = runtimeFile();
  const changes = planChanges(await compileAll(job, runtime.name), outDir, runtime, previous);
  for (const warning of changes.warnings) report(job.terminal, "warning", warning);
  return changes;
}
