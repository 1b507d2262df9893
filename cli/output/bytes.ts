const INITIAL_BYTES = 1 << 19;
/** Longer text is worth a call into Node's own encoder. */
const SHORT_TEXT = 40;

/** Gathers UTF-8 text. Copying short pieces into a buffer is several times faster than joining them as strings. */
export class TextBuffer {
  length = 0;
  #bytes = Buffer.allocUnsafe(INITIAL_BYTES);

  text(text: string): void {
    const bytes = this.#reserve(3 * text.length);
    let at = this.length;
    let isAscii = text.length <= SHORT_TEXT;
    for (let i = 0; isAscii && i < text.length; i++) {
      const code = text.charCodeAt(i);
      bytes[at++] = code;
      isAscii = code < 0x80;
    }
    this.length = isAscii ? at : this.length + bytes.write(text, this.length);
  }

  /** `value` is a 32-bit integer. */
  integer(value: number): void {
    const bytes = this.#reserve(11);
    if (value < 0) bytes[this.length++] = 45;
    let rest = Math.abs(value);
    let end = this.length + 1;
    for (let bound = 10; bound <= rest; bound *= 10) end++;
    for (let at = end - 1; at >= this.length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = 48 + rest - 10 * tens;
      rest = tens;
    }
    this.length = end;
  }

  /** Hands over what has been gathered, and starts again. */
  take(): Uint8Array {
    const taken = Buffer.from(this.#bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }

  #reserve(count: number): Buffer {
    if (this.length + count > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * (this.length + count));
    return this.#bytes;
  }
}
