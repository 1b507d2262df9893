import type { ProjectOptions } from "../aot/project.ts";

/** The options that `compile` also has apply to `.sql` files only. A call of `compile` is always given its own. */
export interface PluginOptions extends ProjectOptions {
  /** A file of CREATE TABLE statements that all `.sql` files share. */
  readonly schema?: string | undefined;
  /** Whether to write `name.sql.d.ts` beside each imported `name.sql`. The default is true. */
  readonly declarations?: boolean | undefined;
  /** The files to leave alone. */
  readonly exclude?: RegExp | undefined;
}
