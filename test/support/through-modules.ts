// Set-up for the second run of the behaviour tests. Whatever `compile` generates is written out as `oversql build`
// would write it, beside the bundled runtime, and loaded by Node as an ES module.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { printModule } from "../../compiler/aot/module.ts";
import { runtimeFile } from "../../compiler/aot/runtime-file.ts";
import { generate } from "../../compiler/codegen/program.ts";
import { generateStream } from "../../compiler/codegen/stream/index.ts";
import { Unit } from "../../compiler/codegen/unit.ts";

const folder = mkdtempSync(join(tmpdir(), "oversql-"));
const runtime = runtimeFile();
writeFileSync(join(folder, runtime.name), runtime.content);
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let count = 0;

function load(settings, emit) {
  const unit = new Unit(settings);
  const path = join(folder, `${count++}.js`);
  writeFileSync(path, printModule(unit, emit(unit), `./${runtime.name}`));
  return createRequire(import.meta.url)(path);
}

vi.mock("../../compiler/jit/link.ts", async (importOriginal) => {
  const original = await importOriginal();
  return {
    ...original,
    linkBatch: (plan, settings) => ({
      exports: load(settings, (unit) => generate(plan, unit)),
      get source() {
        return original.linkBatch(plan, settings).source;
      },
    }),
    linkStream: (plan, settings) => load(settings, (unit) => ({ stream: generateStream(plan, unit) })).stream,
  };
});
