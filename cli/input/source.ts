import type { Type } from "../../compiler/ir/types.ts";
import type { Vector } from "../../runtime/vector.ts";

export const INPUT_FORMATS = ["csv", "tsv", "json", "ndjson", "parquet", "arrow"] as const;
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;

export type InputFormat = (typeof INPUT_FORMATS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = "." | ",";

/** How to read files. Whatever is left out is found from the file. */
export interface ReadOptions {
  readonly inputFormat?: InputFormat;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly skip?: number;
  readonly header: boolean;
  readonly quotes: boolean;
  readonly null?: readonly string[];
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  readonly timeZone: string;
  warn(message: string): void;
  progress(status: string): void;
}

/** An open file whose column names are known, and whose values have yet to be read. */
export interface Source {
  /** Its name in messages. */
  readonly label: string;
  /** A column has a type here if the file states one. It is VOID if SQL has none like it. */
  readonly columns: readonly { readonly name: string; readonly type?: Type | undefined }[];
  /** Set where a column with no value leaves no trace, as in JSON. */
  readonly isSparse?: boolean;
  /** Called once. */
  read(requests: readonly ColumnRequest[]): Promise<Columns>;
  /** Instead of `read`, for text formats: gives rows as they arrive, with the types of the first ones. */
  follow?(requests: readonly ColumnRequest[]): AsyncIterable<Columns>;
}

export interface ColumnRequest {
  readonly index: number;
  /** The declared type. Text is parsed as it; other formats ignore it, and are converted afterwards. */
  readonly type: Type | undefined;
}

export interface TypedVector {
  readonly type: Type;
  readonly vector: Vector;
}

export interface Columns {
  readonly length: number;
  readonly columns: readonly TypedVector[];
  /** As in "prices.csv, line 7". */
  placeOf(row: number): string;
}
