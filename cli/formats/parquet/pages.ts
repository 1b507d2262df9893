import type { DataReader, DecodedArray, PageHeader } from "hyparquet";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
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
    if (header.type === "DICTIONARY_PAGE") {
      const raw = readPage(reader, header, decoder, undefined, undefined, 0).data as DecodedArray;
      const entryAt = valueReader(raw, decoding);
      entries = Array.from({ length: raw.length }, (_, index) => entryAt(index));
      fill = builder.indexed(entries);
      continue;
    }
    const { count, isIndexed, definitionLevels, dataPage } = readValues(reader, header, decoder);
    const indexes = dataPage as number[];
    if (isIndexed && indexes.some((index) => index >= entries.length)) throw new Error("bad dictionary index");
    if (isIndexed && indexes.length === count) fill(row, indexes);
    else {
      const valueAt = isIndexed ? (at: number) => entries[indexes[at]] : valueReader(dataPage, decoding);
      const levels = dataPage.length < count ? definitionLevels : undefined;
      for (let i = 0, at = 0; i < count; i++) builder.set(row + i, levels?.[i] === 0 ? null : valueAt(at++));
    }
    row += count;
  }
}

function readValues(reader: DataReader, header: PageHeader, decoder: ColumnDecoder) {
  const bytes = new Uint8Array(reader.view.buffer, reader.offset, header.compressed_page_size);
  reader.offset += bytes.length;
  const { data_page_header: v1, data_page_header_v2: v2, uncompressed_page_size: size } = header;
  const page = v1 ?? v2;
  if (!page) throw new Error(`unexpected ${header.type}`);
  const values = v1
    ? readDataPage(decompressPage(bytes, size, decoder.codec, decoder.compressors), v1, decoder)
    : readDataPageV2(bytes, header, decoder);
  return { ...values, count: page.num_values, isIndexed: page.encoding.endsWith("_DICTIONARY") };
}

function valueReader(raw: DecodedArray, decoding: Decoding): (index: number) => Value {
  if (!(raw instanceof BigInt64Array)) return (index) => decodeValue(raw[index], decoding);
  const read = int64Reader(raw);
  return (index) => decoding.decode(read(index) as never);
}
