import { extname } from "node:path";
import { fileError, UsageError } from "../errors.ts";
import { writeAtomically } from "../files.ts";
import { csvLayout } from "../formats/csv/write.ts";
import { jsonLayout } from "../formats/json/write.ts";
import type { Result } from "../table.ts";
import { painter, showStatus, type Terminal } from "../terminal.ts";
import type { OutputFormat } from "./formats.ts";
import { writeLines } from "./lines.ts";

export interface WriteOptions {
  readonly format: OutputFormat;
  /** A file's path. Without one, the result goes to stdout. */
  readonly output: string | undefined;
  readonly timeZone: string;
  readonly maxRows: number;
  readonly escapeFormulas: boolean;
  progress(status: string): void;
}

type Chunks = AsyncIterable<string | Uint8Array>;

const EXTENSIONS: ReadonlyMap<string, OutputFormat> = new Map([
  [".csv", "csv"],
  [".tsv", "tsv"],
  [".tab", "tsv"],
  [".json", "json"],
  [".ndjson", "ndjson"],
  [".jsonl", "ndjson"],
  [".parquet", "parquet"],
  [".pq", "parquet"],
  [".arrow", "arrow"],
  [".arrows", "arrow"],
  [".feather", "arrow"],
  [".ipc", "arrow"],
]);

const MAX_CELL_WIDTH = 80;
const GZIP = /\.gz$/i;

/** Settled before any work is done, so that a mistake costs no time. */
export function chooseFormat(
  { format, output, stream }: { format?: OutputFormat; output?: string | undefined; stream?: boolean },
  { stdout }: Terminal,
): OutputFormat {
  const extension = extname(output?.replace(GZIP, "") ?? "").toLowerCase();
  const isForScreen = output === undefined && stdout.isTTY;
  const chosen = format ?? (extension ? EXTENSIONS.get(extension) : isForScreen && !stream ? "table" : "csv");
  if (!chosen)
    throw new UsageError(`The extension ${extension} names no format. Pass --format, or use .csv, .json or .parquet.`);
  const isBinary = chosen === "parquet" || chosen === "arrow";
  if (isBinary && isForScreen)
    throw new UsageError(`--format ${chosen} is not for a terminal. Pass -o FILE, or pipe it.`);
  if (stream && (isBinary || chosen === "table")) throw new UsageError("--stream writes csv, tsv, json or ndjson.");
  return chosen;
}

export async function writeResult(result: Result, options: WriteOptions, terminal: Terminal): Promise<void> {
  const { output } = options;
  const chunks = encode(result, options, terminal);
  if (output === undefined) await print(chunks, terminal);
  else await writeAtomically(output, counted(GZIP.test(output) ? gzipped(chunks) : chunks, output, options));
}

async function* encode(result: Result, options: WriteOptions, terminal: Terminal): Chunks {
  const { format, output, timeZone, maxRows } = options;
  if (format === "csv" || format === "tsv") {
    yield* writeLines(result, csvLayout(result.fields, format === "csv" ? "," : "\t", options));
  } else if (format === "json" || format === "ndjson") {
    yield* writeLines(result, jsonLayout(result.fields, format, timeZone));
  } else if (format === "parquet") {
    const { writeParquet } = await import("../formats/parquet/write.ts");
    yield* writeParquet(result);
  } else if (format === "arrow") {
    const { encodeArrow } = await import("../formats/arrow/encode.ts");
    const batches = [];
    for await (const batch of result.batches) batches.push(batch);
    yield encodeArrow(result.fields, batches, output === undefined || /\.arrows$/i.test(output) ? "stream" : "file");
  } else {
    const { writeTable } = await import("../formats/table.ts");
    const isTTY = output === undefined && terminal.stdout.isTTY;
    const maxCellWidth = isTTY ? MAX_CELL_WIDTH : Number.POSITIVE_INFINITY;
    yield* writeTable(result, { timeZone, maxRows, maxCellWidth, paint: painter({ isTTY }, terminal) });
  }
}

/** Writes to stdout, and stops without complaint if its reader has gone, as `head` does. */
export async function print(chunks: Chunks | readonly string[], terminal: Terminal): Promise<void> {
  for await (const chunk of chunks) {
    showStatus(terminal, "");
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      terminal.stdout.write(chunk, done),
    );
    if (error?.code === "EPIPE") return;
    if (error) throw fileError(error, "write", "standard output");
  }
}

async function* gzipped(chunks: Chunks): Chunks {
  const [{ pipeline }, { createGzip }] = await Promise.all([import("node:stream"), import("node:zlib")]);
  // A failure destroys the last stream too, which is how it gets out.
  yield* pipeline(chunks, createGzip(), () => {});
}

async function* counted(chunks: Chunks, path: string, { progress }: WriteOptions): Chunks {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    progress(`Writing ${path}: ${Math.floor(size / 1e6)} MB`);
    yield chunk;
  }
}
