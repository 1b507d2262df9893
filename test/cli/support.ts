import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { afterAll, expect } from "vitest";
import { execute } from "../../cli/program.ts";

export const folder = mkdtempSync(join(tmpdir(), "oversql-cli-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

export function file(name: string, content: string | Uint8Array): string {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

interface Setting {
  /** Each item of a list arrives by itself. */
  stdin?: string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string>;
  isTTY?: boolean;
  env?: Record<string, string>;
  /** Called with all of stdout so far, after each write. */
  onOutput?(text: string): void;
}

/** Runs a command line in this process. */
export async function oversql(args: string[], { stdin = [], isTTY = false, env = {}, onOutput }: Setting = {}) {
  const out: Buffer[] = [];
  let stderr = "";
  const stdout = new Writable({
    write(chunk, _encoding, done) {
      out.push(chunk);
      onOutput?.(Buffer.concat(out).toString());
      done();
    },
  });
  async function* pieces() {
    for await (const piece of typeof stdin === "string" || stdin instanceof Uint8Array ? [stdin] : stdin) {
      yield Buffer.from(piece);
    }
  }
  const status = await execute(args, {
    stdin: Object.assign(Readable.from(pieces()), { isTTY }),
    stdout: Object.assign(stdout, { isTTY }),
    stderr: { isTTY, write: (text) => (stderr += text) },
    env,
  });
  const bytes = Buffer.concat(out);
  return { status, stdout: bytes.toString(), bytes, stderr: stderr.replaceAll(`${folder}/`, "") };
}

/** Runs a query over a file made of `content`. */
export function query(sql: string, content: string | Uint8Array, flags: string[] = [], name = "data.csv") {
  return oversql(["run", "-e", sql, file(name, content), ...flags]);
}

/** The rows of a file as JSON gives them back, and whatever was said on the way. */
export async function read(content: string | Uint8Array, flags: string[] = [], name = "data.csv") {
  const { status, stdout, stderr } = await query("SELECT * FROM t", content, [...flags, "-f", "json"], name);
  expect(status, stderr).toBe(0);
  return { rows: JSON.parse(stdout), stderr };
}

/** The message with which a file is refused. */
export async function refusal(content: string | Uint8Array, flags: string[] = [], name = "data.csv") {
  const { status, stdout, stderr } = await query("SELECT * FROM t", content, flags, name);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  return stderr;
}
