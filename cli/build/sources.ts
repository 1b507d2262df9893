import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { DataError, fileError } from "../errors.ts";

export interface Source {
  readonly path: string;
  /** The folder that was named on the command line, or else the file's own. */
  readonly root: string;
  /** Its path below the root, without the extension. */
  readonly name: string;
}

export const SQL_FILE: RegExp = /\.sql$/i;

/** The files that are named, and the `.sql` files below the folders that are, each once. The schema is no query. */
export function findSources(inputs: readonly string[], schema: string | undefined): Source[] {
  const seen = new Set(schema === undefined ? [] : [resolve(schema)]);
  const sources = inputs.flatMap(sourcesAt).filter(({ path }) => !seen.has(resolve(path)) && seen.add(resolve(path)));
  if (sources.length === 0) throw new DataError("PATH_NOT_FOUND", `There is no query in ${inputs.join(", ")}.`);
  return sources;
}

function sourcesAt(input: string): Source[] {
  try {
    if (!statSync(input).isDirectory()) {
      return [{ path: input, root: dirname(input), name: basename(input).replace(SQL_FILE, "") }];
    }
  } catch (error) {
    throw fileError(error, "read", input);
  }
  const paths = [...filesBelow(input)].filter((path) => SQL_FILE.test(path));
  return paths.map((path) => ({ path, root: input, name: relative(input, path).replace(SQL_FILE, "") }));
}

export function isSkipped(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** In an order that no locale changes. Links to folders are not followed. */
export function* filesBelow(folder: string): Generator<string> {
  for (const entry of entriesOf(folder)) {
    if (entry.isDirectory()) yield* filesBelow(join(folder, entry.name));
    else yield join(folder, entry.name);
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
    return entries.filter(({ name }) => !isSkipped(name)).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw fileError(error, "read", folder);
  }
}
