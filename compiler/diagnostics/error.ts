/** A stretch of source text, as offsets into it. */
export interface Span {
  readonly source: string;
  readonly start: number;
  readonly end: number;
}

/** For errors that belong to no place in the SQL, such as a bad option. */
export const NOWHERE: Span = { source: "", start: 0, end: 0 };

const EXCERPT_MARGIN = 80;

/** A mistake in a query, or in the options that came with it. */
export class CompileError extends Error {
  override readonly name = "CompileError";
  /** Spark's error class, or a name in the same style. */
  readonly code: string;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in UTF-16 units. */
  readonly column: number;
  /** What is wrong, without the position and the marked line that `message` adds. */
  readonly reason: string;
  readonly hint: string | undefined;

  constructor(code: string, reason: string, span: Span, hint?: string) {
    const linesBefore = span.source.slice(0, span.start).split(/\r\n?|\n/);
    const line = linesBefore.length;
    const column = linesBefore[line - 1].length + 1;
    const place = span.source ? ` (line ${line}, column ${column})\n${excerpt(span, line, column)}` : "";
    super(`[${code}] ${reason}${place}${hint ? `\nhint: ${hint}` : ""}`);
    this.code = code;
    this.line = line;
    this.column = column;
    this.reason = reason;
    this.hint = hint;
  }
}

function excerpt({ source, start, end }: Span, line: number, column: number): string {
  const before = source.slice(start - Math.min(column - 1, EXCERPT_MARGIN), start);
  const [after] = source.slice(start, start + 2 * EXCERPT_MARGIN).split(/[\r\n]/);
  const marks = "^".repeat(Math.max(1, Math.min(end - start, after.length)));
  const text = (before + after).replace(/\p{Cc}/gu, " ");
  return `  ${line} | ${text}\n  ${" ".repeat(String(line).length)} | ${" ".repeat(before.length)}${marks}`;
}
