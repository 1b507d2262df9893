// Each suite runs in a process of its own, so that none inherits another's garbage or compiled code.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { options } from "./options.js";

for (const suite of options.suites) {
  const file = fileURLToPath(new URL(`suites/${suite}.js`, import.meta.url));
  const start = performance.now();
  const { status } = spawnSync(process.execPath, ["--expose-gc", file, ...process.argv.slice(2)], { stdio: "inherit" });
  console.log(
    `${suite} ${status === 0 ? "took" : "FAILED after"} ${Math.round((performance.now() - start) / 1000)} s\n`,
  );
  if (status !== 0) process.exitCode = 1;
}

if (options.reports && !process.exitCode) await import("./report/index.js");
