import { globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const KERNEL = [
  "index",
  "tally",
  "job-fields",
  "digests",
  "job/",
  "unpack/",
  "csv/",
  "sniff/",
  "recode/",
  "rules/",
];

/** From the top down, as docs/architecture.md lists them. A path is in the longest that starts it. */
const LAYERS = [
  ...["main.ts", "run.ts", "report/", "count/", "inputs/", "options/", "host/", "text/"],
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
  ...["jobs/queue", "jobs/unpacker", "jobs/stat-all", "runtime/paths", "runtime/pool"],
  ...["kernel/kernel", "kernel/zstd", "kernel/window-memory", "runtime/shortage"],
  ...["storage/reading", "storage/read-ahead", "storage/pace", "jobs/helpers", "jobs/counters"],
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
