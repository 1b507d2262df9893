const INITIAL_BYTES = 1 << 19;
/** Longer text is worth a call into Node's own encoder. */
const SHORT_TEXT = 64;

/** Gathers UTF-8 text. Copying short pieces into a buffer is several times faster than joining them as strings. */
export class TextBuffer {
  length = 0;
  #bytes = Buffer.alloc(INITIAL_BYTES);
  #view = new DataView(this.#bytes.buffer);

  text(text: string): void {
    this.#reserve(3 * text.length);
    const bytes = this.#bytes;
    let at = this.length;
    let isAscii = text.length <= SHORT_TEXT;
    for (let i = 0; isAscii && i < text.length; i++) {
      const code = text.charCodeAt(i);
      bytes[at++] = code;
      isAscii = code < 0x80;
    }
    this.length = isAscii ? at : this.length + bytes.write(text, this.length);
  }

  /** Copies the last `size` bytes to `words`, from which `repeat` can write them again four at a time. */
  save(words: Int32Array, start: number, size: number): void {
    for (let at = this.length - size, i = start; at < this.length; at += 4) words[i++] = this.#view.getInt32(at, true);
  }

  repeat(words: Int32Array, start: number, size: number): void {
    this.#reserve(size);
    const view = this.#view;
    const end = this.length + size;
    for (let at = this.length, i = start; at < end; at += 4) view.setInt32(at, words[i++], true);
    this.length = end;
  }

  /** Hands over what has been gathered, and starts again. */
  take(): Uint8Array {
    const taken = Buffer.from(this.#bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }

  /** Leaves a word to spare, since the last one copied may run past the end. */
  #reserve(size: number): void {
    if (this.length + size + 4 <= this.#bytes.length) return;
    this.#bytes = Buffer.concat([this.#bytes], 2 * (this.length + size + 4));
    this.#view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset);
  }
}
