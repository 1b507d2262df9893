import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isGenerated, sameContent } from "../../compiler/aot/generated.ts";
import { RUNTIME_FILE_NAME, type RuntimeFile } from "../../compiler/aot/runtime-file.ts";
import { DataError, fileError } from "../errors.ts";
import { writeAtomically } from "../files.ts";
import type { Compiled } from "./compile.ts";
import { entriesOf, filesBelow } from "./sources.ts";

/** What it takes to bring the output up to date. */
export interface Changes {
  /** In a safe order: a module comes after what it needs. */
  readonly write: Map<string, string>;
  readonly remove: string[];
  readonly warnings: string[];
  /** The modules and declarations of this build, changed or not. */
  readonly outputs: Set<string>;
}

/** Without it, Node takes `.js` files for CommonJS wherever the enclosing package does not say otherwise. */
const PACKAGE_JSON = '{\n  "type": "module"\n}\n';
const SCRIPT = /\.[jt]sx?$/;

/** Compares the disk with what it should hold, and touches nothing. `previous` is the `outputs` of the last build. */
export function planChanges(
  modules: readonly Compiled[],
  outDir: string | undefined,
  runtime: RuntimeFile,
  previous: ReadonlySet<string>,
): Changes {
  const folderOf = ({ root }: Compiled) => join(outDir ?? root, ".");
  const wanted = new Map<string, string>();
  const owners = new Map<string, string>();
  for (const module of modules) {
    const stem = join(folderOf(module), module.name);
    // Some file systems ignore case, and the output should suit them all.
    const key = resolve(stem).toLowerCase().normalize();
    const rival = RUNTIME_FILE_NAME.test(`${basename(key)}.js`) ? "the runtime" : owners.get(key);
    if (rival) {
      const hint = "rename one, or build the folder that holds them both";
      throw new DataError("OUTPUT_NAME_CLASH", `${rival} and ${module.path} would both be built as ${stem}.js.`, hint);
    }
    owners.set(key, module.path);
    wanted.set(`${stem}.js`, module.code).set(`${stem}.d.ts`, module.declarations);
  }

  const remove = [...previous].filter((path) => !wanted.has(path) && isGenerated(contentOf(path) ?? ""));
  const changes: Changes = { write: new Map(), remove, warnings: [], outputs: new Set(wanted.keys()) };
  for (const folder of new Set(modules.map(folderOf))) planFolder(folder, runtime, changes);
  for (const [path, content] of wanted) planFile(path, content, changes);
  return changes;
}

/** What the modules of a folder share. Those that other builds left there keep the runtime that they import. */
function planFolder(folder: string, runtime: RuntimeFile, changes: Changes): void {
  planFile(join(folder, runtime.name), runtime.content, changes);

  // The folder may be a whole project, so it is read no further than it must be.
  function anotherScript(test: (content: string) => boolean): boolean {
    for (const path of filesBelow(folder)) {
      const isOther = SCRIPT.test(path) && !changes.outputs.has(path) && !changes.remove.includes(path);
      if (isOther && test(contentOf(path) ?? "")) return true;
    }
    return false;
  }

  for (const { name } of entriesOf(folder)) {
    const path = join(folder, name);
    const isOldRuntime = name !== runtime.name && RUNTIME_FILE_NAME.test(name) && isGenerated(contentOf(path) ?? "");
    if (isOldRuntime && !anotherScript((content) => content.includes(name))) changes.remove.push(path);
  }

  // A package.json would change the meaning of the user's own scripts too.
  const packagePath = join(folder, "package.json");
  if (!existsSync(packagePath) && !anotherScript((content) => !isGenerated(content))) {
    changes.write.set(packagePath, PACKAGE_JSON);
  } else if (!isInModulePackage(resolve(folder))) {
    changes.warnings.push(
      `No package.json says "type": "module" for ${folder}, so Node may not load its modules. Add that, or build into a folder of their own.`,
    );
  }
}

function planFile(path: string, content: string, changes: Changes): void {
  const found = contentOf(path);
  if (found !== undefined && !isGenerated(found)) {
    const hint = "move it away, rename the query, or choose another --out-dir";
    throw new DataError("OUTPUT_NOT_GENERATED", `${path} is in the way, and oversql did not generate it.`, hint);
  }
  if (!sameContent(found, content)) changes.write.set(path, content);
}

function isInModulePackage(folder: string): boolean {
  const manifest = contentOf(join(folder, "package.json"));
  if (manifest !== undefined) return /"type"\s*:\s*"module"/.test(manifest);
  return dirname(folder) !== folder && isInModulePackage(dirname(folder));
}

function contentOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError(error, "write", path);
  }
}

export async function applyChanges({ write, remove }: Changes): Promise<void> {
  const attempt = (path: string, action: () => void) => {
    try {
      action();
    } catch (error) {
      throw fileError(error, "write", path);
    }
  };
  for (const path of write.keys()) attempt(path, () => mkdirSync(dirname(path), { recursive: true }));
  for (const [path, content] of write) await writeAtomically(path, content);
  for (const path of remove) attempt(path, () => rmSync(path, { force: true }));
}
