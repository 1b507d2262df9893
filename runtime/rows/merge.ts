/** Merges two sorted stretches that meet at `middle`. The spare arrays have room for the first. */
export function merge(
  values: Float64Array,
  tags: Int32Array,
  from: number,
  middle: number,
  to: number,
  leftValues: Float64Array,
  leftTags: Int32Array,
): void {
  if (values[middle - 1] <= values[middle]) return;
  leftValues.set(values.subarray(from, middle));
  leftTags.set(tags.subarray(from, middle));
  for (let at = from, left = 0, right = middle; at < right; at++) {
    if (right < to && values[right] < leftValues[left]) {
      values[at] = values[right];
      tags[at] = tags[right++];
    } else {
      values[at] = leftValues[left];
      tags[at] = leftTags[left++];
    }
  }
}
