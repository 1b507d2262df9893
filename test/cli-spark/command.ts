import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { build } from "esbuild";
import { onTestFinished } from "vitest";
import { oversql } from "../cli/support.ts";

/** Runs `oversql run` in this process. */
export function run(args: string[], env: Record<string, string> = {}) {
  return oversql(["run", ...args], { env });
}

/** A folder with the given files, which lasts as long as the test. */
export function folder(files: Record<string, string> = {}) {
  const path = mkdtempSync(join(tmpdir(), "oversql-test-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
  return path;
}

/** Installs the command in a folder, leaving out some packages, and returns a function that starts `oversql run`. */
export async function install(without: string[] = []) {
  const home = folder();
  copyFileSync("package.json", join(home, "package.json"));
  mkdirSync(join(home, "node_modules"));
  for (const name of readdirSync("node_modules").filter((name) => !without.includes(name))) {
    symlinkSync(resolve("node_modules", name), join(home, "node_modules", name));
  }
  const bundling = { bundle: true, splitting: true, format: "esm", platform: "node", packages: "external" } as const;
  await build({ ...bundling, entryPoints: ["cli/main.ts"], outdir: home });

  return (args: string[], env: Record<string, string> = {}) => {
    const child = spawn(process.execPath, [join(home, "main.js"), "run", ...args], { env });
    onTestFinished(() => void child.kill("SIGKILL"));
    const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
    return { child, ended: ended.then(([stdout, stderr, [status, signal]]) => ({ status, signal, stdout, stderr })) };
  };
}
