// Installs the peers, unless they are there already.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const here = (path) => new URL(path, import.meta.url);
const npm = (command) => execSync(`npm ${command} --no-audit --no-fund`, { cwd: here("."), stdio: "inherit" });
const manifest = (folder) => JSON.parse(readFileSync(here(`${folder}/package.json`), "utf8"));
const isInstalled = (name) => existsSync(here(`node_modules/${name}`));

if (!Object.keys(manifest(".").dependencies).every(isInstalled)) npm("ci");

// Polars' binary asks for a newer Node than it needs, and npm leaves out an optional dependency that does so.
const binaries = Object.entries(manifest("node_modules/nodejs-polars").optionalDependencies).filter(
  ([name]) => name.includes(`-${process.platform}-${process.arch}`) && !name.endsWith("-musl"),
);
for (const [name, version] of binaries) if (!isInstalled(name)) npm(`install --no-save ${name}@${version}`);
