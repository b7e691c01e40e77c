import { globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** From the top down, as docs/architecture.md lists them; "" is src/ itself. */
const LAYERS = ["", "report", "count", "inputs", "options", "host", "text", "kernel"];
const IMPORT = /(?:from|import|import\(|require\()\s*"(\.[^"]*)"/g;

function depthOf(path) {
  const [top, ...rest] = path.split("/");
  if (top !== "src") return path.startsWith("dist/generated/") ? LAYERS.length : -1;
  return LAYERS.indexOf(rest.length > 1 ? rest[0] : "");
}

function upwardImports(path, source) {
  const targets = Array.from(source.matchAll(IMPORT), ([, target]) => join(dirname(path), target));
  return targets.filter((target) => depthOf(target) < depthOf(path));
}

test("every source file is in a layer, and imports from none above it", () => {
  const paths = globSync("src/**/*.ts");
  expect(paths).toContain("src/host/node/host.ts");
  expect(paths.filter((path) => depthOf(path) < 0)).toEqual([]);
  const upward = paths.flatMap((path) =>
    upwardImports(path, readFileSync(path, "utf8")).map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test.each([
  ['import type { A } from "../../count/a.ts";', ["src/count/a.ts"]],
  ['export { main } from "../../main.ts";', ["src/main.ts"]],
  ['import "../../../build/project.ts";', ["build/project.ts"]],
  ['import { a } from "../host.ts"; import { b } from "../../text/b.ts";', []],
])("in src/host/node/, %s points up to %j", (source, targets) => {
  expect(upwardImports("src/host/node/a.ts", source)).toEqual(targets);
});
