import { fail } from "../errors.ts";
import { excerptOf } from "../numbers/parse.ts";
import { concatenate, countCharacters, skipCharacters } from "./strings.ts";

// Each RegExp here comes from `translateRegex`, so it is global and matches whole code points.

function search(text: string, regex: RegExp, from: number): RegExpExecArray | null {
  regex.lastIndex = from;
  try {
    return regex.exec(text);
  } catch (error) {
    return fail("REGEX_TOO_COMPLEX", `the engine gave up on a regular expression: ${excerptOf(String(error))}`);
  }
}

export function regexTest(text: string, regex: RegExp): boolean {
  return search(text, regex, 0) !== null;
}

export function regexExtract(text: string, regex: RegExp, group: number): string {
  const match = search(text, regex, 0);
  if (!match) return "";
  if (group < 0 || group >= match.length) {
    fail("INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX", `the group must be from 0 to ${match.length - 1}, not ${group}`);
  }
  return match[group] ?? "";
}

export function regexReplace(text: string, regex: RegExp, replacement: string, position: number): string {
  if (position > 1 && position > countCharacters(text)) return text;
  const start = skipCharacters(text, 0, position - 1);
  const rest = text.slice(start);
  const isPlain = !/[$\\]/.test(replacement);
  let result = text.slice(0, start);
  let done = 0;
  for (let match = search(rest, regex, 0); match; ) {
    result = concatenate(result + rest.slice(done, match.index), isPlain ? replacement : expand(replacement, match));
    done = match.index + match[0].length;
    if (match[0] !== "") match = search(rest, regex, done);
    else match = done < rest.length ? search(rest, regex, skipCharacters(rest, done, 1)) : null;
  }
  return concatenate(result, rest.slice(done));
}

/** Fills in Java's `$1` and `${name}`. A backslash makes the next character plain. */
function expand(replacement: string, match: RegExpExecArray): string {
  let result = "";
  for (const [token, escaped, digits, name] of replacement.matchAll(/[^$\\]+|\\(.)|\$(\d+)|\$\{(\w+)\}|./gs)) {
    if (digits !== undefined && Number(digits[0]) < match.length) {
      // Digits belong to the number for as long as there is such a group.
      let used = 1;
      while (used < digits.length && Number(digits.slice(0, used + 1)) < match.length) used++;
      result = concatenate(result, (match[Number(digits.slice(0, used))] ?? "") + digits.slice(used));
    } else if (name !== undefined && match.groups && name in match.groups) {
      result = concatenate(result, match.groups[name] ?? "");
    } else if (escaped !== undefined || !"$\\".includes(token[0])) {
      result = concatenate(result, escaped ?? token);
    } else {
      fail("INVALID_REGEXP_REPLACE", `${excerptOf(token)} in the replacement ${excerptOf(replacement)} names no group`);
    }
  }
  return result;
}
