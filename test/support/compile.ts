// Behaviour tests import `compile` from here, so that they can also be run through built modules.
import { type CompileOptions, compile as compileAtRunTime, type Query, type Row } from "../../compiler/index.ts";
import { generateQuery, sqlOf } from "../../compiler/jit/query.ts";
import { declaredEnvironment, planScript } from "../../compiler/phases.ts";
import { parseScript } from "../../compiler/syntax/parser.ts";

type Skip = NonNullable<Parameters<typeof planScript>[2]>["skip"];

/** The public `compile`, with one more option: `skip` names optimizer passes to leave out. */
export function compile<Result extends object = Row>(
  script: string | { toSQL(): string },
  { skip, ...options }: CompileOptions & { skip?: Skip } = {},
): Query<Result> {
  if (!skip) return compileAtRunTime(script, options);
  const syntax = parseScript(sqlOf(script));
  return generateQuery(syntax, declaredEnvironment(options), (environment, streaming) =>
    planScript(syntax, environment, { skip, streaming }),
  );
}
