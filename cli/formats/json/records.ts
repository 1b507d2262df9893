import { DataError, quoted } from "../../errors.ts";
import { MAX_ROW_LENGTH } from "../../input/text/limits.ts";

export interface Records {
  readonly texts: string[];
  /** The line on which each starts. */
  readonly lines: number[];
}

const [QUOTE, BACKSLASH, LINE_FEED, SPACE, OPEN, CLOSE] = [...'"\\\n {}'].map((character) => character.charCodeAt(0));

/** Finds the objects in an array, or in a sequence such as NDJSON, so that a file is never parsed as a whole. */
export class RecordSplitter {
  readonly #label: string;
  /** The part of an unfinished object that earlier pieces held. */
  #pending = "";
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  #inArray = false;
  #last = 0;
  #line = 1;
  #recordLine = 1;

  constructor(label: string) {
    this.#label = label;
  }

  push(text: string): Records {
    const records: Records = { texts: [], lines: [] };
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (this.#inString) {
        if (code === LINE_FEED) this.#fail(this.#line, "a string is not closed");
        this.#inString = this.#isEscaped || code !== QUOTE;
        this.#isEscaped = !this.#isEscaped && code === BACKSLASH;
        continue;
      }
      if (code === LINE_FEED) this.#line++;
      if (code <= SPACE) continue;
      if (code === OPEN) {
        if (this.#depth++ === 0) [start, this.#recordLine] = [at, this.#line];
        else if (!":,[".includes(String.fromCharCode(this.#last)))
          this.#fail(this.#recordLine, "an object is not closed");
      } else if (this.#depth === 0) this.#between(text, at);
      else if (code === QUOTE) this.#inString = true;
      else if (code === CLOSE && --this.#depth === 0) {
        records.texts.push(this.#pending + text.slice(start, at + 1));
        records.lines.push(this.#recordLine);
        this.#pending = "";
      }
      this.#last = code;
    }
    if (this.#depth > 0) this.#pending += text.slice(start);
    if (this.#pending.length > MAX_ROW_LENGTH)
      this.#fail(this.#recordLine, `the row is longer than ${MAX_ROW_LENGTH} characters`);
    return records;
  }

  end(): void {
    if (this.#depth > 0) this.#fail(this.#recordLine, "an object is not closed");
    if (this.#inArray) this.#fail(this.#line, "the file ends before the array does");
  }

  #between(text: string, at: number): void {
    if (text[at] === (this.#inArray ? "]" : "[")) this.#inArray = !this.#inArray;
    else if (text[at] !== "," && text[at] !== "\ufeff") {
      const found = quoted(text.slice(at, at + 30).split(/[\r\n]/)[0]);
      this.#fail(this.#line, `each row must be an object, in one array or one after another, but here is ${found}`);
    }
  }

  #fail(line: number, reason: string): never {
    throw malformed(this.#label, line, reason);
  }
}

export function malformed(label: string, line: number, reason: string): DataError {
  return new DataError("MALFORMED_RECORD_IN_PARSING", `${label}, line ${line}: ${reason}.`);
}
