import { CompressionType, setCompressionCodec } from "@uwdata/flechette";
import lz4 from "lz4js";
import { VOID } from "../../../compiler/ir/types.ts";
import { cutWarning } from "../../input/precision.ts";
import type { ReadOptions, Source } from "../../input/source.ts";
import { damaged, loadZstd } from "../binary.ts";
import { decodeColumn, decodingOf, openTable } from "./decode.ts";
import { verifyLz4Frame } from "./verify.ts";

export async function openArrow(bytes: Uint8Array, label: string, { warn }: ReadOptions): Promise<Source> {
  const zstd = await loadZstd();
  setCompressionCodec(CompressionType.LZ4_FRAME, { encode: lz4.compress, decode: sized(decompressLz4) });
  setCompressionCodec(CompressionType.ZSTD, {
    encode: zstd.compress,
    decode: sized((data, size) => zstd.decompress(data, { defaultHeapSize: size })),
  });
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw damaged(error, label, "Arrow");
    }
  };
  const table = guarded(() => openTable(bytes));
  return {
    label,
    columns: table.schema.fields.map(({ name, type }) => ({ name, type: decodingOf(type)?.type ?? VOID })),
    read: async (requests) => ({
      length: table.numRows,
      columns: requests.map(({ index }) => {
        const onCut = cutWarning(label, table.schema.fields[index].name, warn);
        return guarded(() => decodeColumn(table, index, label, onCut));
      }),
      placeOf: (row) => `${label}, row ${row + 1}`,
    }),
  };
}

type Decompress = (data: Uint8Array, size: number) => Uint8Array;

function sized(decompress: Decompress): Decompress {
  return (data, size) => {
    const bytes = decompress(data, size);
    if (bytes.length !== size) throw new Error("a compressed buffer is not of the size it claims");
    return bytes;
  };
}

function decompressLz4(frame: Uint8Array, size: number): Uint8Array {
  verifyLz4Frame(frame);
  return lz4.decompress(frame, size);
}
