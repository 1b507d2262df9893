import { CompileError, type Span } from "./error.ts";

/** Refuses SQL that Spark has and oversql lacks. */
export function unsupported(construct: string, span: Span, hint?: string): never {
  throw new CompileError("UNSUPPORTED_FEATURE", `${construct} is not supported.`, span, hint);
}
