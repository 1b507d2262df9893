import type { RspackPluginInstance } from "@rspack/core";
import { unplugin } from "../index.ts";
import type { PluginOptions } from "../options.ts";

export type { PluginOptions };

/** Lets Rspack import `.sql` files, and compiles calls of `compile` ahead of time. */
export const oversql: (options?: PluginOptions) => RspackPluginInstance = unplugin.rspack;
export default oversql;
