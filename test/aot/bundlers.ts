// Each bundler, driven through its own API. All build `entry` into out/main.js as a production ES module.
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { rspack } from "@rspack/core";
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import esbuildPlugin from "../../compiler/plugin/entries/esbuild.ts";
import rollupPlugin from "../../compiler/plugin/entries/rollup.ts";
import rspackPlugin from "../../compiler/plugin/entries/rspack.ts";
import vitePlugin from "../../compiler/plugin/entries/vite.ts";
import webpackPlugin from "../../compiler/plugin/entries/webpack.ts";

/** Messages are "file:line:column text", with the column counted from 1, from wherever the bundler keeps places. */
const located = (place, text) => `${place?.file}:${place?.line}:${place?.column + 1}: ${text}`;
const fromRollup = ({ loc, message }) => located(loc, message);
const fromEsbuild = ({ location, text }) => located(location, text);

function fromStats(stats) {
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  return { errors: errors.map(({ message }) => message), warnings: warnings.map(({ message }) => message) };
}

async function collecting(build) {
  const warnings = [];
  try {
    await build((warning) => warnings.push(fromRollup(warning)));
    return { errors: [], warnings };
  } catch (error) {
    return { errors: (error.errors ?? [error]).map(fromRollup), warnings };
  }
}

const rollupOutput = (app) => ({ file: app.path("out/main.js"), sourcemap: true });

const esbuildOptions = (app, options, entry = "main.js") => ({
  entryPoints: [app.path(entry)],
  outfile: app.path("out/main.js"),
  bundle: true,
  format: "esm",
  sourcemap: true,
  logLevel: "silent",
  plugins: [esbuildPlugin(options)],
});

function webpackLike(bundler, plugin) {
  const create = (app, options, overrides) =>
    bundler({
      mode: "production",
      context: app.root,
      entry: "./main.js",
      devtool: "source-map",
      performance: false,
      output: { path: app.path("out"), filename: "main.js" },
      plugins: [plugin(options)],
      ...overrides,
    });
  return {
    build: (app, options, overrides) =>
      new Promise((resolve, reject) => {
        const compiler = create(app, options, overrides);
        compiler.run((error, stats) => {
          if (error) return reject(error);
          const messages = fromStats(stats);
          compiler.close(() => resolve(messages));
        });
      }),
    watch(app, options, onErrors) {
      const compiler = create(app, options, { mode: "development", devtool: false });
      const watching = compiler.watch({ aggregateTimeout: 10 }, (_, stats) => onErrors(fromStats(stats).errors));
      return () => new Promise((resolve) => watching.close(resolve));
    },
  };
}

export const BUNDLERS = {
  vite: {
    build: (app, options) =>
      collecting((onwarn) =>
        vite.build({
          root: app.root,
          logLevel: "silent",
          plugins: [vitePlugin(options)],
          build: {
            outDir: "out",
            sourcemap: true,
            rollupOptions: { input: app.path("main.js"), output: { entryFileNames: "main.js" }, onwarn },
          },
        }),
      ),
  },
  rollup: {
    build: (app, options) =>
      collecting(async (onwarn) => {
        const plugins = [rollupPlugin(options), nodeResolve()];
        const bundle = await rollup.rollup({ input: app.path("main.js"), plugins, onwarn });
        await bundle.write(rollupOutput(app));
      }),
    watch(app, options, onErrors) {
      const plugins = [rollupPlugin(options)];
      const watcher = rollup.watch({ input: app.path("main.js"), plugins, output: rollupOutput(app) });
      watcher.on("event", ({ code, error }) => {
        if (code === "ERROR" || code === "BUNDLE_END") onErrors(error ? [fromRollup(error)] : []);
      });
      return () => watcher.close();
    },
  },
  webpack: webpackLike(webpack, webpackPlugin),
  rspack: webpackLike(rspack, rspackPlugin),
  esbuild: {
    async build(app, options, entry) {
      const { errors, warnings } = await esbuild.build(esbuildOptions(app, options, entry)).catch((failure) => failure);
      return { errors: errors.map(fromEsbuild), warnings: warnings.map(fromEsbuild) };
    },
    async watch(app, options, onErrors) {
      const config = esbuildOptions(app, options);
      const setup = (build) => build.onEnd(({ errors }) => onErrors(errors.map(fromEsbuild)));
      const context = await esbuild.context({ ...config, plugins: [...config.plugins, { name: "listen", setup }] });
      await context.watch();
      return () => context.dispose();
    },
  },
};

/** Text that only the compiler holds, and text that only streaming code does. Both survive minifying. */
export const COMPILER_MARK = "CODE_GENERATION_FORBIDDEN";
export const STREAMING_MARK = "onLate";
