// The JavaScript examples import "oversql", which inside this package is dist/.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { oversql } from "../cli/support.ts";

const pages = [".", "docs"].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

const BLOCK = /^```(.*)\n([\s\S]*?)^```$/gm;
const read = (page) => readFileSync(page, "utf8").replaceAll("\r\n", "\n");

/** Each complete js or sql block, with the text block that directly follows it. */
function examplesOf(text) {
  return [...text.matchAll(BLOCK)]
    .filter(([, language]) => language === "js" || language === "sql")
    .map(({ 0: block, 1: language, 2: code, index }) => ({
      language,
      code,
      line: text.slice(0, index).split("\n").length,
      printed: /^\s*```text\n([\s\S]*?)(?<=\n)```/.exec(text.slice(index + block.length))?.[1],
    }));
}

async function outputOf({ language, code }) {
  if (language === "js") {
    const env = { ...process.env, FORCE_COLOR: "0" };
    return execFileSync(process.execPath, ["--input-type=module"], { input: code, encoding: "utf8", env });
  }
  const { status, stdout, stderr } = await oversql(["run", "-e", code, "--format", "table"]);
  expect(status, stderr).toBe(0);
  return stdout;
}

function relativeLinksOf(text) {
  const prose = text.replace(BLOCK, "").replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)|(?:src|href)="([^"]+)"/g)]
    .map(([, markdown, html]) => markdown ?? html)
    .filter((target) => !/^\w+:/.test(target));
}

/** As GitHub makes them from the headings. */
function anchorsOf(text) {
  return [...text.replace(BLOCK, "").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function resolves(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (!anchor || anchorsOf(read(target)).includes(anchor));
}

describe.each(pages)("%s", (page) => {
  test.each(examplesOf(read(page)))("the $language example at line $line", async (example) => {
    const output = await outputOf(example);
    if (example.printed !== undefined) expect(output).toBe(example.printed);
  });

  test("its links resolve", () => {
    expect(relativeLinksOf(read(page)).filter((link) => !resolves(page, link))).toEqual([]);
  });
});
