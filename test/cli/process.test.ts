import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { file, folder } from "./support.ts";

// These run the built command, which `npm test` builds first.
const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function start(...args: string[]) {
  const child = spawn(process.execPath, [fromRoot("dist/cli/main.js"), ...args]);
  const stderr = text(child.stderr);
  const ended = once(child, "close").then(async ([status, signal]) => ({ status, signal, stderr: await stderr }));
  return { child, ended };
}

test("the example runs through pipes", async () => {
  const { child, ended } = start("run", fromRoot("docs/examples/moving-average.sql"));
  child.stdin.end("symbol,day,close\nA,2024-01-02,2\nA,2024-01-01,1\n");
  expect(await text(child.stdout)).toBe("symbol,day,close,average\nA,2024-01-01,1,1\nA,2024-01-02,2,1.5\n");
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});

test("a closed pipe ends it quietly", async () => {
  const { child, ended } = start("run", "-e", "SELECT id FROM range(1000000)");
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});

test("wrong usage exits with 2, and a wrong query with 1 although stdin stays open", async () => {
  expect((await start("run", "--nonsense").ended).status).toBe(2);
  const { child, ended } = start("run", "-e", "SELECT absent FROM t", "--stream");
  child.stdin.write("x\n1\n");
  expect((await ended).status).toBe(1);
});

test("Ctrl-C leaves the old file whole, and no draft", async () => {
  const path = file("kept.csv", "old");
  const { child, ended } = start("run", "-e", "SELECT x FROM t", "--stream", "-o", path);
  child.stdin.write("x\n1\n");
  while (readdirSync(folder).length < 2 && child.exitCode === null) await setTimeout(20);
  child.kill("SIGINT");
  expect((await ended).signal).toBe("SIGINT");
  expect(readdirSync(folder)).toEqual(["kept.csv"]);
  expect(readFileSync(path, "utf8")).toBe("old");
});
