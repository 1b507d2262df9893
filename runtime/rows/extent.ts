/** The least and the greatest of some numbers, none of them NaN. Both are 0 if there are none. */
export function extentOf(values: ArrayLike<number>): [least: number, greatest: number] {
  let least = values.length > 0 ? values[0] : 0;
  let greatest = least;
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}
