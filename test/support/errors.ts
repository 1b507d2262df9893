import { CompileError, QueryError } from "../../compiler/index.ts";

/** The coded error that `action` throws. Any other outcome fails the test. */
export function errorOf(action: () => unknown): CompileError | QueryError {
  try {
    action();
  } catch (error) {
    if (error instanceof CompileError || error instanceof QueryError) return error;
    throw error;
  }
  throw new Error("expected an error, and there was none");
}
