import { fail } from "../errors.ts";
import { excerptOf } from "../numbers/parse.ts";

// A parsed LIKE pattern is a list of code points and these two wildcards.
export const ANY_ONE = -1;
export const ANY_RUN = -2;

export function parseLike(pattern: string, mark: string): number[] {
  const parsed: number[] = [];
  let escaped = false;
  for (const character of pattern) {
    const code = character.codePointAt(0) as number;
    if (escaped) {
      if (character !== "_" && character !== "%" && character !== mark) {
        const reason = `in the pattern ${excerptOf(pattern)}, ${mark} may only come before _, % or itself`;
        fail("INVALID_FORMAT.ESC_IN_THE_MIDDLE", reason);
      }
      parsed.push(code);
      escaped = false;
    } else if (character === mark) escaped = true;
    else parsed.push(character === "_" ? ANY_ONE : character === "%" ? ANY_RUN : code);
  }
  if (escaped) fail("INVALID_FORMAT.ESC_AT_THE_END", `the pattern ${excerptOf(pattern)} ends in its escape character`);
  return parsed;
}

/** Only the latest `%` is ever tried again, so the time is at most the product of the two lengths. */
export function matchesLike(text: string, pattern: readonly number[]): boolean {
  let at = 0;
  let step = 0;
  let retryStep = -1;
  let retryAt = 0;
  while (at < text.length) {
    const code = text.codePointAt(at) as number;
    const wanted = step < pattern.length ? pattern[step] : NaN;
    if (wanted === ANY_RUN) {
      retryStep = ++step;
      retryAt = at;
    } else if (wanted === code || wanted === ANY_ONE) {
      at += code > 0xffff ? 2 : 1;
      step++;
    } else if (retryStep < 0) {
      return false;
    } else {
      retryAt += (text.codePointAt(retryAt) as number) > 0xffff ? 2 : 1;
      at = retryAt;
      step = retryStep;
    }
  }
  while (step < pattern.length && pattern[step] === ANY_RUN) step++;
  return step === pattern.length;
}
