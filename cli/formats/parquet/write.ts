import type { ColumnChunk, RowGroup, SchemaElement, SchemaTree } from "hyparquet";
import { getSchemaPath } from "hyparquet/src/schema.js";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeColumn } from "hyparquet-writer/src/column.js";
import { encodeNestedValues } from "hyparquet-writer/src/dremel.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { Vector } from "../../../runtime/vector.ts";
import type { Result } from "../../table.ts";
import { pieces, valueAt } from "../../vectors.ts";
import { loadZstd } from "../binary.ts";
import { type Encoding, encodeNested, encodingOf } from "./encoding.ts";
import { type Compress, writeFlatColumn } from "./flat.ts";

const ROWS_PER_GROUP = 1 << 17;
const MAGIC = Buffer.from("PAR1");
const ZSTD_LEVEL = -1;

export async function* writeParquet({ fields, batches }: Result): AsyncGenerator<Uint8Array> {
  const zstd = await loadZstd();
  const compress: Compress = (bytes) => zstd.compress(bytes, ZSTD_LEVEL);
  const encodings = fields.map(({ name, type }) => encodingOf(name, type));
  const schema = [{ name: "root", num_children: fields.length }, ...encodings.flatMap(({ elements }) => elements)];
  const groups: RowGroup[] = [];
  const writer = new ByteWriter();
  const drain = () => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  writer.appendBytes(MAGIC);
  for await (const batch of batches) {
    for (const piece of pieces(batch, ROWS_PER_GROUP)) {
      const columns = encodings.flatMap((encoding, i) =>
        (encoding.elements.length === 1 ? writeFlatColumn : writeNestedColumn)(
          writer,
          piece.columns[i],
          encoding,
          compress,
        ),
      );
      const size = columns.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n);
      groups.push({ columns, num_rows: BigInt(piece.length), total_byte_size: size });
      yield drain();
    }
  }
  const rowCount = groups.reduce((sum, group) => sum + group.num_rows, 0n);
  writeMetadata(writer, {
    version: 2,
    created_by: "oversql",
    schema,
    num_rows: rowCount,
    row_groups: groups,
    metadata_length: 0,
  });
  writer.appendBytes(MAGIC);
  yield drain();
}

function writeNestedColumn(writer: ByteWriter, vector: Vector, encoding: Encoding, compress: Compress): ColumnChunk[] {
  const rows = Array.from(vector.values, (_, row) => encodeNested(valueAt(vector, row), encoding));
  const bare = encoding.elements.map(
    (element): SchemaElement =>
      element.type ? { ...element, converted_type: undefined, logical_type: undefined } : element,
  );
  return leafPaths(getSchemaPath([{ name: "root", num_children: 1 }, ...bare], [bare[0].name])).map((path) => {
    const schemaPath = path.map(({ element }) => element);
    const column = {
      columnName: bare[0].name,
      element: schemaPath[schemaPath.length - 1],
      schemaPath,
      codec: "ZSTD" as const,
      compressors: { ZSTD: compress },
      stats: false,
      pageSize: 1 << 20,
      columnIndex: false,
      offsetIndex: false,
    };
    return writeColumn({ writer, column, pageData: encodeNestedValues(path, rows) }).chunk;
  });
}

function leafPaths(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path[path.length - 1];
  return children.length === 0 ? [path] : children.flatMap((child) => leafPaths([...path, child]));
}
