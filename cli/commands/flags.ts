import { type Command, InvalidArgumentError, Option } from "commander";
import { findZone } from "../../runtime/time/zone.ts";
import { DATE_ORDERS, INPUT_FORMATS, type ReadOptions } from "../input/source.ts";
import type { OutputFormat } from "../output/formats.ts";

/** The flags that `run` and `explain` share. */
export interface QueryFlags extends Omit<ReadOptions, "warn" | "progress"> {
  readonly execute?: string;
  readonly table?: readonly string[];
  readonly schema?: readonly string[];
  readonly param?: readonly string[];
  readonly strict?: boolean;
}

export interface RunFlags extends QueryFlags {
  readonly format?: OutputFormat;
  readonly output?: string;
  readonly maxRows: number;
  readonly escapeFormulas: boolean;
  readonly stream?: boolean;
  readonly lateness?: string;
  readonly skipLate?: boolean;
  readonly spark?: string;
}

export function addQueryFlags(command: Command): Command {
  return command
    .usage("[options] <query.sql | -e SQL> [files...]")
    .argument("[files...]", "the script, then the data; - is standard input")
    .optionsGroup("Query:")
    .option("-e, --execute <sql>", "the query itself, in place of a script")
    .option("-t, --table <name=file>", "the file of a table; repeatable", append)
    .option("--schema <columns>", 'types of columns, as in "zip STRING, day DATE"; repeatable', append)
    .option("-p, --param <name=value>", "the value of :name, or name:TYPE=value; repeatable", append)
    .option("--time-zone <zone>", "IANA zone for TIMESTAMP", timeZone, "UTC")
    .option("--strict", "refuse what Spark refuses")
    .optionsGroup("Input (found from the file, unless given):")
    .addOption(new Option("--input-format <format>", "the format").choices(INPUT_FORMATS))
    .option("--encoding <name>", "the text encoding, such as windows-1252", encoding)
    .option("--delimiter <character>", "what separates cells; tab for a tab", delimiter)
    .option("--skip <lines>", "how many lines stand above the header", count)
    .option("--no-header", "the first row is data")
    .option("--no-quotes", "a quote is an ordinary character")
    .option("--null <text>", "a spelling of NULL, in place of the usual ones; repeatable", append)
    .option("--decimal-mark <mark>", "point or comma", decimalMark)
    .addOption(new Option("--date-order <order>", "the order of a date such as 03/04/2024").choices(DATE_ORDERS));
}

function append(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function refuse(expectation: string): never {
  throw new InvalidArgumentError(`It must be ${expectation}.`);
}

export function count(value: string): number {
  return /^\d+$/.test(value) ? Number(value) : refuse("a whole number");
}

export function timeZone(name: string): string {
  return findZone(name) ? name : refuse("an IANA zone such as Europe/Paris, or an offset such as +05:30");
}

function encoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return refuse("the name of an encoding, such as utf-8, utf-16le, windows-1252 or shift_jis");
  }
}

function delimiter(value: string): string {
  if (value === "tab" || value === "\\t") return "\t";
  return /^[^"\r\n]$/.test(value) ? value : refuse("one character, and no quote");
}

function decimalMark(value: string): string {
  return /^(?:\.|point|dot)$/.test(value) ? "." : /^(?:,|comma)$/.test(value) ? "," : refuse("point or comma");
}
