import { FlatTable, viewOf } from "./flatbuffers.ts";

// flechette trusts every length and offset in a file, and would loop or allocate for as long as a damaged one says.
// This walks the same FlatBuffers first. The numbers of the slots are those of Arrow's Message.fbs, Schema.fbs and File.fbs.

const SCHEMA = 1;
const DICTIONARY_BATCH = 2;
const RECORD_BATCH = 3;
const DECIMAL = 7;
const UNION = 14;
const MAX_SCALE = 127;
const MAX_DEPTH = 64;
/** Above what LZ4 or zstd can do. */
const MAX_EXPANSION = 1 << 16;

/** Throws unless every part of an IPC file or stream lies within it. Gives the number of rows that it claims. */
export function verifyIpc(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let rows = 0;
  if (Buffer.from(bytes.subarray(0, 6)).toString("latin1") !== "ARROW1") {
    for (let at = 0; at < bytes.length; ) {
      const message = verifyMessage(bytes, at);
      rows += message.rows;
      at = message.end;
    }
    return rows;
  }
  const end = bytes.length - 10;
  const size = view.getUint32(end, true);
  const footer = FlatTable.root(part(bytes, end - size, size));
  verifySchema(footer.table(1));
  verifyMetadata(footer, 4);
  for (const at of [...footer.structs(2, 24), ...footer.structs(3, 24)]) {
    rows += verifyMessage(bytes, footer.sizeAt(at)).rows;
  }
  return rows;
}

function verifyMessage(bytes: Uint8Array, start: number): { end: number; rows: number } {
  const view = viewOf(bytes);
  const at = view.getInt32(start, true) === -1 ? start + 4 : start;
  const size = view.getUint32(at, true);
  if (size === 0) return { end: bytes.length, rows: 0 };
  const message = FlatTable.root(part(bytes, at + 4, size));
  const body = part(bytes, at + 4 + size, message.size(3));
  const [kind, header] = [message.byte(1), message.table(2)];
  verifyMetadata(message, 4);
  let rows = 0;
  if (kind === SCHEMA) verifySchema(header);
  else if (kind === RECORD_BATCH) rows = verifyBatch(header, body).rows;
  else if (kind === DICTIONARY_BATCH) {
    // A dictionary is decoded as soon as it is met, so its length cannot wait to be checked with the columns.
    const { longest, byteCount } = verifyBatch(header.table(1), body);
    if (longest > 8 * byteCount + 1) throw new Error("a dictionary is shorter than it claims");
  } else throw new Error("a message is of an unknown kind");
  return { end: at + 4 + size + body.length, rows };
}

function verifyBatch(batch: FlatTable, body: Uint8Array) {
  const longest = batch.structs(1, 16).reduce((most, at) => Math.max(most, batch.sizeAt(at)), 0);
  const buffers = batch.structs(2, 16).map((at) => part(body, batch.sizeAt(at), batch.sizeAt(at + 8)));
  if (batch.structs(4, 8).some((at) => batch.sizeAt(at) > buffers.length)) throw new Error("a buffer is missing");
  const byteCount = buffers.reduce((sum, buffer) => sum + (batch.has(3) ? expandedSize(buffer) : buffer.length), 0);
  return { rows: batch.size(0), longest, byteCount };
}

function expandedSize(buffer: Uint8Array): number {
  const size = buffer.length > 0 ? Number(viewOf(buffer).getBigInt64(0, true)) : 0;
  if (size < -1 || size > MAX_EXPANSION * buffer.length) throw new Error("a compressed buffer has an impossible size");
  return size === -1 ? buffer.length : size;
}

function verifySchema(schema: FlatTable): void {
  verifyMetadata(schema, 2);
  for (const field of schema.tables(1)) verifyField(field, 0);
}

function verifyField(field: FlatTable, depth: number): void {
  if (depth > MAX_DEPTH) throw new Error(`a type is nested more than ${MAX_DEPTH} deep`);
  if (field.byte(2) === DECIMAL && Math.abs(field.table(3).int(1)) > MAX_SCALE)
    throw new Error("a scale is impossible");
  if (field.byte(2) === UNION) field.table(3).structs(1, 4);
  verifyMetadata(field, 6);
  for (const child of field.tables(5)) verifyField(child, depth + 1);
}

function verifyMetadata(owner: FlatTable, slot: number): void {
  owner.tables(slot);
}

/** lz4js goes on copying past the end of a block that is not all there. */
export function verifyLz4Frame(frame: Uint8Array): void {
  const [hasBlockSums, hasContentSize] = [frame[4] & 0x10, frame[4] & 0x08];
  if (hasBlockSums) throw new Error("LZ4 with a checksum for each block is not supported");
  for (let at = hasContentSize ? 15 : 7, size = -1; size !== 0; at += 4 + size) {
    size = viewOf(frame).getUint32(at, true) & 0x7fffffff;
  }
}

function part(bytes: Uint8Array, start: number, size: number): Uint8Array {
  if (start < 0 || start + size > bytes.length) throw new Error("a part of it lies beyond its end");
  return bytes.subarray(start, start + size);
}
