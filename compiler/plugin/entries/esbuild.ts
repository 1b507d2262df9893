import type { Plugin } from "esbuild";
import { unplugin } from "../index.ts";
import type { PluginOptions } from "../options.ts";

export type { PluginOptions };

/** Lets esbuild import `.sql` files, and compiles calls of `compile` ahead of time. */
export const oversql: (options?: PluginOptions) => Plugin = unplugin.esbuild;
export default oversql;
