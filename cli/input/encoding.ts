import { isAscii, isUtf8 } from "node:buffer";
import { DataError } from "../errors.ts";

export interface DecodeOptions {
  /** The file's name in messages. */
  readonly label: string;
  readonly encoding?: string | undefined;
  warn(message: string): void;
}

type Bytes = Iterable<Buffer> | AsyncIterable<Buffer>;

const NAME_THE_ENCODING = "name the encoding, as in --encoding windows-1252 or --encoding shift_jis";

/** Decodes by the byte-order mark, else as told, else as UTF-8, else as Windows-1252. `bytes` starts with 4 or more. */
export async function* decodeText(bytes: Bytes, options: DecodeOptions): AsyncGenerator<string> {
  let decode: ((chunk?: Buffer) => string) | undefined;
  let line = 1;
  const fail = (offset: number, reason: string): never => {
    throw new DataError("INVALID_ENCODING", `${options.label}, line ${line + offset}: ${reason}.`, NAME_THE_ENCODING);
  };
  for await (const chunk of bytes) {
    if (!decode) {
      const encoding = markedEncoding(chunk) ?? options.encoding ?? unmarkedUtf16(chunk);
      if (encoding?.startsWith("utf-32")) {
        throw new DataError("INVALID_ENCODING", `${options.label} is in UTF-32.`, "save it as UTF-8");
      }
      decode = encoding ? strictDecoder(encoding, fail) : guessingDecoder(options, fail);
    }
    const text = decode(chunk);
    const nul = text.indexOf("\0");
    if (nul >= 0) fail(countLines(text.slice(0, nul)), "there is a NUL character, so this does not seem to be text");
    line += countLines(text);
    if (text) yield text;
  }
  const rest = decode?.();
  if (rest) yield rest;
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  if (start.startsWith("fffe")) return "utf-16le";
  if (start.startsWith("feff")) return "utf-16be";
  return start.startsWith("efbbbf") ? "utf-8" : undefined;
}

function unmarkedUtf16([a, b, c, d]: Buffer): string | undefined {
  if (a && b === 0 && c && d === 0) return "utf-16le";
  return a === 0 && b && c === 0 && d ? "utf-16be" : undefined;
}

type Fail = (linesAhead: number, reason: string) => never;

function strictDecoder(encoding: string, fail: Fail): (chunk?: Buffer) => string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      // The chunk may start in the middle of a character that the one before it began.
      const lossy = new TextDecoder(encoding).decode(chunk).replace(/^\ufffd+/, "");
      return fail(linesBeforeDamage(lossy), `the text is not valid ${encoding.toUpperCase()}`);
    }
  };
}

function linesBeforeDamage(lossy: string): number {
  return countLines(lossy.slice(0, Math.max(0, lossy.indexOf("\ufffd"))));
}

/** The first lines that are not ASCII settle the encoding. */
function guessingDecoder({ label, warn }: DecodeOptions, fail: Fail): (chunk?: Buffer) => string {
  let held: Buffer = Buffer.alloc(0);
  let sawUtf8 = false;
  let legacy: TextDecoder | undefined;
  return (chunk) => {
    const all = held.length > 0 || !chunk ? Buffer.concat(chunk ? [held, chunk] : [held]) : chunk;
    const end = chunk ? wholeCharacters(all) : all.length;
    const bytes = all.subarray(0, end);
    held = all.subarray(end);
    if (isAscii(bytes)) return bytes.toString("latin1");
    if (!legacy && isUtf8(bytes)) {
      sawUtf8 = true;
      return bytes.toString();
    }
    if (!legacy) {
      const lossy = bytes.toString();
      if (bytes.includes(0)) return lossy;
      if (sawUtf8 || /[\u0080-\ufffc]/.test(lossy)) fail(linesBeforeDamage(lossy), "the text is only partly UTF-8");
      warn(`${label} is not UTF-8, and is read as Windows-1252. If that is wrong, pass --encoding.`);
      legacy = new TextDecoder("windows-1252");
    }
    // Without `stream`, some releases of Node decode this encoding as Latin-1.
    return legacy.decode(bytes, { stream: true });
  };
}

/** A length at which `bytes` can be cut without splitting a UTF-8 sequence. */
function wholeCharacters(bytes: Buffer): number {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] >= 0x80) end--;
  return end;
}
