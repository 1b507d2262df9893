import type { TableField } from "../../compiler/ir/relation.ts";
import { STRING } from "../../compiler/ir/types.ts";
import { DataError } from "../errors.ts";
import type { Binding } from "../query/bind.ts";
import { fieldText, named, quoteName, typeText } from "../query/job.ts";
import type { Relation } from "./protocol.ts";
import type { Session } from "./session.ts";
import { project } from "./shipping.ts";

/** `s3a://bucket/key` or `dbfs:/path`, perhaps after a format, as in `delta:s3a://bucket/key`. */
const URI = /^(?:(?<format>[a-z]+):)?(?<uri>[a-z][a-z\d+.-]+:\/.*)$/is;
const TABLE_PREFIX = "table:";
const EXTENSION = /\.(csv|tsv|json|ndjson|jsonl|orc|avro)(?:\.\w+)?\/?$/i;

// Left to itself, Spark turns a malformed row into NULLs, and escapes quotes with a backslash.
const CSV = { header: "true", escape: '"', mode: "FAILFAST" };
const JSON_LINES = { format: "json", options: { mode: "FAILFAST" } };
const TEXT_FORMATS = new Map<string, { format: string; options: Record<string, string> }>([
  ["csv", { format: "csv", options: CSV }],
  ["tsv", { format: "csv", options: { ...CSV, sep: "\t" } }],
  ["json", JSON_LINES],
  ["ndjson", JSON_LINES],
  ["jsonl", JSON_LINES],
]);

/** A table that the cluster reads. */
export interface ClusterTable {
  readonly name: string;
  readonly fields: readonly TableField[];
  /** What its name has to stand for. Absent if the cluster knows it by that name, just as it is. */
  readonly view: Relation | undefined;
}

export function isOnCluster({ path, hasRows }: Binding): boolean {
  return path === undefined ? !hasRows : path.startsWith(TABLE_PREFIX) || URI.test(path);
}

/** Asks the cluster for a table's columns, and casts those that are declared. */
export async function locate(session: Session, binding: Binding): Promise<ClusterTable> {
  const { name, path, declared, isCreated } = binding;
  const [source, found] = await open(session, binding);
  if (declared.length === 0) return { name, fields: found, view: path === undefined ? undefined : source };

  const missing = declared.find((field) => !named(found, field.name));
  if (missing) {
    throw new DataError(
      "COLUMN_NOT_FOUND",
      `On the cluster, ${name} has no column \`${missing.name}\`, which is declared.`,
      `its columns are ${found.map((field) => quoteName(field.name)).join(", ")}`,
    );
  }
  const fields = isCreated ? declared : found.map((field) => named(declared, field.name) ?? field);
  const view = project(source, fields, (field) =>
    declared.includes(field) ? `CAST(${quoteName(field.name)} AS ${typeText(field.type)})` : quoteName(field.name),
  );
  return { name, fields, view };
}

async function open(session: Session, binding: Binding): Promise<[Relation, TableField[]]> {
  const { name, path, declared, isCreated } = binding;
  const described = async (source: Relation): Promise<[Relation, TableField[]]> => [
    source,
    await session.fieldsOf(source),
  ];
  if (path === undefined || path.startsWith(TABLE_PREFIX)) {
    const identifier = path?.slice(TABLE_PREFIX.length) ?? name.split(".").map(quoteName).join(".");
    return described({ read: { namedTable: { identifier } } });
  }

  const { uri, format = EXTENSION.exec(uri)?.[1] ?? "parquet" } = URI.exec(path)?.groups ?? {};
  const text = TEXT_FORMATS.get(format.toLowerCase());
  if (!text) return described({ read: { dataSource: { format, options: {}, paths: [uri] } } });

  const options = { ...text.options, inferSchema: String(!isCreated) };
  const found = await session.fieldsOf({ read: { dataSource: { ...text, options, paths: [uri] } } });
  // A stated schema saves a second pass of inference. Declared columns are cast from their text, so 01234 stays whole.
  const fields = found.map((field) => {
    const isText = named(declared, field.name) && field.type.kind !== "array" && field.type.kind !== "struct";
    return isText ? { ...field, type: STRING } : field;
  });
  return [{ read: { dataSource: { ...text, schema: fields.map(fieldText).join(", "), paths: [uri] } } }, fields];
}
