import { CompressionType, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import lz4 from "lz4js";
import { VOID } from "../../../compiler/ir/types.ts";
import type { Source } from "../../input/source.ts";
import { damaged, loadZstd } from "../binary.ts";
import { decodeColumn, decodingOf, EXACT_VALUES } from "./decode.ts";

export async function openArrow(bytes: Uint8Array, label: string): Promise<Source> {
  const zstd = await loadZstd();
  setCompressionCodec(CompressionType.LZ4_FRAME, { encode: lz4.compress, decode: (data) => lz4.decompress(data) });
  setCompressionCodec(CompressionType.ZSTD, { encode: zstd.compress, decode: (data) => zstd.decompress(data) });
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw damaged(error, label, "Arrow");
    }
  };
  const table = guarded(() => tableFromIPC(bytes, EXACT_VALUES));
  return {
    label,
    columns: table.schema.fields.map(({ name, type }) => ({ name, type: decodingOf(type)?.type ?? VOID })),
    read: async (requests) => ({
      length: table.numRows,
      columns: requests.map(({ index }) => guarded(() => decodeColumn(table, index, label))),
      placeOf: (row) => `${label}, row ${row + 1}`,
    }),
  };
}
