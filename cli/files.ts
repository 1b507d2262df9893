import { randomBytes } from "node:crypto";
import { createWriteStream, openSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { chmod, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileError } from "./errors.ts";
import { decodeText } from "./input/encoding.ts";

type Chunk = string | Uint8Array;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Reads a SQL file in UTF-8, UTF-16 or Windows-1252, without its byte-order mark. */
export async function readScript(path: string, warn: (message: string) => void = () => {}): Promise<string> {
  const bytes = await readFile(path).catch((error) => Promise.reject(fileError(error, "read", path)));
  let script = "";
  for await (const text of decodeText([bytes], { label: path, warn })) script += text;
  return script;
}

/** Replaces a file in one step, so that a failure or a signal on the way leaves the old one whole. */
export async function writeAtomically(path: string, content: Iterable<Chunk> | AsyncIterable<Chunk>): Promise<void> {
  const chunks = typeof content === "string" ? [content] : content;
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    // Devices and pipes are written to, never replaced.
    const isDevice = old && (!old.isFile() || /^\/dev\/(?:std|fd\/)/.test(path));
    if (isDevice) await pipeline(chunks, createWriteStream(path, { flags: "a" }));
    else await replace(old ? realpathSync(path) : path, chunks, old?.mode);
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

async function replace(path: string, chunks: Iterable<Chunk> | AsyncIterable<Chunk>, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(6).toString("hex")}.tmp`);
  const discard = () => rmSync(draft, { force: true });
  const onSignal = (signal: NodeJS.Signals) => {
    cleanUp();
    // Another listener, such as the one that interrupts a remote query, ends the process in its own time.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  const cleanUp = () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off("exit", discard);
    discard();
  };
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  process.on("exit", discard);
  try {
    const fd = openSync(draft, "wx", mode);
    await pipeline(chunks, createWriteStream(draft, { fd, highWaterMark: 1 << 22, flush: true }));
    if (mode !== undefined) await chmod(draft, mode);
    renameSync(draft, path);
  } finally {
    cleanUp();
  }
}
