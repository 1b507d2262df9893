import { createReadStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import type { AsyncBuffer } from "hyparquet";
import { DataError, fileError } from "../errors.ts";
import { decodeText } from "./encoding.ts";
import type { InputFormat, ReadOptions, Source } from "./source.ts";

export const STDIN = "-";

export interface OpenOptions extends ReadOptions {
  readonly stdin: Readable;
  /** Closes the file when it is aborted. */
  readonly signal: AbortSignal;
  readonly stream?: boolean;
}

/** Small enough for the rows of one piece to die young. */
const PIECE_BYTES = 1 << 17;
const MAGIC_BYTES = 6;

const EXTENSIONS: readonly (readonly [RegExp, InputFormat])[] = [
  [/\.(?:tsv|tab)$/i, "tsv"],
  [/\.(?:json|ndjson|jsonl)$/i, "json"],
  [/\.(?:parquet|pq)$/i, "parquet"],
  [/\.(?:arrows?|feather|ipc)$/i, "arrow"],
];

const FOREIGN_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^504b0304/, "a ZIP archive or an Excel workbook"],
  [/^d0cf11e0/, "an Excel workbook"],
  [/^(?:28b52ffd|425a683[1-9]3141|fd377a585a00)/, "compressed, and not with gzip"],
];

/** Opens a file of any format, which its first bytes tell, or else its name. `expected` are its declared columns. */
export async function openSource(path: string, options: OpenOptions, expected: readonly string[]): Promise<Source> {
  const label = path === STDIN ? "standard input" : path;
  const stats =
    path === STDIN ? undefined : await stat(path).catch((error) => Promise.reject(fileError(error, "read", path)));
  const stream = path === STDIN ? options.stdin : createReadStream(path, { highWaterMark: PIECE_BYTES });
  options.signal.addEventListener("abort", () => stream.destroy());
  const stored = await peek(readBytes(stream, label, stats?.size, options), showsFormat, Buffer.concat);
  const isGzipped = stored.head.toString("hex", 0, 2) === "1f8b";
  const bytes = isGzipped ? await peek(gunzip(stored.all, label), showsFormat, Buffer.concat) : stored;
  const format = options.inputFormat ?? formatOf(bytes.head, path.replace(/\.gz$/i, ""), label);

  if (format === "parquet") {
    const { openParquet } = await import("../formats/parquet/read.ts");
    const file = stats?.isFile() && !isGzipped ? onDisk(path, stats.size) : inMemory(await buffer(bytes.all));
    return openParquet(file, label, options);
  }
  if (format === "arrow") {
    const { openArrow } = await import("../formats/arrow/read.ts");
    return openArrow(await buffer(bytes.all), label, options);
  }
  const isLive = options.stream === true;
  const decoded = decodeText(bytes.all, { ...options, label });
  const { head, all: text } = await peek(
    decoded,
    (head) => /\S\s*\S/.test(head),
    (parts) => parts.join(""),
  );
  if (format === "json" || format === "ndjson" || (!options.inputFormat && /^\s*(?:\[\s*[{\]]|\{\s*["}])/.test(head))) {
    if (!head.trim()) options.warn(`${label} is empty, and is read as a table with no rows.`);
    const { openJson } = await import("../formats/json/read.ts");
    return openJson({ label, text, isLive, expected }, options);
  }
  const { openCsv } = await import("../formats/csv/read.ts");
  return openCsv({ label, text, usualDelimiter: format === "tsv" ? "\t" : ",", isLive }, options);
}

function showsFormat(head: Buffer): boolean {
  return head.length >= MAGIC_BYTES || (head.length >= 4 && head.includes("\n"));
}

function formatOf(head: Buffer, name: string, label: string): InputFormat {
  const magic = head.toString("hex", 0, MAGIC_BYTES);
  if (/^50415231(?:15|19)/.test(magic)) return "parquet";
  if (head.toString("latin1", 0, 6) === "ARROW1" || magic.startsWith("ffffffff")) return "arrow";
  const [, foreign] = FOREIGN_FORMATS.find(([pattern]) => pattern.test(magic)) ?? [];
  if (foreign)
    throw new DataError("UNSUPPORTED_FILE_FORMAT", `${label} is ${foreign}.`, "unpack it, or export it as CSV");
  return EXTENSIONS.find(([pattern]) => pattern.test(name))?.[1] ?? "csv";
}

async function* readBytes(stream: Readable, label: string, size: number | undefined, options: OpenOptions) {
  let done = 0;
  try {
    for await (const bytes of stream as AsyncIterable<Buffer>) {
      done += bytes.length;
      const extent = size ? `${Math.floor((100 * done) / size)}%` : `${Math.floor(done / 1e6)} MB`;
      if (!options.stream) options.progress(`Reading ${label}: ${extent}`);
      yield bytes;
    }
  } catch (error) {
    throw fileError(error, "read", label);
  }
}

async function* gunzip(bytes: AsyncIterable<Buffer>, label: string): AsyncGenerator<Buffer> {
  try {
    // A failure destroys the last stream too, which is how it gets here.
    yield* pipeline(Readable.from(bytes), createGunzip({ chunkSize: PIECE_BYTES }), () => {});
  } catch (error) {
    if (error instanceof DataError) throw error;
    throw new DataError("MALFORMED_FILE", `${label} is a damaged gzip file (${(error as Error).message}).`);
  }
}

/** Looks at the start of a sequence, and gives the whole of it back, with that start as one piece. */
async function peek<T>(pieces: AsyncGenerator<T>, isEnough: (head: T) => boolean, join: (pieces: T[]) => T) {
  let head = join([]);
  while (!isEnough(head)) {
    const { done, value } = await pieces.next();
    if (done) break;
    head = join([head, value]);
  }
  async function* all() {
    yield head;
    yield* pieces;
  }
  return { head, all: all() };
}

function onDisk(path: string, byteLength: number): AsyncBuffer {
  return {
    byteLength,
    async slice(start, end = byteLength) {
      const file = await open(path);
      try {
        const bytes = new Uint8Array(Math.min(end, byteLength) - start);
        await file.read(bytes, 0, bytes.length, start);
        return bytes.buffer;
      } finally {
        await file.close();
      }
    },
  };
}

function inMemory(bytes: Buffer): AsyncBuffer {
  return { byteLength: bytes.length, slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer };
}
