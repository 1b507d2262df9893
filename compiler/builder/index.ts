export type { Column, SortOrder } from "./column.ts";
export { type DataFrame, type GroupedData, table } from "./frame.ts";
export { F } from "./functions.ts";
export { Window, type WindowSpec } from "./window.ts";
