import { QueryError } from "../../runtime/errors.ts";
import { CompileError } from "../diagnostics/error.ts";

/** Lines and columns are counted from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A mistake in one of the user's files. The message leaves out the place, which each tool shows in its own way. */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly place: Place;

  constructor(message: string, place: Place) {
    super(message);
    this.place = place;
  }
}

export function startOf(file: string): Place {
  return { file, line: 1, column: 1 };
}

export function placeAt(file: string, source: string, offset: number): Place {
  const { line, column } = new CompileError("", "", { source, start: offset, end: offset });
  return { file, line, column };
}

export function showPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** Blames a file for the coded errors that `action` throws. */
export function inFile<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof QueryError) throw new Problem(error.message, startOf(file));
    if (!(error instanceof CompileError)) throw error;
    const { line, column, code, hint } = error;
    const message = error.message.replace(` (line ${line}, column ${column})\n`, "\n");
    const lacksSchema = code === "TABLE_OR_VIEW_NOT_FOUND" && !hint;
    throw new Problem(lacksSchema ? `${message}\nhint: ${DECLARE_TABLES}` : message, { file, line, column });
  }
}

const DECLARE_TABLES = "ahead of time, a table needs a CREATE TABLE in this file or in the shared schema file";
