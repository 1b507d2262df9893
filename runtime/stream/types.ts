export interface StreamOptions<Input = Record<string, unknown>, Params = Record<string, unknown>> {
  /** How far behind the latest time seen a row may be: milliseconds, or text such as "10 seconds". */
  readonly lateness?: string | number;
  /** Takes the rows that come too late, which are otherwise errors. */
  readonly onLate?: (row: Input) => void;
  readonly params?: Params;
}

/** A query over rows that arrive bit by bit. Each method returns the result rows that have become final. */
export interface Stream<Row = Record<string, unknown>, Input = object> {
  /** If it refuses a row, it takes none of those it was given. */
  push(rowOrRows: Input | Iterable<Input>): Row[];
  /** Moves time on as a row with this time would, for a feed that has gone quiet. */
  advance(time: Date | number): Row[];
  end(): Row[];
}
