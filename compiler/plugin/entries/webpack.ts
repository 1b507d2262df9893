import type { WebpackPluginInstance } from "webpack";
import { unplugin } from "../index.ts";
import type { PluginOptions } from "../options.ts";

export type { PluginOptions };

/** Lets webpack import `.sql` files, and compiles calls of `compile` ahead of time. */
export const oversql: (options?: PluginOptions) => WebpackPluginInstance = unplugin.webpack;
export default oversql;
