// The second half of `npm run build`, which bundles two parts of what tsc has put in dist/.
import { chmodSync } from "node:fs";
import { build } from "esbuild";
import { rollup } from "rollup";

// The file that `oversql build` puts beside its modules. Rollup keeps the comments.
const runtime = await rollup({ input: "dist/runtime/index.js" });
await runtime.write({ file: "dist/runtime/bundle.js", format: "es" });

// Loading each module on its own would take most of a short run.
await build({
  entryPoints: ["dist/cli/main.js"],
  outdir: "dist/cli",
  chunkNames: "chunks/[name]-[hash]",
  allowOverwrite: true,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
chmodSync("dist/cli/main.js", 0o755);
