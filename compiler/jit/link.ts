import type { Expression } from "estree";
import type { Stream, StreamOptions } from "../../runtime/stream/types.ts";
import type { Value } from "../../runtime/vector.ts";
import { emitParameterReader } from "../codegen/boundary/index.ts";
import { instantiate, printFactory } from "../codegen/instantiate.ts";
import { generate } from "../codegen/program.ts";
import { generateStream } from "../codegen/stream/index.ts";
import { Unit } from "../codegen/unit.ts";
import { object } from "../estree/builders.ts";
import type { Plan } from "../ir/plan.ts";
import type { Program } from "../ir/relation.ts";
import type { Settings } from "../ir/settings.ts";
import type { Type } from "../ir/types.ts";
import type { Field, ResultColumns, Row } from "./types.ts";

interface BatchFunctions {
  run(input: unknown, params: unknown): Row[];
  runColumns(input: unknown, params: unknown): ResultColumns;
  fields(): Field[];
}

/** Generated code, as text and ready to call. */
interface Linked<Exports> {
  readonly source: string;
  readonly exports: Exports;
}

export type LinkedBatch = Linked<BatchFunctions>;
export type StartStream = (options?: StreamOptions) => Stream;

export function linkBatch(plan: Program<Plan>, settings: Settings): LinkedBatch {
  return link(settings, (unit) => object(Object.entries(generate(plan, unit))));
}

export function linkStream(plan: Program<Plan>, settings: Settings): StartStream {
  return link<StartStream>(settings, (unit) => generateStream(plan, unit)).exports;
}

/** A parameter's value, read by the very code that would read it when the query runs. */
export function parameterValue(params: unknown, name: string, type: Type, settings: Settings): Value {
  const read = link<(params: unknown) => Value[]>(settings, (unit) => emitParameterReader([{ name, type }], unit));
  return read.exports(params)[0];
}

function link<Exports>(settings: Settings, emit: (unit: Unit) => Expression): Linked<Exports> {
  const unit = new Unit(settings);
  const result = emit(unit);
  const source = printFactory(unit.functions, result, unit.names);
  return { source, exports: instantiate(source) as Exports };
}
