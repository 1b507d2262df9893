import type { DataReader, DecodedArray, PageHeader } from "hyparquet";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import type { ColumnDecoder } from "hyparquet/src/types.js";
import type { Value } from "../../../runtime/vector.ts";
import { int64Reader, type VectorBuilder } from "../../vectors.ts";
import { type Decoding, decodeValue } from "../binary.ts";

/** One row group's part of a column that is not nested. */
export interface Chunk {
  readonly bytes: ArrayBuffer;
  readonly firstRow: number;
  readonly length: number;
  readonly decoder: ColumnDecoder;
}

/** Walks the pages itself, where hyparquet would convert every row: here each entry of a dictionary is converted once. */
export function readChunk(
  { bytes, firstRow, length, decoder }: Chunk,
  decoding: Decoding,
  builder: VectorBuilder,
): void {
  const reader = { view: new DataView(bytes), offset: 0 };
  let entries: Value[] = [];
  let fill = builder.indexed(entries);
  for (let row = firstRow; row < firstRow + length; ) {
    const header = parquetHeader(reader);
    checkHeader(header, firstRow + length - row);
    if (header.type === "DICTIONARY_PAGE") {
      const raw = readPage(reader, header, decoder, undefined, undefined, 0).data as DecodedArray;
      const entryAt = valueReader(raw, decoding);
      entries = Array.from({ length: raw.length }, (_, index) => entryAt(index));
      fill = builder.indexed(entries);
      continue;
    }
    const { count, isIndexed, definitionLevels, dataPage } = readValues(reader, header, decoder);
    const indexes = dataPage as number[];
    if (isIndexed && !allBelow(indexes, entries.length)) throw new Error("an index is outside its dictionary");
    if (isIndexed && indexes.length === count) fill(row, indexes);
    else {
      const valueAt = isIndexed ? (at: number) => entries[indexes[at]] : valueReader(dataPage, decoding);
      const levels = dataPage.length < count ? definitionLevels : undefined;
      for (let i = 0, at = 0; i < count; i++) builder.set(row + i, levels?.[i] === 0 ? null : valueAt(at++));
    }
    row += count;
  }
}

/** hyparquet trusts these sizes, and loops for ever on one that is missing. */
function checkHeader(header: PageHeader, rowsLeft: number): void {
  const v2 = header.data_page_header_v2;
  const count = (header.data_page_header ?? v2)?.num_values ?? 0;
  const sizes = [header.compressed_page_size, header.uncompressed_page_size, count, rowsLeft - count];
  if (v2) sizes.push(v2.num_nulls, v2.definition_levels_byte_length, v2.repetition_levels_byte_length);
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) throw new Error("a page has an impossible header");
}

function readValues(reader: DataReader, header: PageHeader, decoder: ColumnDecoder) {
  const bytes = new Uint8Array(reader.view.buffer, reader.offset, header.compressed_page_size);
  reader.offset += bytes.length;
  const { data_page_header: v1, data_page_header_v2: v2, uncompressed_page_size: size } = header;
  const page = v1 ?? v2;
  if (!page) throw new Error(`unexpected ${header.type}`);
  const [count, isIndexed] = [page.num_values, page.encoding.endsWith("_DICTIONARY")];
  if (!v1) return { ...readDataPageV2(bytes, header, decoder), count, isIndexed };
  const body = decompressPage(bytes, size, decoder.codec, decoder.compressors);
  const dataPage = isIndexed && decoder.element.repetition_type === "OPTIONAL" && readDenseIndexes(body, count);
  return { ...(dataPage ? { dataPage, definitionLevels: [] } : readDataPage(body, v1, decoder)), count, isIndexed };
}

/** The commonest page: dictionary indexes, after levels that are one run of "not NULL". Undefined for any other. */
function readDenseIndexes(body: Uint8Array, count: number): Int32Array | undefined {
  const reader = { view: new DataView(body.buffer, body.byteOffset, body.length), offset: 4 };
  if (readVarInt(reader) !== 2 * count || body[reader.offset] !== 1) return undefined;
  reader.offset = 4 + reader.view.getUint32(0, true);
  const width = body[reader.offset++];
  const indexes = new Int32Array(count);
  if (width > 0) readRleBitPackedHybrid(reader, width, indexes, body.length - reader.offset);
  return indexes;
}

function allBelow(indexes: ArrayLike<number>, limit: number): boolean {
  for (let i = 0; i < indexes.length; i++) if (indexes[i] >= limit) return false;
  return true;
}

function valueReader(raw: DecodedArray, decoding: Decoding): (index: number) => Value {
  if (!(raw instanceof BigInt64Array)) return (index) => decodeValue(raw[index], decoding);
  const read = int64Reader(raw);
  return (index) => decoding.decode(read(index) as never);
}
