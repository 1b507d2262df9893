import type { Readable, Writable } from "node:stream";

interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** The parts of `process` that commands talk through. */
export interface Terminal {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: Screen & Writable;
  readonly stderr: Screen;
  readonly env: Readonly<Record<string, string | undefined>>;
}

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Spells out the characters that would move the cursor, restyle the screen or reverse the text after them. */
export function harmless(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu,
    (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33 };

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(screen: Pick<Screen, "isTTY">, { env }: Terminal): Paint {
  const hasColour = screen.isTTY && !env.NO_COLOR && env.TERM !== "dumb";
  return (style, text) => (hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Writes to stderr, over any progress line. */
export function report(terminal: Terminal, level: "error" | "warning", message: string): void {
  const label = painter(terminal.stderr, terminal)(level === "error" ? "red" : "yellow", `${level}:`);
  showStatus(terminal, "");
  terminal.stderr.write(`${label} ${message.split("\n").map(harmless).join("\n")}\n`);
}

const screensWithStatus = new WeakSet<Screen>();

/** Replaces the progress line, on a terminal only. The empty string removes it. */
export function showStatus({ stderr, env }: Terminal, text: string): void {
  if (!stderr.isTTY || env.TERM === "dumb") return;
  if (text) screensWithStatus.add(stderr);
  else if (!screensWithStatus.delete(stderr)) return;
  stderr.write(`\r${harmless(text).slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
}

const QUIET_MILLIS = 1000;
const REFRESH_MILLIS = 100;

/** Shows how work is going, once it has taken long enough to wonder. Within one step it updates now and then. */
export function progressReporter(terminal: Terminal): (status: string) => void {
  const start = Date.now();
  let [shownAt, shownStep] = [0, ""];
  return (status) => {
    const [now, step] = [Date.now(), status.split(" ", 1)[0]];
    if (now - start < QUIET_MILLIS || (step === shownStep && now - shownAt < REFRESH_MILLIS)) return;
    [shownAt, shownStep] = [now, step];
    showStatus(terminal, status);
  };
}
