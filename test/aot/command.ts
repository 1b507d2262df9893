import { PassThrough } from "node:stream";
import { execute } from "../../cli/program.ts";

/** Runs the command in this process. Arguments that start with "./" are paths in the workspace. */
export async function oversql(workspace, ...args) {
  const stderr = new PassThrough({ encoding: "utf8", highWaterMark: 1 << 24 });
  const terminal = { stdin: new PassThrough(), stdout: new PassThrough(), stderr, env: {} };
  const status = await execute(
    args.map((arg) => (arg.startsWith("./") ? workspace.path(arg) : arg)),
    terminal,
  );
  return { status, stderr: (stderr.read() ?? "").replaceAll(workspace.path("/"), "") };
}
