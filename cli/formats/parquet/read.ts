import { brotliDecompressSync, gunzipSync } from "node:zlib";
import type { AsyncBuffer, Compressors, FileMetaData, SchemaTree } from "hyparquet";
import { parquetMetadataAsync, parquetSchema } from "hyparquet/src/metadata.js";
import type { ColumnDecoder } from "hyparquet/src/types.js";
import { VOID } from "../../../compiler/ir/types.ts";
import { cutWarning } from "../../input/precision.ts";
import type { ReadOptions, Source, TypedVector } from "../../input/source.ts";
import { buildVector, VectorBuilder } from "../../vectors.ts";
import { type Decoding, damaged, decodeValue, loadZstd, unsupportedColumn } from "../binary.ts";
import { readChunk } from "./pages.ts";
import { decodingOf } from "./schema.ts";

interface ParquetFile {
  readonly file: AsyncBuffer;
  readonly metadata: FileMetaData;
  readonly compressors: Compressors;
}

export async function openParquet(file: AsyncBuffer, label: string, { progress, warn }: ReadOptions): Promise<Source> {
  const refuse = (error: unknown) => Promise.reject(damaged(error, label, "Parquet"));
  const { metadata, root } = await readFooter(file).catch(refuse);
  const decodings = root.children.map((node) => decodingOf(node, cutWarning(label, node.element.name, warn)));
  return {
    label,
    columns: root.children.map(({ element }, i) => ({ name: element.name, type: decodings[i]?.type ?? VOID })),
    async read(requests) {
      const parquet = { file, metadata, compressors: await compressorsFor(metadata) };
      const columns: TypedVector[] = [];
      for (const { index } of requests) {
        const [node, decoding] = [root.children[index], decodings[index]];
        if (!decoding) throw unsupportedColumn(label, node.element.name);
        progress(`Reading ${label}: column ${columns.length + 1} of ${requests.length}`);
        const reading =
          node.children.length > 0 ? readNested(parquet, node, decoding) : readFlat(parquet, [root, node], decoding);
        columns.push({ type: decoding.type, vector: await reading.catch(refuse) });
      }
      return { length: Number(metadata.num_rows), columns, placeOf: (row) => `${label}, row ${row + 1}` };
    },
  };
}

async function readFooter(file: AsyncBuffer) {
  const metadata = await parquetMetadataAsync(file);
  if (metadata.schema.some(({ name }) => typeof name !== "string")) throw new Error("a column has no name");
  return { metadata, root: parquetSchema(metadata) };
}

/** Loads only the codecs that the file uses, and the fastest of each. */
async function compressorsFor({ row_groups }: FileMetaData): Promise<Compressors> {
  const codecs = new Set(row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data?.codec)));
  const needsLibrary = codecs.has("SNAPPY") || codecs.has("LZ4") || codecs.has("LZ4_RAW");
  const zstd = codecs.has("ZSTD") ? await loadZstd() : undefined;
  return {
    ...(needsLibrary && (await import("hyparquet-compressors")).compressors),
    ...(zstd && { ZSTD: (bytes, size) => zstd.decompress(bytes, { defaultHeapSize: size }) }),
    GZIP: (bytes) => gunzipSync(bytes),
    BROTLI: (bytes) => brotliDecompressSync(bytes),
  };
}

async function readFlat({ file, metadata, compressors }: ParquetFile, schemaPath: SchemaTree[], decoding: Decoding) {
  const { element } = schemaPath[1];
  const builder = new VectorBuilder(decoding.type, Number(metadata.num_rows));
  let firstRow = 0;
  for (const group of metadata.row_groups) {
    const chunk = group.columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === element.name)?.meta_data;
    if (!chunk) throw new Error(`a row group lacks the column ${element.name}`);
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const bytes = await file.slice(start, start + Number(chunk.total_compressed_size));
    const decoder = { type: chunk.type, codec: chunk.codec, element, schemaPath, compressors } as ColumnDecoder;
    const length = Number(group.num_rows);
    readChunk({ bytes, firstRow, length, decoder }, decoding, builder);
    firstRow += length;
  }
  if (firstRow !== Number(metadata.num_rows)) throw new Error("the row groups do not add up to the row count");
  return builder.finish();
}

async function readNested({ file, metadata, compressors }: ParquetFile, node: SchemaTree, decoding: Decoding) {
  const { parquetRead } = await import("hyparquet");
  // With no annotations on the leaves, hyparquet gives physical values.
  const schema = metadata.schema.map((element) =>
    element.type ? { ...element, converted_type: undefined, logical_type: undefined } : element,
  );
  let rows: unknown[][] = [];
  await parquetRead({
    file,
    metadata: { ...metadata, schema },
    columns: [node.element.name],
    compressors,
    utf8: false,
    parsers: { timestampFromNanoseconds: (nanos) => ({ nanos }) },
    onComplete: (all: unknown[][]) => {
      rows = all;
    },
  });
  return buildVector(decoding.type, rows.length, (row) => decodeValue(rows[row][0], decoding));
}
