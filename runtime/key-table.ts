/** An engine's Map holds no more than twice this, and may fail sooner once entries have been deleted. */
const LARGEST_MAP = 0x80_0000;

/** A Map that has no limit on its size. */
export class KeyTable<Entry> {
  readonly #entries = new Map<unknown, Entry>();
  #overflow: KeyTable<Entry> | undefined = undefined;

  get(key: unknown): Entry | undefined {
    return this.#entries.get(key) ?? this.#overflow?.get(key);
  }

  set(key: unknown, entry: Entry): void {
    if (this.#entries.size >= LARGEST_MAP) this.#overflow ??= new KeyTable();
    if (this.#overflow === undefined || this.#entries.has(key)) this.#entries.set(key, entry);
    else this.#overflow.set(key, entry);
  }

  delete(key: unknown): void {
    if (!this.#entries.delete(key)) this.#overflow?.delete(key);
  }
}
