import type { Plugin } from "rollup";
import { unplugin } from "../index.ts";
import type { PluginOptions } from "../options.ts";

export type { PluginOptions };

/** Lets Rollup import `.sql` files, and compiles calls of `compile` ahead of time. */
export const oversql: (options?: PluginOptions) => Plugin = unplugin.rollup;
export default oversql;
