import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { header } from "./generated.ts";

/** How generated code names the runtime when a bundler will resolve it. */
export const RUNTIME_SPECIFIER = "oversql/runtime";

export const RUNTIME_FILE_NAME: RegExp = /^oversql-runtime-[\da-f]{8}\.js$/;

/** The runtime of this very copy of the package, which is the only one that its generated code is sure to fit. */
export function runtimeEntry(): string {
  return createRequire(import.meta.url).resolve(RUNTIME_SPECIFIER);
}

export interface RuntimeFile {
  readonly name: string;
  readonly content: string;
}

/** The whole runtime as one file. It is named after its content, so two releases can share a folder. */
export function runtimeFile(): RuntimeFile {
  const bundle = readFileSync(join(dirname(runtimeEntry()), "bundle.js"), "utf8").replaceAll("\r\n", "\n");
  const content = header("its runtime (MIT licence)") + bundle;
  return { name: `oversql-runtime-${contentHash(content).slice(0, 8)}.js`, content };
}

export function contentHash(content: string): string {
  return createHash("sha256").update(content).digest("hex");
}
