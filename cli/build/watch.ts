import { statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { watch } from "chokidar";
import { isSkipped, SQL_FILE } from "./sources.ts";

/** Longer than the time for which chokidar keeps quiet about a file that has just changed. */
const SETTLE_MS = 80;

/** Calls `rebuild` at once and after each change to the files, or to `.sql` files in the folders, one call at a time. */
export function watchSources(
  paths: readonly string[],
  rebuild: () => Promise<void>,
  fail: (error: unknown) => void,
): void {
  const named = paths.map((path) => resolve(path));
  const folders = named.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  const files = named.filter((path) => !folders.includes(path));
  // Editors save by replacing a file, which only its folder sees.
  const roots = [...new Set([...folders, ...files.map(dirname)])];
  // A path outside a folder starts with `..`, which is skipped like any name with a dot.
  const isBelow = (path: string) => folders.some((folder) => !relative(folder, path).split(sep).some(isSkipped));
  const matters = (path: string, isFile: boolean) =>
    files.includes(path) ||
    roots.some((root) => `${root}${sep}`.startsWith(path + sep)) ||
    (isBelow(path) && (!isFile || SQL_FILE.test(path)));

  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  const schedule = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      running = running.then(rebuild).catch(fail);
    }, SETTLE_MS);
  };
  watch(roots, { ignoreInitial: true, ignored: (path, stats) => !matters(resolve(path), !!stats?.isFile()) })
    .on("ready", schedule)
    .on("add", schedule)
    .on("change", schedule)
    .on("unlink", schedule)
    .on("error", fail);
}
