// Everything that generated code may call. This is no public API.
export * from "./compare.ts";
export * from "./errors.ts";
export * from "./vector.ts";
export * from "./numbers/decimal.ts";
export * from "./numbers/exact.ts";
export * from "./numbers/range.ts";
export * from "./numbers/format.ts";
export * from "./numbers/parse.ts";
export * from "./text/strings.ts";
