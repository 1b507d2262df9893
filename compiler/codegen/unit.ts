import type { Identifier, Pattern, Statement } from "estree";
import { commented } from "../estree/builders.ts";
import { Names } from "../estree/names.ts";
import { statements } from "../estree/template.ts";
import type { Settings } from "../ir/settings.ts";

/** The functions generated for one query. */
export class Unit {
  readonly names: Names = new Names();
  readonly functions: Statement[] = [];
  readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** Adds a top-level function. Give each hot loop its own, so that the engine optimises it early and alone. */
  define(hint: string, comment: string, parameters: readonly Pattern[], body: readonly Statement[]): Identifier {
    const name = this.names.fresh(hint);
    this.functions.push(...commented(comment, statements`function ${name}(${parameters}) { ${body}; }`));
    return name;
  }
}
