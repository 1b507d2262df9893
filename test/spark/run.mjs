// Installs the pinned Spark, starts a Connect server on loopback, runs the tests against it and stops it.
//
//   npm run test:spark                     one local server
//   npm run test:spark -- --standalone     the same-output tests on a master with two workers
//   npm run test:spark -- --serve          only the server, until Ctrl-C
//
// Other arguments go to vitest.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const HOST = "127.0.0.1";
const START_TIMEOUT_MS = 300_000;
// The queries are tiny, so starting quickly matters more than peak speed.
const JVM_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "oversql-spark-"));
const children = [];

process.on("exit", () => {
  for (const child of children) killGroup(child);
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** A worker's executors are in its process group, and may outlive it. */
function killGroup(child) {
  try {
    if (child.pid) process.kill(-child.pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

function start(command, args, options) {
  const child = spawn(command, args, { ...options, detached: true });
  children.push(child);
  return child;
}

/** Returns Spark's home. pip does nothing when the pinned release is already there. */
function installSpark() {
  const venv = join(root, ".venv");
  const python = join(venv, "bin", "python");
  const pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"];
  if (!existsSync(python)) execFileSync("python3", ["-m", "venv", venv], { stdio: "inherit" });
  execFileSync(python, [...pip, "-r", join(root, "test/spark/requirements.txt")], { stdio: "inherit" });
  const locate = "import importlib.util as u; print(u.find_spec('pyspark').submodule_search_locations[0])";
  return execFileSync(python, ["-c", locate], { encoding: "utf8" }).trim();
}

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts one of Spark's programs, and waits until its log says `ready`. */
async function startSpark(home, name, script, args, ready) {
  const logFile = join(scratch, `${name}.log`);
  const log = openSync(logFile, "w");
  const env = {
    ...process.env,
    SPARK_HOME: home,
    SPARK_LOCAL_IP: HOST,
    SPARK_LOCAL_HOSTNAME: HOST,
    SPARK_LOCAL_DIRS: scratch,
    SPARK_DAEMON_JAVA_OPTS: `${JVM_OPTIONS} -Dspark.master.rest.enabled=false`,
  };
  const child = start(join(home, "bin", script), args, { cwd: scratch, env, stdio: ["ignore", log, log] });
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!readFileSync(logFile, "utf8").includes(ready)) {
    if (child.exitCode !== null || Date.now() > deadline) {
      throw new Error(`The Spark ${name} did not start (it needs Java 17 or later):\n${readFileSync(logFile, "utf8")}`);
    }
    await sleep(250);
  }
}

async function startCluster(home) {
  const deploy = async (name, program, args, ready) => {
    const common = ["--host", HOST, "--webui-port", String(await freePort())];
    await startSpark(home, name, "spark-class", [`org.apache.spark.deploy.${program}`, ...common, ...args], ready);
  };
  const port = await freePort();
  const master = `spark://${HOST}:${port}`;
  await deploy("master", "master.Master", ["--port", String(port)], "New state: ALIVE");
  for (const name of ["worker-1", "worker-2"]) {
    const args = ["--cores", "1", "--memory", "1g", "--work-dir", join(scratch, name), master];
    await deploy(name, "worker.Worker", args, "Successfully registered with master");
  }
  return master;
}

async function startServer(home, master, extraSettings) {
  const port = await freePort();
  const settings = {
    "spark.connect.grpc.binding.address": HOST,
    "spark.connect.grpc.binding.port": port,
    "spark.driver.bindAddress": HOST,
    "spark.driver.host": HOST,
    "spark.driver.memory": "2g",
    "spark.driver.extraJavaOptions": `${JVM_OPTIONS} -XX:ReservedCodeCacheSize=256m -Xss8m`,
    "spark.executor.extraJavaOptions": JVM_OPTIONS,
    "spark.ui.enabled": false,
    "spark.sql.catalogImplementation": "in-memory",
    "spark.sql.adaptive.enabled": false,
    "spark.sql.codegen.wholeStage": false,
    // Wrong on purpose: the client has to set both.
    "spark.sql.ansi.enabled": false,
    "spark.sql.session.timeZone": "Pacific/Chatham",
    ...extraSettings,
  };
  const args = [
    ...["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "--master", master],
    ...Object.entries(settings).flatMap(([key, value]) => ["--conf", `${key}=${value}`]),
    "spark-internal",
  ];
  await startSpark(home, "server", "spark-submit", args, "Spark Connect server started");
  return `sc://${HOST}:${port}`;
}

/** Fails unless the tests' tasks were spread over both workers. */
function reportExecutors() {
  const log = readFileSync(join(scratch, "server.log"), "utf8");
  const tasks = new Map();
  for (const [, id] of log.matchAll(/Finished task .*\(executor (\d+)\)/g)) tasks.set(id, (tasks.get(id) ?? 0) + 1);
  for (const [id, count] of tasks) console.log(`Executor ${id} finished ${count} tasks.`);
  if (tasks.size < 2) throw new Error("The tests did not use both workers.");
}

const args = process.argv.slice(2);
const standalone = args.includes("--standalone");
const home = installSpark();
const url = standalone
  ? await startServer(home, await startCluster(home), { "spark.sql.shuffle.partitions": 4 })
  : await startServer(home, "local[1]", {
      "spark.sql.shuffle.partitions": 1,
      "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    });

if (args.includes("--serve")) {
  console.log(`OVERSQL_TEST_SPARK=${url}`);
} else {
  const filters = standalone ? args.map((arg) => (arg === "--standalone" ? "same-output" : arg)) : args;
  const vitest = join(root, "node_modules/vitest/vitest.mjs");
  const tests = start(process.execPath, [vitest, "run", "--config", "test/spark/vitest.config.ts", ...filters], {
    cwd: root,
    env: { ...process.env, OVERSQL_TEST_SPARK: url },
    stdio: ["ignore", "inherit", "inherit"],
  });
  const [status] = await once(tests, "exit");
  if (standalone && status === 0) reportExecutors();
  process.exit(status ?? 1);
}
