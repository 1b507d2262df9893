import { findTable, rereadable } from "../../runtime/io/table.ts";
import type { Environment, OutsideTable } from "../check/environment.ts";
import { declaredTables, referencedTables } from "../check/script.ts";
import type { Script } from "../syntax/ast.ts";
import { mentionsOf } from "./mentions.ts";
import { type Planner, Specialisation } from "./specialisation.ts";
import { SeenTable, type UndeclaredTable } from "./tables.ts";

const MOST_KEPT = 8;

/** Finds or makes the specialisation that suits a call. */
export class Specialiser {
  readonly undeclared: readonly UndeclaredTable[];
  readonly #tableNames: readonly string[];
  readonly #declared: Environment;
  readonly #planner: Planner;
  /** The most recently used comes first. */
  #kept: Specialisation[] = [];

  constructor(script: Script, declared: Environment, planner: Planner) {
    const created = new Set(declaredTables(script).map((table) => table.name.toLowerCase()));
    this.#tableNames = referencedTables(script);
    this.undeclared = this.#tableNames
      .filter((name) => !created.has(name.toLowerCase()) && !declared.table(name))
      .map((name) => ({ name, mentions: mentionsOf(script, name) }));
    this.#declared = declared;
    this.#planner = planner;
  }

  /** Inference reads the rows before the query does, which an iterator would not survive. */
  prepare(input: unknown): unknown {
    return this.undeclared.length > 0 ? rereadable(input, this.#tableNames) : input;
  }

  /** For a prepared input. */
  forInput(input: unknown, params: unknown): Specialisation {
    const seen = this.#tablesOf(input);
    const suits = (known: Specialisation) =>
      known.accepts(params) && seen.every((table, i) => table.fits(known.tables[i]));
    return this.#use(
      this.#kept.find(suits) ??
        this.forTables(
          seen.map((table) => table.infer()),
          params,
        ),
    );
  }

  /** For describing the query. What is not given is taken from the latest call, or else left open. */
  forDescription(input: unknown, params: unknown): Specialisation {
    const seen = input === undefined ? undefined : this.#tablesOf(this.prepare(input));
    const suits = (known: Specialisation) =>
      (params === undefined || known.accepts(params)) && (seen ?? []).every((table, i) => table.fits(known.tables[i]));
    const known = this.#kept.find(suits);
    if (known) return known;
    const tables = seen?.map((table) => table.infer()) ?? this.#kept[0]?.tables ?? this.openTables();
    return this.#use(this.forTables(tables, params));
  }

  forTables(tables: readonly OutsideTable[], params: unknown): Specialisation {
    return new Specialisation(this.#planner, this.#declared, tables, params);
  }

  openTables(): OutsideTable[] {
    return this.undeclared.map(({ name }) => ({ name, fields: [], inferred: true, open: true }));
  }

  #tablesOf(input: unknown): SeenTable[] {
    const isOnly = this.#tableNames.length === 1;
    return this.undeclared.map((table) => new SeenTable(table, findTable(input, table.name, isOnly)));
  }

  #use(chosen: Specialisation): Specialisation {
    if (this.#kept[0] !== chosen) {
      this.#kept = [chosen, ...this.#kept.filter((other) => other !== chosen)].slice(0, MOST_KEPT);
    }
    return chosen;
  }
}
