// V8 compiles a function at its first call, and for a short run that is most of the program's own time.
// Node's code cache for an executable is made before any call, and so holds almost nothing. This makes one
// after a few short runs instead, and a script that starts the program from it.

import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { fail, SHORT_RUNS, writeOutput } from "../project.ts";

const ASSETS = {
  program: resolve("dist/parts/program.js"),
  pieces: resolve("dist/parts/pieces"),
  worker: resolve("dist/parts/worker.js"),
  kernel: resolve("dist/kernel/kernel.wasm"),
  cache: resolve("dist/parts/code-cache"),
};
const STARTER = "dist/parts/starter.cjs";

/**
 * As it starts, V8 would otherwise pick a new seed for its hashes, and hash every string of its snapshot again. That
 * guards a server against keys that are made to collide, and takes a tenth of a short run.
 */
export const NO_REHASH = "--no-rehash-snapshot";

// The code cache of Node's own modules is rejected while that flag is set, and a worker then takes twice as long to
// start. So the script first takes it back. Loading node:v8 for that would cost most of the gain.
const RESTORE_FLAGS = 'process.binding("v8").setFlagsFromString("--rehash-snapshot");';

// These two need a function `asset`. If V8 rejects the cache, it compiles the source as usual.
const COMPILE = `${RESTORE_FLAGS}
  const script = new (require("node:vm").Script)(asset("program").latin1Slice(), { cachedData: asset("cache") });`;
const RUN = `const text = (name) => () => asset(name).latin1Slice();
  script.runInThisContext()(require, () => asset("kernel"), text("worker"), text("pieces"));`;

function starter(hasCache: boolean): string {
  return `const asset = (name) => name === "cache" && ${!hasCache} ? undefined : Buffer.from(require("node:sea").getRawAsset(name));
  ${COMPILE}
  ${RUN}`;
}

/** Each run starts from the last one's cache, and adds what it has had to compile. */
const WARM_UP = `
  const fs = require("node:fs"), paths = ${JSON.stringify(ASSETS)};
  const asset = (name) => fs.existsSync(paths[name]) ? fs.readFileSync(paths[name]) : undefined;
  ${COMPILE}
  if (script.cachedDataRejected) throw new Error("V8 rejects its own code cache");
  process.on("exit", () => fs.writeFileSync(paths.cache, script.createCachedData()));
  ${RUN}`;

/** The script to embed, and what it reads. */
interface Embedded {
  main: string;
  assets: Record<string, string>;
}

/** For another platform than the builder's, which the cache would not suit. */
export function withoutCache(): Embedded {
  const { cache: _cache, ...assets } = ASSETS;
  writeOutput(STARTER, starter(false));
  return { main: STARTER, assets };
}

/** `node` must be the very binary that will be packaged. */
export function warmedUp(node: string, flags: string[]): Embedded {
  rmSync(ASSETS.cache, { force: true });
  for (const { args, input } of SHORT_RUNS) {
    const { status, stderr } = spawnSync(node, [...flags, "-e", WARM_UP, "count", ...args], {
      env: { LC_ALL: "C.UTF-8" },
      input,
    });
    if (status !== 0) fail(`a run to fill the code cache failed\n${stderr}`);
  }
  writeOutput(STARTER, starter(true));
  return { main: STARTER, assets: ASSETS };
}
