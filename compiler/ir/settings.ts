/** The options that shape a compilation, with their defaults filled in. */
export interface Settings {
  /** A zone that `Intl` knows, or a fixed offset. */
  readonly timeZone: string;
  readonly int64: "number" | "bigint";
  readonly decimal: "number" | "string";
  readonly strict: boolean;
}
