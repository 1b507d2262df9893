import { fail } from "../errors.ts";
import { excerptOf } from "../numbers/parse.ts";

// Translates Java's regular expressions, which Spark uses, into JavaScript's.

const ANYTHING = "[\\s\\S]";
const LINE_ENDS = "\\n\\r\\x85\\u2028\\u2029";
const NOT_INSIDE_CRLF = "(?!(?<=\\r)\\n)";

/** The members of the classes `\d`, `\w` and so on. The capital letter means all other characters. */
const CLASSES: Record<string, string> = {
  d: "0-9",
  w: "\\w",
  s: "\\t-\\r ",
  h: " \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000",
  v: "\\n-\\r\\x85\\u2028\\u2029",
};

const POSIX_CLASSES: Record<string, string> = {
  Lower: "a-z",
  Upper: "A-Z",
  ASCII: "\\x00-\\x7f",
  Alpha: "a-zA-Z",
  Digit: "0-9",
  Alnum: "a-zA-Z0-9",
  Punct: "\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e",
  Graph: "\\x21-\\x7e",
  Print: "\\x20-\\x7e",
  Blank: " \\t",
  Cntrl: "\\x00-\\x1f\\x7f",
  XDigit: "0-9a-fA-F",
  Space: "\\t-\\r ",
};

const CONTROLS: Record<string, number> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const DEEPEST_NESTING = 100;
const CACHE_SIZE = 256;

const cache = /* @__PURE__ */ new Map<string, RegExp>();

/** For patterns that are known only as the query runs. */
export function cachedRegex(pattern: string): RegExp {
  let regex = cache.get(pattern);
  if (!regex) {
    if (cache.size === CACHE_SIZE) cache.clear();
    regex = translateRegex(pattern);
    cache.set(pattern, regex);
  }
  return regex;
}

export function translateRegex(pattern: string): RegExp {
  return new Translator(pattern).translate();
}

class Translator {
  readonly #pattern: string;
  /** The pattern with `\Q…\E` spelled out. */
  readonly #text: string;
  #at = 0;
  #depth = 0;
  /** Java's flags, as they stand at this point. */
  #flags = "";
  #nestsClasses = false;

  constructor(pattern: string) {
    this.#pattern = pattern;
    this.#text = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
      quoted === undefined ? whole : quoted.replace(/./gsu, (c) => `\\x{${c.codePointAt(0)?.toString(16)}}`),
    );
  }

  translate(): RegExp {
    // JavaScript folds the case of all of Unicode or of nothing, so this flag has to cover the whole pattern.
    const foldsUnicode = this.#take(/\(\?(?:iu|ui)\)/y) !== undefined;
    const source = this.#alternatives();
    if (this.#at < this.#text.length) this.#invalid("a ) has no (");
    try {
      return new RegExp(source, `g${foldsUnicode ? "i" : ""}${this.#nestsClasses ? "v" : "u"}`);
    } catch (error) {
      return this.#invalid(String(error).replace(/^.*: /s, "").toLowerCase());
    }
  }

  #alternatives(): string {
    let source = "";
    for (this.#skipComments(); this.#at < this.#text.length && this.#text[this.#at] !== ")"; this.#skipComments()) {
      const quantifier = this.#take(/((?:[*+?]|\{\d+(?:,\d*)?\})\??)(\+)?/y);
      if (quantifier?.[2]) this.#refuse("possessive quantifiers");
      source += quantifier ? quantifier[1] : this.#term();
    }
    return source;
  }

  #term(): string {
    const multiline = this.#flags.includes("m");
    switch (this.#take(/[|.^$([{]/y)?.[0]) {
      case "|":
        return "|";
      case ".":
        return this.#flags.includes("s") ? ANYTHING : `[^${LINE_ENDS}]`;
      case "^":
        return multiline ? `(?:(?<![^${LINE_ENDS}])${NOT_INSIDE_CRLF}(?!$))` : "(?:^)";
      case "$":
        return `(?:${multiline ? `(?![^${LINE_ENDS}])${NOT_INSIDE_CRLF}` : assertionFor("Z")})`;
      case "(":
        return this.#nested(() => this.#group());
      case "[":
        return this.#class();
      case "{":
        return this.#invalid("a { starts no repetition");
    }
    const assertion = this.#take(/\\([AzZbBR])(?!\{g)/y);
    if (assertion) return `(?:${assertionFor(assertion[1])})`;
    const reference = this.#take(/\\(?:[1-9]\d?|k<\w+>)/y);
    if (reference)
      return this.#flags.includes("i") ? this.#refuse("back references under (?i)") : `(?:${reference[0]})`;
    const named = this.#namedClass();
    if (named) return `[${named}]`;
    const code = this.#character();
    const members = this.#range(code, code);
    return members === spelled(code) ? members : `[${members}]`;
  }

  #group(): string {
    if (this.#take(/\?>/y)) this.#refuse("atomic groups");
    const outer = this.#flags;
    const change = this.#take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y);
    if (change) {
      const [, on, off = "", end] = change;
      if (/[^imsxduUc]/.test(on + off)) this.#invalid("unknown flag");
      if (/[^imsx]/.test(on + off)) this.#refuse("flags other than i, m, s, x and a leading (?iu)");
      this.#flags = [..."imsx"].filter((flag) => (outer + on).includes(flag) && !off.includes(flag)).join("");
      if (end === ")") return "(?:)";
    }
    const kind = change ? "?:" : (this.#take(/\?(?:<?[=!]|<[a-zA-Z][a-zA-Z\d]*>)/y)?.[0] ?? "");
    const inside = this.#alternatives();
    if (!this.#take(/\)/y)) this.#invalid("a ( has no )");
    this.#flags = outer;
    // JavaScript cannot repeat a bare lookaround.
    return /[=!]/.test(kind) ? `(?:(${kind}${inside}))` : `(${kind}${inside})`;
  }

  #class(): string {
    const negation = this.#take(/\^/y) ? "^" : "";
    const operands = [""];
    for (let first = true; first || !this.#take(/\]/y); first = false) {
      if (this.#take(/&&/y)) operands.push("");
      else operands[operands.length - 1] += this.#member();
      this.#skipComments();
    }
    const intersected = operands.filter((operand) => operand !== "");
    if (intersected.length <= 1) return `[${negation}${intersected.join("")}]`;
    this.#nestsClasses = true;
    return `[${negation}${intersected.map((operand) => `[${operand}]`).join("&&")}]`;
  }

  #member(): string {
    this.#skipComments();
    const named = this.#namedClass();
    if (named && !named.startsWith("^")) return named;
    if (named || this.#take(/\[/y)) {
      this.#nestsClasses = true;
      return named ? `[${named}]` : this.#nested(() => this.#class());
    }
    const low = this.#character();
    return this.#range(low, this.#take(/-(?![[\]])/y) ? this.#character() : low);
  }

  /** What goes between the brackets for `\d`, `\p{L}` and their like. */
  #namedClass(): string | undefined {
    const match = this.#take(/\\(?:([dwshv])|p(?:\{([^}]*)\}|(\w)))/iy);
    if (!match) return undefined;
    const negation = /^\\[A-Z]/.test(match[0]) ? "^" : "";
    if (match[1]) return negation + CLASSES[match[1].toLowerCase()];
    const name = match[2] ?? match[3];
    const ignoresCase = this.#flags.includes("i");
    if (Object.hasOwn(POSIX_CLASSES, name)) {
      return negation + POSIX_CLASSES[ignoresCase && /Lower|Upper/.test(name) ? "Alpha" : name];
    }
    const bare = name.replace(/^Is/, "").replace(/^L[ult]$/, ignoresCase ? "LC" : "$&");
    const property = [bare, `Script=${bare}`].find(isProperty);
    return property ? `${negation}\\p{${property}}` : this.#refuse(`the class ${match[0]}`);
  }

  /** The code point of a plain or an escaped character. */
  #character(): number {
    const pair = this.#take(/\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
    if (pair) return String.fromCharCode(hex(pair[1]), hex(pair[2])).codePointAt(0) as number;
    const number = this.#take(/\\(?:x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|0([0-3]?[0-7]{1,2}))/y);
    if (number) return number[4] ? Number.parseInt(number[4], 8) : hex(number[1] ?? number[2] ?? number[3]);
    const control = this.#take(/\\(?:([tnfrae])|c(.))/y);
    if (control) return control[1] ? CONTROLS[control[1]] : control[2].charCodeAt(0) ^ 64;
    const unsupported = this.#take(/\\(?:[GXN]|b\{g)/y);
    if (unsupported) this.#refuse(unsupported[0]);
    const plain = this.#take(/\\([^a-zA-Z\d])|([^\\])/uy);
    if (!plain) this.#invalid(this.#at < this.#text.length ? "unknown escape" : "a [ has no ]");
    return (plain[1] ?? plain[2]).codePointAt(0) as number;
  }

  /** Members of a class. Java's `(?i)` folds only ASCII letters, so their other case is added here. */
  #range(low: number, high: number): string {
    const span = (from: number, to: number): string => spelled(from) + (to === from ? "" : `-${spelled(to)}`);
    let members = span(low, high);
    for (const start of this.#flags.includes("i") ? [65, 97] : []) {
      const [from, to] = [Math.max(low, start), Math.min(high, start + 25)];
      if (from <= to) members += span(from ^ 32, to ^ 32);
    }
    return members;
  }

  #nested(translate: () => string): string {
    if (++this.#depth > DEEPEST_NESTING) {
      fail("REGEX_TOO_COMPLEX", `a regular expression may nest at most ${DEEPEST_NESTING} groups and classes`);
    }
    const source = translate();
    this.#depth--;
    return source;
  }

  #skipComments(): void {
    if (this.#flags.includes("x")) this.#take(/(?:[\t-\r ]|#.*)*/y);
  }

  /** Moves past a token if it comes next. */
  #take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.#at;
    const match = token.exec(this.#text) ?? undefined;
    if (match) this.#at = token.lastIndex;
    return match;
  }

  #invalid(reason: string): never {
    return fail("INVALID_PARAMETER_VALUE.PATTERN", `${excerptOf(this.#pattern)} is no regular expression: ${reason}`);
  }

  #refuse(feature: string): never {
    return fail(
      "UNSUPPORTED_FEATURE",
      `regular expressions cannot use ${feature}, as ${excerptOf(this.#pattern)} does`,
    );
  }
}

/** For the escapes that are neither characters nor classes. */
function assertionFor(letter: string): string {
  if (letter === "Z") return `(?=(?:\\r\\n|[${LINE_ENDS}])?$)${NOT_INSIDE_CRLF}`;
  if (letter === "R") return `\\r\\n|[${CLASSES.v}]`;
  return letter === "A" ? "^" : letter === "z" ? "$" : `\\${letter}`;
}

function hex(digits: string): number {
  return Number.parseInt(digits, 16);
}

/** A character, written so that it means itself both inside and outside a class. */
function spelled(code: number): string {
  return code < 128 && /\w/.test(String.fromCharCode(code)) ? String.fromCharCode(code) : `\\u{${code.toString(16)}}`;
}

function isProperty(name: string): boolean {
  try {
    return /^[\w=]+$/.test(name) && new RegExp(`\\p{${name}}`, "u").unicode;
  } catch {
    return false;
  }
}
