/** Rows that were split as bytes, without a string for each cell. */
export interface PlainRows {
  readonly length: number;
  /** The cells of one column in UTF-8, with NULs between them. */
  packed(column: number): Buffer;
}

const LINE_FEED = 10;

/** Splits whole lines that have no quotes. Undefined unless each has `width` cells, and is not blank. */
export function splitPlain(text: string, delimiter: number, width: number): PlainRows | undefined {
  const bytes = Buffer.from(text);
  // Cell i runs from starts[i] to the byte before starts[i + 1].
  const starts = new Int32Array(bytes.length + 1);
  let count = 0;
  let firstOfRow = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === delimiter) starts[++count] = at + 1;
    else if (byte === LINE_FEED) {
      starts[++count] = at + 1;
      if (count - firstOfRow !== width || at + 1 - starts[firstOfRow] === width) return undefined;
      firstOfRow = count;
    }
  }
  const packed = (column: number) => {
    let size = 0;
    for (let cell = column; cell < count; cell += width) size += starts[cell + 1] - starts[cell];
    const cells = Buffer.alloc(size - 1);
    for (let cell = column, to = 0; cell < count; cell += width, to++) {
      for (let from = starts[cell], end = starts[cell + 1] - 1; from < end; from++) cells[to++] = bytes[from];
    }
    return cells;
  };
  return count > 0 ? { length: count / width, packed } : undefined;
}
