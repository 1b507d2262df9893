// Everything that generated code may call. This is no public API.
export * from "./compare.ts";
export * from "./errors.ts";
export * from "./vector.ts";
