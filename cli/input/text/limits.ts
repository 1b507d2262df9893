/** The most characters in one row of a text file. A quote that is never closed is found by then, not by running out of memory. */
export const MAX_ROW_LENGTH: number = 1 << 25;
