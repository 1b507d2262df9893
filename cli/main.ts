#!/usr/bin/env node
import { execute } from "./program.ts";

// A reader that has gone, as `head` does, is no reason to crash. Whoever writes a result hears of other failures.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const status = await execute(process.argv.slice(2), process);
if (status !== 0) process.exitCode = status;
