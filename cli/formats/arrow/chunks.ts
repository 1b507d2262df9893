import { Type as Arrow, type Batch, type Column } from "@uwdata/flechette";

/** Whether the buffers of a piece of a column hold all that its length and its offsets refer to. */
export function isWhole(chunk: Batch<unknown>): boolean {
  const { length, nullCount, validity, values, offsets, children = [], type } = chunk;
  if (!children.every(isWhole) || (nullCount !== 0 && validity && 8 * validity.length < length)) return false;
  if (offsets) return length === 0 || hasSoundOffsets(chunk);
  switch (type.typeId) {
    case Arrow.Struct:
      return children.every((child) => child.length >= length);
    case Arrow.FixedSizeList:
      return type.stride >= 0 && children[0].length >= length * type.stride;
    case Arrow.RunEndEncoded:
      return length === 0 || Number(children[0].at(children[0].length - 1)) >= length;
    case Arrow.Dictionary:
      return values.length >= length && hasSoundKeys(chunk);
    case Arrow.Bool:
      return 8 * values.length >= length;
    case Arrow.Utf8View:
      return values.length >= 16 * length;
    default:
      return !values || values.length >= length;
  }
}

function hasSoundOffsets({ length, offsets, sizes, values, children }: Batch<unknown>): boolean {
  const limit = (values ?? children[0]).length;
  for (let i = 0; i < length; i++) {
    const start = Number(offsets[i]);
    const end = sizes ? start + Number(sizes[i]) : Number(offsets[i + 1]);
    if (!(start >= 0 && start <= end && end <= limit)) return false;
  }
  return true;
}

function hasSoundKeys(chunk: Batch<unknown>): boolean {
  const { length, nullCount, values, dictionary } = chunk as Batch<unknown> & { dictionary: Column<unknown> };
  for (let i = 0; i < length; i++) {
    if (!(values[i] >= 0 && values[i] < dictionary.length) && (!nullCount || chunk.isValid(i))) return false;
  }
  return dictionary.data.every(isWhole);
}
