import { posix, sep } from "node:path";
import { Problem, showPlace } from "../../compiler/aot/problem.ts";
import { type Built, Project, type ProjectOptions } from "../../compiler/aot/project.ts";
import { CompileError } from "../../compiler/diagnostics/error.ts";
import { DataError, UsageError } from "../errors.ts";
import { readScript } from "../files.ts";
import { harmless, report, type Terminal } from "../terminal.ts";
import { findSources, type Source } from "./sources.ts";

export interface Job {
  readonly inputs: readonly string[];
  readonly schema: string | undefined;
  readonly options: ProjectOptions;
  readonly terminal: Terminal;
}

export type Compiled = Source & Built;

/** Compiles every query in memory. If any is wrong, it reports them all and throws. */
export async function compileAll({ inputs, schema, options, terminal }: Job, runtimeName: string): Promise<Compiled[]> {
  const sources = findSources(inputs, schema);
  const read = async (path: string) => ({
    path,
    text: await readScript(path, (message) => report(terminal, "warning", message)),
  });
  const show = (error: unknown): undefined => {
    if (!(error instanceof Problem)) throw error;
    const lines = `${showPlace(error.place)}: error: ${error.message}`.split("\n");
    terminal.stderr.write(`${lines.map(harmless).join("\n")}\n\n`);
  };

  let project: Project;
  try {
    project = new Project(options, schema === undefined ? undefined : await read(schema));
  } catch (error) {
    // The files' mistakes come as Problems, which leaves the flags.
    if (error instanceof CompileError) throw new UsageError(`--param-type: ${error.message}`);
    show(error);
    throw new DataError("COMPILATION_FAILED", "The schema file has an error.");
  }

  const compiled: Compiled[] = [];
  for (const source of sources) {
    const up = source.name.split(sep).slice(1).fill("..");
    const runtime = up.length > 0 ? posix.join(...up, runtimeName) : `./${runtimeName}`;
    try {
      compiled.push({ ...source, ...project.build(await read(source.path), runtime) });
    } catch (error) {
      show(error);
    }
  }
  const failed = sources.length - compiled.length;
  if (failed > 0) throw new DataError("COMPILATION_FAILED", `Errors in ${failed} of ${queries(sources.length)}.`);
  return compiled;
}

export function queries(count: number): string {
  return `${count} ${count === 1 ? "query" : "queries"}`;
}
