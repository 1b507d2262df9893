/** Called for each time that has more digits than can be kept. */
export type OnCut = () => void;

/** Warns at the first call only. */
export function cutWarning(place: string, column: string, warn: (message: string) => void): OnCut {
  let hasWarned = false;
  return () => {
    if (hasWarned) return;
    hasWarned = true;
    warn(`${place}, column \`${column}\`: times are cut to the microsecond (the millisecond outside 1692 to 2247).`);
  };
}
