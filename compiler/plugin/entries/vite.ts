import type { Plugin } from "vite";
import { unplugin } from "../index.ts";
import type { PluginOptions } from "../options.ts";

export type { PluginOptions };

/** Lets Vite import `.sql` files, and compiles calls of `compile` ahead of time. */
export const oversql: (options?: PluginOptions) => Plugin = unplugin.vite;
export default oversql;
