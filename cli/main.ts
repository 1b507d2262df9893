#!/usr/bin/env node
import { execute } from "./program.ts";

const status = await execute(process.argv.slice(2), process);
if (status !== 0) process.exitCode = status;
