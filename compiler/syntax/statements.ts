import { didYouMean } from "../diagnostics/suggest.ts";
import type { Insert, Statement } from "./ast.ts";
import type { Parser } from "./expressions.ts";
import { parseColumnNames, parseQuery, parseRows, parseTableName } from "./queries.ts";
import { words } from "./tokens.ts";
import { parseColumnDefinitions, skipComment } from "./types.ts";

const OTHER_STATEMENTS = words(
  "ALTER ANALYZE BEGIN CACHE CALL DECLARE DELETE DESC DESCRIBE DROP EXECUTE EXPLAIN MERGE REFRESH RESET SET SHOW TRUNCATE UPDATE USE",
);

export function parseStatement(parser: Parser): Statement {
  const { key } = parser.peek();
  if (key === "CREATE") return parseCreate(parser);
  if (key === "INSERT") return parseInsert(parser);
  if (OTHER_STATEMENTS.has(key)) parser.refuse(`The ${key} statement`);
  return parser.fail("a query, CREATE or INSERT", didYouMean(key, ["SELECT", "WITH", "CREATE", "INSERT"]));
}

function parseCreate(parser: Parser): Statement {
  const { start } = parser.next();
  const replaces = parser.accept("OR", "REPLACE");
  if (!parser.accept("TEMP")) parser.accept("TEMPORARY");
  if (parser.atName() && !parser.at("TABLE") && !parser.at("VIEW")) parser.refuse(`CREATE ${parser.peek().key}`);
  const isView = parser.oneOf("TABLE", "VIEW") === "VIEW";
  const keeps = !replaces && parser.accept("IF", "NOT");
  if (keeps) parser.expect("EXISTS");
  const ifExists = replaces ? "replace" : keeps ? "keep" : "fail";
  const name = parseTableName(parser);
  if (isView) {
    const columns = parseColumnNames(parser);
    skipComment(parser);
    parser.expect("AS");
    return { kind: "createView", name, ifExists, columns, query: parseQuery(parser), span: parser.spanFrom(start) };
  }
  if (parser.at("AS") || parser.at("USING")) parser.refuse("CREATE TABLE without columns", "use CREATE VIEW … AS");
  const columns = parser.parenthesised(() => parseColumnDefinitions(parser));
  // The format says how Spark would store the rows, which makes no difference to a query.
  if (parser.accept("USING")) parseTableName(parser);
  skipComment(parser);
  if (/^(AS|OPTIONS|PARTITIONED|CLUSTER|CLUSTERED|LOCATION|TBLPROPERTIES|STORED|ROW)$/.test(parser.peek().key)) {
    parser.refuse(`${parser.peek().key} in CREATE TABLE`);
  }
  return { kind: "createTable", name, ifExists, columns, span: parser.spanFrom(start) };
}

function parseInsert(parser: Parser): Insert {
  const { start } = parser.next();
  if (parser.at("OVERWRITE")) parser.refuse("INSERT OVERWRITE");
  parser.expect("INTO");
  parser.accept("TABLE");
  const table = parseTableName(parser);
  const columns = parser.at("(", "SELECT") ? undefined : parseColumnNames(parser);
  if (parser.at("SELECT") || parser.at("WITH") || parser.at("(")) {
    parser.refuse("INSERT from a query", "use CREATE VIEW … AS");
  }
  parser.expect("VALUES");
  return { kind: "insert", table, columns, rows: parseRows(parser), span: parser.spanFrom(start) };
}
