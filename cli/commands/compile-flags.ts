import { type Command, InvalidArgumentError, Option } from "commander";
import type { ProjectOptions } from "../../compiler/aot/project.ts";
import type { Job } from "../build/compile.ts";
import type { Terminal } from "../terminal.ts";
import { timeZone } from "./flags.ts";

type ParameterTypes = ProjectOptions["params"];

/** The flags that `build` and `check` share. */
export interface CompileFlags extends Omit<ProjectOptions, "params"> {
  readonly schema?: string;
  readonly paramType?: ParameterTypes;
}

export function addCompileFlags(command: Command): Command {
  return command
    .argument("<paths...>", ".sql files, or folders of them")
    .optionsGroup("Queries:")
    .option("--schema <file>", "CREATE TABLE statements that all the queries share")
    .option("--param-type <name=TYPE>", "the type of :name, in place of the one its use implies; repeatable", paramType)
    .option("--time-zone <zone>", "IANA zone for TIMESTAMP", timeZone, "UTC")
    .addOption(new Option("--int64 <as>", "BIGINT results").choices(["number", "bigint"]).default("number"))
    .addOption(new Option("--decimal <as>", "DECIMAL results").choices(["number", "string"]).default("number"))
    .option("--strict", "refuse what Spark refuses");
}

function paramType(value: string, earlier: ParameterTypes): ParameterTypes {
  const [, name, type] = /^:?([^=]+)=(.+)$/s.exec(value) ?? [];
  if (!name) throw new InvalidArgumentError("It must be a name and a type, as in since=DATE.");
  return { ...earlier, [name]: type };
}

export function jobOf(inputs: readonly string[], flags: CompileFlags, terminal: Terminal): Job {
  const { schema, paramType: params, timeZone, int64, decimal, strict } = flags;
  return { inputs, schema, options: { params, timeZone, int64, decimal, strict }, terminal };
}
