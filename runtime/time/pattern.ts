import { fail } from "../errors.ts";
import { excerptOf } from "../numbers/parse.ts";

/** A datetime pattern such as `yyyy-MM-dd['T'HH]`: literal text, fields, and optional sections. */
export type Pattern = readonly (string | PatternField | Pattern)[];

/** A run of one letter. The year is `u` when it has a sign, and `y` when it counts within an era. */
export interface PatternField {
  readonly letter: string;
  readonly count: number;
}

export const MONTH_NAMES: readonly string[] = /* @__PURE__ */ words(
  "January February March April May June July August September October November December",
);
export const DAY_NAMES: readonly string[] = /* @__PURE__ */ words(
  "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
);

function words(text: string): string[] {
  return text.split(" ");
}

const LEGAL_FIELD = /^(?:[aFO]|VV|O{4}|[dHhKkms]{1,2}|D{1,3}|[GMLQqEz]{1,4}|[XxZ]{1,5}|y{1,6}|S{1,9})$/;
const TOKEN = /'((?:[^']|'')*)'|([A-Za-z])\2*|./gs;
const MAX_PATTERN_LENGTH = 1000;

/** Patterns may come from data, so the cache is emptied when it holds this many. */
const MAX_CACHED_PATTERNS = 100;
const patterns = /* @__PURE__ */ new Map<string, Pattern>();

export function datetimePattern(text: string): Pattern {
  let pattern = patterns.get(text);
  if (!pattern) {
    pattern = readPattern(text);
    if (patterns.size === MAX_CACHED_PATTERNS) patterns.clear();
    patterns.set(text, pattern);
  }
  return pattern;
}

export function parsingPattern(text: string): Pattern {
  const letter = /[EFQq]/.exec(patternLetters(text))?.[0];
  return letter ? invalidPattern(text, letter, `${letter} can be printed but not parsed`) : datetimePattern(text);
}

/** The pattern without its quoted text. */
export function patternLetters(text: string): string {
  return text.replace(/'[^']*'/g, "");
}

function readPattern(text: string): Pattern {
  if (text.length > MAX_PATTERN_LENGTH) invalidPattern(text, "'", `it is over ${MAX_PATTERN_LENGTH} characters long`);
  const year = patternLetters(text).includes("G") ? "y" : "u";
  const sections: Pattern[number][][] = [[]];
  for (const [token, quoted, letter] of text.matchAll(TOKEN)) {
    const section = sections[sections.length - 1];
    if (quoted !== undefined) section.push(quoted.replaceAll("''", "'") || "'");
    else if (letter && LEGAL_FIELD.test(token)) {
      section.push({ letter: letter === "y" ? year : letter, count: token.length });
    } else if (letter)
      invalidPattern(text, letter, `Spark has no field ${token}${letter === "Y" ? "; a year is yyyy" : ""}`);
    else if (token === "[") {
      const optional: Pattern[number][] = [];
      section.push(optional);
      sections.push(optional);
    } else if (token === "]" && sections.length > 1) sections.pop();
    else if ("'#{}]".includes(token)) invalidPattern(text, token, `${token} must be quoted, and quotes must pair up`);
    else section.push(token);
  }
  return sections[0];
}

/** Spark blames its upgrade for whatever its old parser would have taken. */
function invalidPattern(text: string, culprit: string, reason: string): never {
  const code = /[ABnNpQq]/.test(culprit)
    ? "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER"
    : /[GyYMLwWDdFEuaHkKhmsSzZ#{}\]]/.test(culprit)
      ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION"
      : /[ec]/.test(culprit)
        ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN"
        : "INVALID_DATETIME_PATTERN.WITH_SUGGESTION";
  return fail(code, `the datetime pattern ${excerptOf(text)} is invalid: ${reason}`);
}
