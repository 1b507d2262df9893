import type { ColumnChunk, PageHeader, ParquetType, SchemaElement } from "hyparquet";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writePlain } from "hyparquet-writer/src/plain.js";
import type { Exact, Values, Vector } from "../../../runtime/vector.ts";
import { int64Writer } from "../../vectors.ts";
import type { Encoding } from "./encoding.ts";

export type Compress = (bytes: Uint8Array) => Uint8Array;

const NO_BYTES = new Uint8Array(0);
const NUMBER_ARRAYS = { INT32: Int32Array, FLOAT: Float32Array, DOUBLE: Float64Array };

/**
 * Writes a column that is not nested as one page, straight from its typed array and dictionary.
 * hyparquet-writer's own path hashes every value, and makes a bigint of every 64-bit one.
 */
export function writeFlatColumn(
  writer: ByteWriter,
  vector: Vector,
  encoding: Encoding,
  compress: Compress,
): ColumnChunk[] {
  const [element] = encoding.elements;
  const { length } = vector.values;
  const start = writer.offset;
  let saved = 0;
  const writePage = (header: Partial<PageHeader>, levels: Uint8Array, body: Uint8Array) => {
    const packed = compress(body);
    saved += body.length - packed.length;
    const sizes = {
      uncompressed_page_size: levels.length + body.length,
      compressed_page_size: levels.length + packed.length,
    };
    writePageHeader(writer, { type: "DATA_PAGE_V2", ...sizes, ...header });
    writer.appendBytes(levels);
    writer.appendBytes(packed);
  };

  const present = withoutNulls(vector);
  const coded = vector.dictionary && present.length > 0 ? recode(present as Int32Array, vector.dictionary) : undefined;
  if (coded) {
    const dictionary_page_header = { num_values: coded.entries.length, encoding: "PLAIN" } as const;
    writePage({ type: "DICTIONARY_PAGE", dictionary_page_header }, NO_BYTES, plain(coded.entries, element, encoding));
  }
  const dataStart = writer.offset;
  const levels = definitionLevels(present.length < length ? vector.valid : undefined, length);
  const data_page_header_v2 = {
    num_values: length,
    num_rows: length,
    num_nulls: length - present.length,
    encoding: coded ? "RLE_DICTIONARY" : "PLAIN",
    definition_levels_byte_length: levels.length,
    repetition_levels_byte_length: 0,
    is_compressed: true,
  } as const;
  writePage({ data_page_header_v2 }, levels, coded ? coded.indexes : plain(present, element, encoding));

  const size = writer.offset - start;
  return [
    {
      file_offset: BigInt(start),
      meta_data: {
        type: element.type as ParquetType,
        encodings: coded ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
        path_in_schema: [element.name],
        codec: "ZSTD",
        num_values: BigInt(length),
        total_compressed_size: BigInt(size),
        total_uncompressed_size: BigInt(size + saved),
        data_page_offset: BigInt(dataStart),
        dictionary_page_offset: coded && BigInt(start),
      },
    },
  ];
}

function withoutNulls({ values, valid }: Vector): Values {
  if (!valid?.includes(0)) return values;
  const kept = values.slice();
  let count = 0;
  for (let row = 0; row < valid.length; row++) if (valid[row]) kept[count++] = values[row];
  return kept.slice(0, count);
}

function definitionLevels(valid: Uint8Array | undefined, length: number): Uint8Array {
  const levels = new ByteWriter();
  if (valid) writeRleBitPackedHybrid(levels, valid, 1);
  else {
    // One run of ones.
    levels.appendVarInt(length << 1);
    levels.appendUint8(1);
  }
  return levels.getBytes();
}

/** Keeps the entries that this row group uses. Indexes take whole bytes, which a typed array packs and zstd shrinks. */
function recode(codes: Int32Array, dictionary: readonly unknown[]): { entries: unknown[]; indexes: Uint8Array } {
  const entries: unknown[] = [];
  const renumbered = new Int32Array(dictionary.length);
  for (let i = 0; i < codes.length; i++) renumbered[codes[i]] ||= entries.push(dictionary[codes[i]]);
  const width = entries.length <= 1 << 8 ? 1 : entries.length <= 1 << 16 ? 2 : 3;
  const octets = Math.ceil(codes.length / 8);
  const packed = new Uint8Array(8 * octets * width);
  for (let i = 0, at = 0; i < codes.length; i++) {
    for (let byte = 0; byte < width; byte++) packed[at++] = (renumbered[codes[i]] - 1) >> (8 * byte);
  }
  const page = new ByteWriter();
  page.appendUint8(8 * width);
  page.appendVarInt((octets << 1) | 1);
  page.appendBytes(packed);
  return { entries, indexes: page.getBytes() };
}

function plain(values: Values, { type, type_length }: SchemaElement, { encode }: Encoding): Uint8Array {
  if (type === "INT64") {
    const longs = new BigInt64Array(values.length);
    const write = int64Writer(longs);
    for (let i = 0; i < values.length; i++) write(i, (encode ? encode(values[i] as never) : values[i]) as Exact);
    return new Uint8Array(longs.buffer);
  }
  const physical = encode ? Array.from(values, (value) => encode(value as never)) : values;
  if (type === "INT32" || type === "FLOAT" || type === "DOUBLE") {
    return new Uint8Array(new NUMBER_ARRAYS[type](physical as number[]).buffer);
  }
  const page = new ByteWriter();
  if (type !== "BYTE_ARRAY") writePlain(page, physical, type as ParquetType, type_length);
  else {
    for (const text of physical) {
      const bytes = Buffer.from(text as string);
      page.appendUint32(bytes.length);
      page.appendBytes(bytes);
    }
  }
  return page.getBytes();
}
