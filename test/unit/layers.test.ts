import { globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const KERNEL = ["index", "job/", "unpack/", "jsonl/", "csv/", "sniff/", "recode/", "rules/"];

/** From the top down, as docs/architecture.md lists them. A path is in the longest that starts it. */
const LAYERS = [
  ...["main.ts", "run.ts", "report/", "count/", "inputs/", "options/", "host/", "jobs/", "text/"],
  ...KERNEL.map((part) => `kernel/${part}`),
  ...["kernel/", "kernel/vector/", "kernel/protocol/"],
].map((part) => `src/${part}`);
const IMPORT = /(?:from|import|import\(|require\()\s*"(\.[^"]*)"/g;

function depthOf(path) {
  if (/^src\/(native|node)\.ts$/.test(path)) return 0;
  if (path.startsWith("dist/generated/")) return LAYERS.length;
  const [longest] = LAYERS.filter((layer) => path.startsWith(layer)).sort(
    (a, b) => b.length - a.length,
  );
  return LAYERS.indexOf(longest);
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

/** The files that are left once every file that imports none of the others has been taken away, again and again. */
function inOrAboveCircles(importsOf) {
  let left = [...importsOf.keys()];
  for (let before = Infinity; left.length < before; ) {
    const remaining = new Set(left);
    before = left.length;
    left = left.filter((path) => importsOf.get(path).some((target) => remaining.has(target)));
  }
  return left;
}

test("no files import each other in a circle, even for types or within one layer", () => {
  const targetsOf = (path) =>
    Array.from(readFileSync(path, "utf8").matchAll(IMPORT), ([, target]) =>
      join(dirname(path), target.replace(/(\.ts)?$/, ".ts")),
    );
  const importsOf = new Map(globSync("src/**/*.ts").map((path) => [path, targetsOf(path)]));
  expect(inOrAboveCircles(importsOf)).toEqual([]);
  importsOf.get("src/text/item.ts").push("src/count/fifo.ts");
  expect(inOrAboveCircles(importsOf)).toContain("src/text/item.ts");
});

test("no format reaches into another, and only the face knows them all", () => {
  const formatOf = (path) => /^src\/kernel\/unpack\/(\w+)\//.exec(path)?.[1];
  const crossings = globSync("src/kernel/unpack/**/*.ts").flatMap((path) =>
    Array.from(readFileSync(path, "utf8").matchAll(IMPORT), ([, target]) =>
      formatOf(join(dirname(path), target)),
    )
      .filter((format) => format !== undefined && format !== formatOf(path))
      .map(() => path),
  );
  expect([...new Set(crossings)]).toEqual(["src/kernel/unpack/unpack.ts"]);
});

test.each([
  ['import type { A } from "../../count/a.ts";', ["src/count/a.ts"]],
  ['export { main } from "../../main.ts";', ["src/main.ts"]],
  ['import "../../../build/project.ts";', ["build/project.ts"]],
  ['import { a } from "../host.ts"; import { b } from "../../text/b.ts";', []],
])("in src/host/node/, %s points up to %j", (source, targets) => {
  expect(upwardImports("src/host/node/a.ts", source)).toEqual(targets);
});

/** The files of the C layer that suit every system, from the top down. */
const C_LAYERS = [
  ...["jobs/slices", "jobs/queue", "jobs/stat-all", "runtime/paths"],
  ...["kernel/kernel", "kernel/zstd", "kernel/window-memory", "runtime/pool"],
  ...["storage/reading", "storage/pace", "jobs/helpers", "jobs/counters"],
  ...["kernel/dispatch", "runtime/large-arrays", "runtime/copy", "runtime/program"],
];

test("no file of the C layer uses a function that one above it defines", () => {
  const sourceOf = (unit) =>
    readFileSync(`src/host/native/${unit}.c`, "utf8").replace(/\/\/.*/g, "");
  const paths = globSync("**/*.c", { cwd: "src/host/native", exclude: ["unix", "windows"] });
  expect(paths.sort()).toEqual(C_LAYERS.map((unit) => `${unit}.c`).sort());
  const defined = C_LAYERS.map((unit) =>
    Array.from(
      sourceOf(unit).matchAll(/^(?!static|#|\s)[\w *]*?(\w+)\([^)]*\) \{/gm),
      ([, name]) => name,
    ),
  );
  expect(defined[C_LAYERS.indexOf("jobs/helpers")]).toContain("share");
  const upward = C_LAYERS.flatMap((unit, depth) =>
    defined
      .slice(0, depth)
      .flat()
      .filter((name) => new RegExp(`\\b${name}\\b`).test(sourceOf(unit))),
  );
  expect(upward).toEqual([]);
});
