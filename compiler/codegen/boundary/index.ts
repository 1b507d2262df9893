// Where callers' values become vectors, and vectors become results.
export { emitParameterReader } from "./parameters.ts";
export { emitReaders } from "./readers.ts";
export { emitColumnWriter, emitRowWriter } from "./writers.ts";
