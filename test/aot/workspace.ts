import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(REPOSITORY, "dist/cli/main.js");

export const TICKS = "CREATE TABLE ticks (sym STRING NOT NULL, ts TIMESTAMP NOT NULL, price DOUBLE);\n";

export function movingAverage(preceding) {
  return `SELECT sym, ts, avg(price) OVER (PARTITION BY sym ORDER BY ts ROWS ${preceding} PRECEDING) AS ma FROM ticks;\n`;
}

/** Source text for three ticks. Over two rows they average 10, 15 and 40, and over three 10, 15 and 30. */
export const ROWS = "[10, 20, 60].map((price, ts) => ({ sym: 'a', ts, price }))";

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "oversql-")));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** A temporary folder. */
export class Workspace {
  root = fs.mkdtempSync(join(scratch, "app-"));

  constructor(files = {}) {
    this.write(files);
  }

  /** An ES module project that has this package installed. */
  static app(files) {
    const app = new Workspace({ "package.json": '{ "type": "module" }', ...files });
    fs.mkdirSync(app.path("node_modules"));
    fs.symlinkSync(REPOSITORY, app.path("node_modules/oversql"), "junction");
    return app;
  }

  path(name) {
    return join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** Each file below a folder, with its content. */
  snapshot(folder) {
    const entries = fs.readdirSync(this.path(folder), { recursive: true, withFileTypes: true });
    const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
    const name = (path) => relative(this.path(folder), path).replaceAll("\\", "/");
    return Object.fromEntries(paths.sort().map((path) => [name(path), fs.readFileSync(path, "utf8")]));
  }

  exec(command, ...args) {
    return new Promise((resolve) => {
      execFile(command, args, { cwd: this.root, maxBuffer: 1 << 26 }, (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      );
    });
  }

  /** What a command prints. It must succeed. */
  async output(command, ...args) {
    const { status, stdout, stderr } = await this.exec(command, ...args);
    if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
    return stdout.trim();
  }

  tsc(...args) {
    return this.exec(process.execPath, join(REPOSITORY, "node_modules/typescript/bin/tsc"), ...args);
  }

  /** What a script prints where it may not generate code. */
  runSealed(script) {
    return this.output(process.execPath, "--disallow-code-generation-from-strings", script);
  }
}
