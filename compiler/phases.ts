// The compiler without inference, for those who know their schemas: `oversql build`, the plugins and the command.
import type { Environment } from "./check/environment.ts";
import { check, resolveSchema, resolveType } from "./check/script.ts";
import { evaluate } from "./codegen/evaluate.ts";
import type { Plan } from "./ir/plan.ts";
import type { Program } from "./ir/relation.ts";
import { type CompileOptions, settingsOf } from "./jit/settings.ts";
import { optimize } from "./optimize/index.ts";
import type { Script } from "./syntax/ast.ts";

/** What the options declare, and nothing else. It throws a CompileError if they are wrong. */
export function declaredEnvironment(options: CompileOptions = {}): Environment {
  const settings = settingsOf(options);
  const tables = byName(options.schema, (text, name) => ({ name, fields: resolveSchema(text), inferred: false }));
  const parameters = byName(options.params, (text) => resolveType(text));
  return {
    settings,
    evaluate,
    table: (name) => tables.get(name.toLowerCase()),
    tableNames: Object.keys(options.schema ?? {}),
    parameterType: (name) => parameters.get(name.toLowerCase()),
  };
}

/** Checks and optimises a parsed script. */
export function planScript(
  script: Script,
  environment: Environment,
  options: Omit<Parameters<typeof optimize>[1], "evaluate"> = {},
): Program<Plan> {
  return optimize(check(script, environment), { ...options, evaluate });
}

function byName<T>(texts: CompileOptions["schema"], resolve: (text: string, name: string) => T): Map<string, T> {
  return new Map(Object.entries(texts ?? {}).map(([name, text]) => [name.toLowerCase(), resolve(text, name)]));
}
