import type { Identifier } from "estree";
import { identifier } from "./builders.ts";

const LONGEST_STEM = 32;

/**
 * Hands out identifiers that resemble a hint. Each ends in `_` and a number, which no keyword, global or name written
 * in a template does; and none starts with `$`, as the runtime's do.
 */
export class Names {
  readonly #counts = new Map<string, number>();

  fresh(hint: string): Identifier {
    const stem = /[A-Za-z][A-Za-z\d_]*/.exec(hint)?.[0].slice(0, LONGEST_STEM) ?? "value";
    const count = (this.#counts.get(stem) ?? 0) + 1;
    this.#counts.set(stem, count);
    return identifier(`${stem}_${count}`);
  }
}
