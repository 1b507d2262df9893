import { spawn } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer, createServerModuleRunner } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import vitePlugin from "../../compiler/plugin/entries/vite.ts";
import { BUNDLERS } from "./bundlers.ts";
import { COMMAND, Workspace } from "./workspace.ts";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

const table = (word) => `CREATE TABLE t (word STRING); INSERT INTO t VALUES ('${word}');`;
const query = (suffix) => `SELECT word || '${suffix}' AS word FROM t`;

/** A watcher says nothing of when it is ready, so an edit is made again until it is seen. */
function edit(app, files, check) {
  let tries = 0;
  return eventually(() => {
    if (tries++ % 30 === 0)
      app.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text + " ".repeat(tries)])));
    check();
  });
}

test("oversql build --watch follows edits, errors, new files and removals", async () => {
  const app = new Workspace({ "tables.sql": table("one"), "sql/a.sql": query("first") });
  const args = [COMMAND, "build", "sql", "--schema", "tables.sql", "--out-dir", "gen", "--watch"];
  const child = spawn(process.execPath, args, { cwd: app.root });
  onTestFinished(() => void child.kill());
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  await eventually(() => expect(stderr).toContain("Built 1 query"));

  app.write({ "sql/a.sql": "SELECT nope" });
  await eventually(() => expect(stderr).toContain("a.sql:1:8: error"));
  expect(app.read("gen/a.js")).toContain("first");
  app.write({ "sql/a.sql": query("second") });
  await eventually(() => expect(app.read("gen/a.js")).toContain("second"));

  app.write({ "draft.tmp": table("saved by renaming") });
  renameSync(app.path("draft.tmp"), app.path("tables.sql"));
  await eventually(() => expect(app.read("gen/a.js")).toContain("saved by renaming"));

  app.write({ "sql/new/b.sql": query("third") });
  await eventually(() => expect(app.read("gen/new/b.js")).toContain("third"));
  rmSync(app.path("sql/a.sql"));
  await eventually(() => expect(["gen/a.js", "gen/a.d.ts"].filter((name) => existsSync(app.path(name)))).toEqual([]));
});

test.each(["rollup", "webpack", "rspack", "esbuild"])(
  "%s rebuilds for a query, its schema and a call",
  async (name) => {
    const main = (word) => `import { run } from "./q.sql"; import { compile } from "oversql";
    console.log(run()[0].word, compile("SELECT '${word}' AS word").run()[0].word);`;
    const app = Workspace.app({ "tables.sql": table("alpha"), "q.sql": query("beta"), "main.js": main("gamma") });
    let errors: string[] | undefined;
    const stop = await BUNDLERS[name].watch(app, { schema: app.path("tables.sql") }, (latest) => (errors = latest));
    onTestFinished(stop);
    const built = (word) => () => {
      expect(errors).toEqual([]);
      expect(app.read("out/main.js")).toContain(word);
    };

    await eventually(built("gamma"));
    await edit(app, { "q.sql": query("epsilon") }, built("epsilon"));
    await edit(app, { "tables.sql": "CREATE NONSENSE" }, () => expect(errors.join()).toContain("tables.sql:1:8"));
    await edit(app, { "tables.sql": table("omicron") }, built("omicron"));
    await edit(app, { "main.js": main("upsilon") }, built("upsilon"));
    expect(await app.runSealed("out/main.js")).toBe("omicronepsilon upsilon");
  },
);

test("Vite hot-reloads a query and its schema", async () => {
  const app = Workspace.app({
    "tables.sql": table("one"),
    "q.sql": query("!"),
    "main.js": `import { run } from "./q.sql"; import { compile } from "oversql";
      export const words = [run()[0].word + compile("SELECT '.' AS stop").run()[0].stop];
      import.meta.hot.accept("./q.sql", (next) => next && words.push(next.run()[0].word));`,
  });
  const server = await createServer({
    root: app.root,
    logLevel: "silent",
    plugins: [vitePlugin({ schema: app.path("tables.sql") })],
    server: { middlewareMode: true, ws: false },
    optimizeDeps: { noDiscovery: true },
  });
  onTestFinished(() => server.close());
  const runner = createServerModuleRunner(server.environments.ssr, {
    hmr: { logger: false },
    sourcemapInterceptor: false,
  });
  const { words } = await runner.import("/main.js");
  expect(words).toEqual(["one!."]);

  await edit(app, { "q.sql": query("?") }, () => expect(words).toContain("one?"));
  await edit(app, { "tables.sql": table("two") }, () => expect(words).toContain("two?"));
});

test("webpack's cache on disk keeps replaced calls working in a new process", async () => {
  const app = Workspace.app({
    "main.js": `import { compile } from "oversql"; console.log(compile("SELECT 'kept' AS word").run()[0].word);`,
    "build.cjs": `const webpack = require(${JSON.stringify(createRequire(import.meta.url).resolve("webpack"))});
      import("oversql/webpack").then(({ oversql }) => {
        const cache = { type: "filesystem" };
        const compiler = webpack({ mode: "development", devtool: false, entry: "./main.js", cache, plugins: [oversql()] });
        compiler.run((error, stats) => compiler.close(() => console.log(error ?? stats.toString("errors-only"))));
      });`,
  });
  for (const _ of ["cold", "warm"]) expect(await app.output(process.execPath, "build.cjs")).toBe("");
  expect(await app.runSealed("dist/main.js")).toBe("kept");
});
