import { basename, resolve } from "node:path";
import { createUnplugin, type UnpluginInstance } from "unplugin";
import { Project } from "../aot/project.ts";
import { contentHash, RUNTIME_SPECIFIER, runtimeEntry } from "../aot/runtime-file.ts";
import { CompileError, NOWHERE } from "../diagnostics/error.ts";
import { replaceCalls } from "./calls/replace.ts";
import type { PluginOptions } from "./options.ts";
import { reporting, usesLoaders, warn } from "./report.ts";
import { readSqlFile, writeDeclarations } from "./sql-files.ts";

const SQL_FILE = /\.sql$/i;
const SCRIPT = /^[^?]*\.[cm]?[jt]sx?(\?.*)?$/;
const NAMES_PACKAGE = /["']oversql["']/;
const RUNTIME = new RegExp(`^${RUNTIME_SPECIFIER}$`);
const CALL_MODULE = /[\da-f]{16}\.oversql\.js$/;

/** The modules that replace calls. They are named after their content, so all builds can share them. */
const callModules = new Map<string, string>();

function addCallModule(code: string): string {
  const name = `${contentHash(code).slice(0, 16)}.oversql.js`;
  callModules.set(name, code);
  return `./${name}`;
}

export const unplugin: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin((options, { framework }) => {
  const { schema, declarations = true, exclude, ...compileOptions } = checked(options ?? {});
  const schemaPath = schema === undefined ? undefined : resolve(schema);
  const withoutSchema = new Project(compileOptions, undefined);
  // The prefix tells other plugins that an id is no file.
  const virtualPrefix = framework === "rollup" || framework === "vite" ? "\0" : "";

  return {
    name: "oversql",
    enforce: "pre",

    resolveId: {
      filter: { id: new RegExp(`${RUNTIME.source}|${CALL_MODULE.source}`) },
      handler: (id) => (RUNTIME.test(id) ? runtimeEntry() : virtualPrefix + basename(id)),
    },

    load: {
      filter: { id: { include: [SQL_FILE, CALL_MODULE], exclude } },
      handler(id) {
        if (!SQL_FILE.test(id)) return callModules.get(CALL_MODULE.exec(id)?.[0] ?? "");
        for (const path of [id, schemaPath]) if (path) this.addWatchFile(path);
        return reporting(this, framework, () => {
          const project = schemaPath ? new Project(compileOptions, readSqlFile(schemaPath)) : withoutSchema;
          const built = project.build(readSqlFile(id), RUNTIME_SPECIFIER);
          const isOwn = !/[\\/]node_modules[\\/]/.test(id);
          const problem = declarations && isOwn && writeDeclarations(id, built.declarations);
          if (problem) warn(this, framework, problem);
          return built.code;
        });
      },
    },

    transform: {
      filter: { id: { include: SCRIPT, exclude }, code: NAMES_PACKAGE },
      handler(source, id) {
        return reporting(this, framework, () => {
          const { edited, warnings } = replaceCalls(id.split("?")[0], source, {
            addModule: addCallModule,
            isTypeChecked: framework === "webpack",
          });
          for (const warning of warnings) warn(this, framework, warning);
          // A cache on disk would bring back the imports without the modules that they name.
          const native = edited && usesLoaders(framework) ? this.getNativeBuildContext?.() : undefined;
          if (native && "loaderContext" in native) native.loaderContext?.cacheable(false);
          return edited;
        });
      },
    },

    vite: {
      // Vite sends no update for a module that has never loaded, which would leave its error on the page.
      hotUpdate({ file }) {
        const { moduleGraph, hot } = this.environment;
        const isSchema = resolve(file) === schemaPath;
        for (const [id, { isSelfAccepting }] of moduleGraph.idToModuleMap) {
          const isAffected = SQL_FILE.test(id) && (isSchema || id === file);
          if (isAffected && isSelfAccepting === undefined) return hot.send({ type: "full-reload" });
        }
      },
    },

    esbuild: {
      // What resolveId returns is no file to esbuild, so the runtime is resolved apart.
      onResolveFilter: CALL_MODULE,
      onLoadFilter: /\.([sS][qQ][lL]|[cm]?[jt]sx?)$/,
      setup: (build) => build.onResolve({ filter: RUNTIME }, () => ({ path: runtimeEntry(), sideEffects: false })),
    },
  };
});

function checked(options: PluginOptions): PluginOptions {
  const { schema = "", declarations = true, exclude = /./ } = options;
  const refuse = (reason: string) => new CompileError("INVALID_OPTION", `the plugin's option ${reason}`, NOWHERE);
  if (typeof schema !== "string") throw refuse("`schema` must be the path of a file of CREATE TABLE statements");
  if (typeof declarations !== "boolean") throw refuse("`declarations` must be true or false");
  if (!(exclude instanceof RegExp)) throw refuse("`exclude` must be a regular expression");
  return options;
}
