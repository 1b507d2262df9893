import type { MethodDefinition } from "@grpc/grpc-js";
import protobuf from "protobufjs";
import type { SimpleType } from "../../compiler/ir/types.ts";

/** The part of Spark Connect's protocol that we use. Only the field numbers have to match Spark's, not the names. */
const DEFINITIONS = `
syntax = "proto3";

message UserContext { string user_id = 1; }
message Empty {}

message ExecutePlanRequest {
  string session_id = 1;
  UserContext user_context = 2;
  Plan plan = 3;
  string client_type = 4;
  string operation_id = 6;
}
message ExecutePlanResponse { ArrowBatch arrow_batch = 2; }
message ArrowBatch { bytes data = 2; }

message AnalyzePlanRequest {
  message Schema { Plan plan = 1; }
  string session_id = 1;
  UserContext user_context = 2;
  string client_type = 3;
  oneof analyze { Schema schema = 4; }
}
message AnalyzePlanResponse {
  message Schema { DataType schema = 1; }
  Schema schema = 2;
}

message ConfigRequest {
  message Pair { string key = 1; optional string value = 2; }
  message Set { repeated Pair pairs = 1; bool silent = 2; }
  message Operation { Set set = 1; }
  string session_id = 1;
  UserContext user_context = 2;
  Operation operation = 3;
  string client_type = 4;
}

message InterruptRequest {

  string session_id = 1;
  UserContext user_context = 2;
  string client_type = 3;
  int32 scope = 4;
  optional string operation_id = 6;
}

message ReleaseSessionRequest { string session_id = 1; UserContext user_context = 2; string client_type = 3; }

message Plan { oneof kind { Relation root = 1; Command command = 2; } }

message Command {
  message CreateView { Relation input = 1; string name = 2; }
  CreateView create_temporary_view = 3;
}

message Relation {
  message NamedTable { string identifier = 1; }
  message DataSource {
    optional string format = 1;
    optional string schema = 2;
    map<string, string> options = 3;
    repeated string paths = 4;
  }
  message Read { oneof kind { NamedTable named_table = 1; DataSource data_source = 2; } }
  message Project { Relation input = 1; repeated Expression expressions = 3; }
  message Sql { string query = 1; map<string, Expression> named_arguments = 4; }
  message Local { optional bytes data = 1; }
  message Rename { Relation input = 1; repeated string column_names = 2; }
  message DropView { string name = 1; }
  message Catalog { DropView drop_temporary_view = 15; }
  oneof kind {
    Read read = 2;
    Project project = 3;
    Sql sql = 10;
    Local local = 11;
    Rename rename = 18;
    Catalog catalog = 200;
  }
}

message Expression {
  message Text { string sql = 1; }
  oneof kind { Literal literal = 1; Text text = 4; }
}

message Literal {
  message Decimal { string digits = 1; optional int32 precision = 2; optional int32 scale = 3; }
  oneof kind {
    DataType null = 1;
    bool boolean = 3;
    int32 tinyint = 4;
    int32 smallint = 5;
    int32 int = 6;
    int64 bigint = 7;
    float float = 10;
    double double = 11;
    Decimal decimal = 12;
    string string = 13;
    int32 date = 16;
    int64 timestamp = 17;
    int64 timestamp_ntz = 18;
  }
}

message DataType {
  message Decimal { optional int32 scale = 1; optional int32 precision = 2; }
  message Interval { optional int32 from = 1; optional int32 to = 2; }
  message Array { DataType element = 1; bool contains_null = 2; }
  message Field { string name = 1; DataType type = 2; bool nullable = 3; }
  message Struct { repeated Field fields = 1; }
  oneof kind {
    Empty void = 1;
    Empty boolean = 3;
    Empty tinyint = 4;
    Empty smallint = 5;
    Empty int = 6;
    Empty bigint = 7;
    Empty float = 8;
    Empty double = 9;
    Decimal decimal = 10;
    Empty string = 11;
    Empty char = 12;
    Empty varchar = 13;
    Empty date = 14;
    Empty timestamp = 15;
    Empty timestamp_ntz = 16;
    Interval year_month = 18;
    Interval day_time = 19;
    Array array = 20;
    Struct struct = 21;
  }
}

// From google.rpc: what a failed call carries in its trailers.
message Status {
  message Detail { string type_url = 1; bytes value = 2; }
  repeated Detail details = 3;
}
message ErrorInfo { map<string, string> metadata = 3; }
`;

const MESSAGES = protobuf.parse(DEFINITIONS).root;

export type Plan = { root: Relation } | { command: { createTemporaryView: { input: Relation; name: string } } };

export type Relation =
  | { read: { namedTable: { identifier: string } } }
  | { read: { dataSource: { format: string; schema?: string; options: Record<string, string>; paths: string[] } } }
  | { project: { input: Relation; expressions: Expression[] } }
  | { sql: { query: string; namedArguments: Record<string, Expression> } }
  | { local: { data: Uint8Array } }
  | { rename: { input: Relation; columnNames: readonly string[] } }
  | { catalog: { dropTemporaryView: { name: string } } };

/** A literal has one member, named after its type. */
export type Expression = { text: { sql: string } } | { literal: Record<string, unknown> };

/** `kind` names the member that is set, and is absent for a type that we do not declare. */
export interface DataType {
  readonly kind?:
    | Exclude<SimpleType["kind"], "opaque" | "timestamp_ntz">
    | "char"
    | "varchar"
    | "timestampNtz"
    | "decimal"
    | "yearMonth"
    | "dayTime"
    | "array"
    | "struct";
  readonly decimal: { readonly precision: number; readonly scale: number };
  readonly yearMonth: { readonly from: number; readonly to: number };
  readonly dayTime: { readonly from: number; readonly to: number };
  readonly array: { readonly element: DataType };
  readonly struct: { readonly fields: readonly { name: string; type: DataType; nullable: boolean }[] };
}

export const EXECUTE: MethodDefinition<object, { arrowBatch: { data: Uint8Array } | null }> = method(
  "ExecutePlan",
  "ExecutePlanResponse",
);
export const ANALYZE: MethodDefinition<object, { schema: { schema: DataType } | null }> = method(
  "AnalyzePlan",
  "AnalyzePlanResponse",
);
export const CONFIGURE: MethodDefinition<object, object> = method("Config");
export const INTERRUPT: MethodDefinition<object, object> = method("Interrupt");
export const RELEASE_SESSION: MethodDefinition<object, object> = method("ReleaseSession");

/** The scope of an interrupt that names an operation. */
export const ONE_OPERATION = 3;

/** Spark's error class, from the status in a failed call's trailers. */
export function errorClassOf(status: Uint8Array): string | undefined {
  const { details } = decode<{ details: { typeUrl: string; value: Uint8Array }[] }>("Status", status);
  const info = details.find(({ typeUrl }) => typeUrl.endsWith("google.rpc.ErrorInfo"));
  return info && decode<{ metadata: Record<string, string> }>("ErrorInfo", info.value).metadata.errorClass;
}

function method<Response>(name: string, response = "Empty"): MethodDefinition<object, Response> {
  const request = `${name}Request`;
  return {
    path: `/spark.connect.SparkConnectService/${name}`,
    requestStream: false,
    responseStream: name === "ExecutePlan",
    requestSerialize: (message) => encode(request, message),
    requestDeserialize: (bytes) => decode(request, bytes),
    responseSerialize: (message) => encode(response, message as object),
    responseDeserialize: (bytes) => decode(response, bytes),
  };
}

function encode(type: string, message: object): Buffer {
  const { buffer, byteOffset, byteLength } = MESSAGES.lookupType(type).encode(message).finish();
  return Buffer.from(buffer, byteOffset, byteLength);
}

function decode<Message>(type: string, bytes: Uint8Array): Message {
  return MESSAGES.lookupType(type).decode(bytes) as Message;
}
