import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

let folder;

/** A path in a folder that goes when the process ends. */
export function scratchFile(name) {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), "oversql-bench-"));
    process.on("exit", () => rmSync(folder, { recursive: true }));
  }
  return join(folder, name);
}
