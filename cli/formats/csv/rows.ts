import Papa from "papaparse";
import { DataError } from "../../errors.ts";
import { countLines } from "../../input/encoding.ts";
import { MAX_ROW_LENGTH } from "../../input/text/limits.ts";
import { type PlainRows, splitPlain } from "./plain.ts";

export interface Rows {
  readonly rows: string[][];
  /** The line on which each row starts. */
  readonly lines: number[];
}

export interface Punctuation {
  readonly delimiter: string;
  readonly quoteChar: string;
}

/** Splits text that arrives in pieces into rows. It drops blank ones, and spaces outside quotes. */
export class RowSplitter {
  readonly #parser: Papa.Parser;
  readonly #hasPadding: RegExp;
  readonly #padding: RegExp;
  readonly #delimiter: string;
  readonly #quote: string;
  readonly #label: string;
  #pending = "";
  #line: number;
  #nextAttempt = 0;

  constructor({ delimiter, quoteChar }: Punctuation, label: string, firstLine: number) {
    // Its "fast mode" splits every line apart, which is slower than its scanner.
    this.#parser = new Papa.Parser({ delimiter, quoteChar, newline: "\n", fastMode: false });
    this.#delimiter = delimiter;
    this.#quote = quoteChar;
    this.#label = label;
    this.#line = firstLine;
    const edge = `[\\u{${delimiter.codePointAt(0)?.toString(16)}}\\n]`;
    const space = `[${" \t\r\u00a0\ufeff".replace(delimiter, "")}]`;
    const quotedCell = `"[^"]*(?:""[^"]*)*(?:"|$)`.replaceAll('"', quoteChar);
    this.#hasPadding = new RegExp(`${space}(?:${edge}|(?<=(?:^|${edge})[^]))`, "u");
    // Matching each quoted cell whole keeps the other half of the pattern out of it.
    this.#padding = new RegExp(
      `(?<=^|${edge})(?:${space}*(${quotedCell})|${space}+)|(?<!${space})${space}+(?=${edge})`,
      "gu",
    );
  }

  push(text: string): Rows {
    this.#pending += text;
    // Waiting for a long row to double keeps the work linear.
    if (this.#pending.length < this.#nextAttempt) return { rows: [], lines: [] };
    const rows = this.#split(false);
    const { length } = this.#pending;
    if (length > MAX_ROW_LENGTH)
      this.#fail(`the row is longer than ${MAX_ROW_LENGTH} characters; is a quote left open?`);
    this.#nextAttempt = length > 1 << 20 ? Math.min(2 * length, MAX_ROW_LENGTH) : 0;
    return rows;
  }

  /** Instead of `push`, and several times faster. Takes nothing unless the text has only the plainest of rows. */
  pushPlain(text: string, width: number): (PlainRows & { lines: number[] }) | undefined {
    const [cut, delimiter] = [text.lastIndexOf("\n") + 1, this.#delimiter.charCodeAt(0)];
    if (cut === 0 || this.#nextAttempt > 0 || this.#delimiter.length > 1 || delimiter > 0x7f) return undefined;
    const whole = this.#pending + text.slice(0, cut);
    const rows = !whole.includes(this.#quote) && !this.#hasPadding.test(whole) && splitPlain(whole, delimiter, width);
    if (!rows) return undefined;
    const lines: number[] = [];
    while (lines.length < rows.length) lines.push(this.#line++);
    this.#pending = text.slice(cut);
    return { ...rows, lines };
  }

  end(text: string): Rows {
    this.#pending += `${text}\n`;
    return this.#split(true);
  }

  #split(isLast: boolean): Rows {
    const cut = this.#pending.lastIndexOf("\n") + 1;
    const whole = this.#pending.slice(0, cut);
    const text = this.#hasPadding.test(whole) ? whole.replace(this.#padding, "$1") : whole;
    const { data, errors, meta } = this.#parser.parse(text, 0, !isLast) as Papa.ParseResult<string[]>;
    const hasQuotes = text.includes(this.#quote);
    const [problem] = errors;
    const [rows, lines]: [string[][], number[]] = [[], []];
    const firstLine = this.#line;
    let sourceLines: string[] | undefined;
    for (const row of problem ? data.slice(0, problem.row) : data) {
      let isBlank = row.every((cell) => cell === "");
      if (isBlank && hasQuotes) {
        // A spreadsheet writes a blank row as ,, and so "",, can be a row of NULLs.
        sourceLines ??= text.split("\n");
        isBlank = !sourceLines[this.#line - firstLine]?.includes(this.#quote);
      }
      if (!isBlank) {
        rows.push(row);
        lines.push(this.#line);
      }
      this.#line++;
      if (hasQuotes) for (const cell of row) this.#line += countLines(cell);
    }
    if (problem) {
      this.#fail(
        problem.code === "MissingQuotes"
          ? "a quote is opened and never closed."
          : 'a quoted cell goes on after its closing quote. A quote is left open, or one inside it is not written as "".',
      );
    }
    this.#pending = text.slice(meta.cursor) + this.#pending.slice(cut);
    return { rows, lines };
  }

  #fail(reason: string): never {
    const hint = "if quotes are ordinary characters in this file, pass --no-quotes";
    throw new DataError("MALFORMED_CSV_RECORD", `${this.#label}, line ${this.#line}: ${reason}`, hint);
  }
}
