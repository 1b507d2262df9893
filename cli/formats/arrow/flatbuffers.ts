/** A FlatBuffers table. Its DataView throws at any read out of bounds. */
export class FlatTable {
  readonly #view: DataView;
  readonly #at: number;
  /** Items of vectors that may yet be visited. Vectors that share their items could otherwise multiply the work. */
  readonly #budget: { items: number };

  static root(bytes: Uint8Array): FlatTable {
    return new FlatTable(viewOf(bytes), 0, { items: bytes.length });
  }

  private constructor(view: DataView, pointer: number, budget: { items: number }) {
    this.#view = view;
    this.#at = this.#follow(pointer);
    this.#budget = budget;
  }

  has(slot: number): boolean {
    return this.#find(slot) !== 0;
  }

  byte(slot: number): number {
    return this.has(slot) ? this.#view.getUint8(this.#find(slot)) : 0;
  }

  int(slot: number): number {
    return this.has(slot) ? this.#view.getInt32(this.#find(slot), true) : 0;
  }

  size(slot: number): number {
    return this.has(slot) ? this.sizeAt(this.#find(slot)) : 0;
  }

  /** Unsigned, so that a negative size is too large for any file. */
  sizeAt(at: number): number {
    return Number(this.#view.getBigUint64(at, true));
  }

  table(slot: number): FlatTable {
    if (!this.has(slot)) throw new Error("a header is incomplete");
    return new FlatTable(this.#view, this.#find(slot), this.#budget);
  }

  tables(slot: number): FlatTable[] {
    return this.structs(slot, 4).map((at) => new FlatTable(this.#view, at, this.#budget));
  }

  /** Where each item of a vector starts. */
  structs(slot: number, stride: number): number[] {
    if (!this.has(slot)) return [];
    const start = this.#follow(this.#find(slot)) + 4;
    const length = this.#view.getUint32(start - 4, true);
    this.#budget.items -= length;
    if (this.#budget.items < 0 || start + length * stride > this.#view.byteLength) {
      throw new Error("a list is longer than the header that holds it");
    }
    return Array.from({ length }, (_, i) => start + i * stride);
  }

  #follow(pointer: number): number {
    return pointer + this.#view.getUint32(pointer, true);
  }

  /** 0 if the slot is empty. */
  #find(slot: number): number {
    const slots = this.#at - this.#view.getInt32(this.#at, true);
    const entry = 4 + 2 * slot;
    const size = this.#view.getInt16(slots, true);
    const offset = entry < size ? this.#view.getInt16(slots + entry, true) : 0;
    if (size < 4 || offset < 0) throw new Error("a header has an impossible layout");
    return offset && this.#at + offset;
  }
}

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}
