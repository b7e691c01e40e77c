// Packages the bundle with Node into one executable: node build/pkg/package.ts TARGET|local OUTPUT

import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fetchBaseBinary, findTarget } from "./base-binary.ts";
import { forgetCertificates } from "./certificates.ts";
import { NO_REHASH, warmedUp, withoutCache } from "./code-cache.ts";
import { deafen } from "./deafen.ts";
import { signAdHoc } from "./sign.ts";
import { baseBinaryPath, EMBEDDED_NODE, LOCAL_TARGET_NAME, PKG_HOME } from "./targets.ts";

// pkg's command line has no way to pass `seaConfig`.
const { default: sea } = createRequire(import.meta.url)("@yao-pkg/pkg/lib-es5/sea.js") as {
  default: (entry: string, options: object) => Promise<void>;
};

const FLAGS = [
  "--no-warnings",
  // The signal would otherwise open a debugger port.
  "--disable-sigusr1",
  // Otherwise each kernel instance reserves 10 GB of addresses, which `ulimit -v` may forbid.
  "--disable-wasm-trap-handler",
  // Each of V8's own threads takes time to start and to join, and they have little to do here.
  "--v8-pool-size=2",
  // An optimiser on one of those threads can be waiting for a collection as the program exits, which then hangs.
  "--no-concurrent-recompilation",
  NO_REHASH,
];

const [name = "", path = ""] = process.argv.slice(2);
const local = findTarget(LOCAL_TARGET_NAME);
const target = name === "local" ? local : findTarget(name);
// Whatever the target, this machine's binary is the one that prepares the script for embedding.
fetchBaseBinary(local);
fetchBaseBinary(target);

const { main, assets } = target === local ? warmedUp(baseBinaryPath(local), FLAGS) : withoutCache();
const unfinished = resolve(`${path}.part`);
rmSync(unfinished, { force: true });
process.env.HOME = resolve(PKG_HOME);
await sea(main, {
  targets: [
    {
      platform: target.platform,
      arch: target.arch,
      nodeRange: `node${EMBEDDED_NODE}`,
      output: unfinished,
    },
  ],
  signature: false,
  seaConfig: {
    execArgvExtension: "none",
    execArgv: FLAGS,
    assets,
  },
});
deafen(unfinished);
if (target.platform === "win") forgetCertificates(unfinished);
if (target.platform === "macos" && !signAdHoc(unfinished)) {
  const effect =
    target.arch === "arm64" ? "Apple silicon will refuse to run it" : "Intel Macs allow that";
  console.error(`build: ${path} is NOT SIGNED, as no codesign, rcodesign or ldid was found.`);
  console.error(`build: ${effect}. To sign it, on a Mac: codesign --force --sign - FILE`);
}
chmodSync(unfinished, 0o755);
// Copied, not renamed: Linux caches a file written in one piece in huge pages, and maps them whole,
// which adds 30 MB to the resident size of every run until they are evicted.
rmSync(path, { force: true });
copyFileSync(unfinished, path);
rmSync(unfinished);
