import { fail } from "../errors.ts";

// Spark counts code points where JavaScript counts UTF-16 units. They agree on text without surrogates.

/** In UTF-16 units; well below what any engine allows. */
const LONGEST_STRING = 100_000_000;

const SURROGATE = /[\ud800-\udbff]/;

function checkStringLength(length: number): void {
  if (length > LONGEST_STRING) {
    fail("STRING_TOO_LONG", `a string would have ${length} UTF-16 units, and at most ${LONGEST_STRING} are allowed`);
  }
}

function widthAt(text: string, offset: number): number {
  return (text.codePointAt(offset) as number) > 0xffff ? 2 : 1;
}

export function countCharacters(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; offset += widthAt(text, offset)) count++;
  return count;
}

/** The offset that lies `count` characters after `offset`, or the end of the text. */
export function skipCharacters(text: string, offset: number, count: number): number {
  let end = offset;
  for (let i = 0; i < count && end < text.length; i++) end += widthAt(text, end);
  return end;
}

/** `position` counts from 1, or back from the end when negative. */
export function substring(text: string, position: number, length = 2147483647): string {
  const start = position > 0 ? position - 1 : position < 0 ? countCharacters(text) + position : 0;
  const from = skipCharacters(text, 0, start);
  const count = start < 0 ? start + length : length;
  return text.slice(from, count >= text.length ? text.length : skipCharacters(text, from, count));
}

/** Where `part` occurs for the nth time, counting from 1, or 0. A negative `start` searches backwards from the end. */
export function positionOf(text: string, part: string, start = 1, occurrence = 1): number {
  if (occurrence <= 0) fail("INVALID_PARAMETER_VALUE.OCCURRENCE", `the occurrence must be positive, not ${occurrence}`);
  if (part === "") return 1;
  if (start === 0) return 0;
  const skipped = start > 0 ? start - 1 : countCharacters(text) + start;
  let at = skipped < 0 ? -1 : skipCharacters(text, 0, skipped);
  let found = 0;
  while (at >= 0) {
    at = start > 0 ? text.indexOf(part, at) : text.lastIndexOf(part, at);
    if (at < 0) break;
    if (++found === occurrence) return countCharacters(text.slice(0, at)) + 1;
    at += Math.sign(start);
  }
  return 0;
}

export function trimLeading(text: string, characters: string): string {
  let start = 0;
  while (start < text.length && characters.includes(text.slice(start, start + widthAt(text, start)))) {
    start += widthAt(text, start);
  }
  return text.slice(start);
}

export function trimTrailing(text: string, characters: string): string {
  let end = text.length;
  while (end > 0) {
    const start = end - widthAt(text, end - 2);
    if (!characters.includes(text.slice(start, end))) break;
    end = start;
  }
  return text.slice(0, end);
}

/** Pads or cuts `text` to `length` characters. */
export function padTo(text: string, length: number, pad: string, side: "left" | "right"): string {
  const missing = length - countCharacters(text);
  if (missing <= 0 || pad === "") return substring(text, 1, length);
  const padLength = countCharacters(pad);
  const repeats = Math.floor(missing / padLength);
  const rest = substring(pad, 1, missing % padLength);
  checkStringLength(text.length + repeats * pad.length + rest.length);
  return side === "left" ? pad.repeat(repeats) + rest + text : text + pad.repeat(repeats) + rest;
}

export function replaceText(text: string, search: string, replacement: string): string {
  if (search === "") return text;
  let result = "";
  let done = 0;
  for (let at = text.indexOf(search); at >= 0; at = text.indexOf(search, done)) {
    checkStringLength(result.length + at - done + replacement.length);
    result += text.slice(done, at) + replacement;
    done = at + search.length;
  }
  return concatenate(result, text.slice(done));
}

export function concatenate(a: string, b: string): string {
  checkStringLength(a.length + b.length);
  return a + b;
}

/** Leaves out NULLs, unless there is something to put `instead`. */
export function joinStrings(parts: readonly (string | null)[], separator: string, instead?: string): string {
  let result: string | undefined;
  for (const part of parts) {
    const text = part ?? instead;
    if (text !== undefined) result = result === undefined ? text : concatenate(concatenate(result, separator), text);
  }
  return result ?? "";
}

/** An array or a struct as CAST prints it. */
export function formatItems(items: readonly (string | null)[], brackets: string): string {
  return brackets[0] + joinStrings(items, ", ", "null") + brackets[1];
}

/** `index` counts from 1, or back from the end when negative. */
export function splitPart(text: string, delimiter: string, index: number): string {
  if (index === 0) fail("INVALID_INDEX_OF_ZERO", "split_part counts parts from 1, or back from -1");
  const parts = delimiter === "" ? [text] : text.split(delimiter, index > 0 ? index : undefined);
  return parts.at(index > 0 ? index - 1 : index) ?? "";
}
