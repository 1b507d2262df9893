import { cpSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import oversql from "../../compiler/plugin/entries/vite.ts";
import { REPOSITORY, Workspace } from "../aot/workspace.ts";

const POLICY = "script-src 'self'";
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

let browser: Browser;

beforeAll(async () => {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("Put chromium on PATH, or its path in CHROMIUM.");
  browser = await chromium.launch({ executablePath, args: QUIET });
});

afterAll(() => browser?.close());

/** Builds the app with Vite, and opens it from a server that sends the policy. */
async function open(app) {
  await build({ root: app.root, logLevel: "warn" });
  const headers = { "Content-Security-Policy": POLICY };
  const server = await preview({ root: app.root, preview: { host: "127.0.0.1", port: 0, headers } });
  onTestFinished(() => server.close());
  const page = await browser.newPage({ viewport: { width: 800, height: 560 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(server.resolvedUrls.local[0]);
  return { page, errors };
}

test(`the example draws a moving average under ${POLICY}`, async () => {
  const app = Workspace.app();
  cpSync(join(REPOSITORY, "docs/examples/chart"), app.root, { recursive: true });
  const { page, errors } = await open(app);
  const heights = (id) => page.locator(id).evaluate((line) => [...line.points].map(({ y }) => y));
  const [prices, averages] = [await heights("#price"), await heights("#average")];

  expect(errors).toEqual([]);
  expect(averages).toHaveLength(365);
  for (const [i, drawn] of averages.entries()) {
    const frame = prices.slice(Math.max(0, i - 29), i + 1);
    expect(drawn).toBeCloseTo(frame.reduce((sum, y) => sum + y) / frame.length, 2);
  }
  expect(await page.locator("#average").isVisible()).toBe(true);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
});

test("without the plugin, compile says what to do under the same policy", async () => {
  const app = Workspace.app({
    "index.html": '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
    "main.js": 'import { compile } from "oversql"; compile("SELECT 1");',
  });
  const { errors } = await open(app);
  expect(errors).toContainEqual(expect.stringMatching(/CODE_GENERATION_FORBIDDEN.*oversql build.*oversql\/vite/s));
});

test("the development server shows an error at its place, and recovers when it is mended", async () => {
  const app = Workspace.app({
    "index.html": '<script type="module" src="./main.js"></script>',
    "main.js": `import { run } from "./q.sql"; import { compile } from "oversql";
      document.title = run()[0].word + compile("SELECT '!' AS stop").run()[0].stop;`,
    "q.sql": "SELECT word FROM t",
    "tables.sql": "\nCREATE NONSENSE",
  });
  const server = await createServer({
    root: app.root,
    logLevel: "silent",
    plugins: [oversql({ schema: app.path("tables.sql") })],
    server: { host: "127.0.0.1", port: 0, headers: { "Content-Security-Policy": POLICY } },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  expect(await page.locator("vite-error-overlay .file").textContent()).toContain("tables.sql:2:");

  app.write({ "tables.sql": "CREATE TABLE t (word STRING); INSERT INTO t VALUES ('mended')" });
  await expect.poll(() => page.title(), { timeout: 30_000 }).toBe("mended!");
});
