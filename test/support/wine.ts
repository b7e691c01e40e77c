// A global set-up: one wine prefix and server for the whole run.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UNPRIVILEGED } from "./machine.ts";

export const WINE = join(import.meta.dirname, "wine.sh");
const WINE_SERVER = "/usr/lib/wine/wineserver";

export function wineEnvironment() {
  // Wine 8 calls itself Windows 7, which Node refuses.
  return { WINEPREFIX: process.env.WINEPREFIX, WINEDEBUG: "-all", NODE_SKIP_PLATFORM_CHECK: "1" };
}

/** Runs "$@" through real pipes: Node's own are sockets, which wine cannot pass on. */
export const THROUGH_PIPES =
  'set -o pipefail; { "$@" 2>&1 >&3 3>&- | /bin/cat >&2; } 3>&1 | /bin/cat';

export function setup() {
  process.env.WINEPREFIX = mkdtempSync(join(tmpdir(), "count-wine-"));
  const options = {
    env: { ...process.env, LC_ALL: "C.UTF-8", ...wineEnvironment() },
    stdio: "ignore",
  };
  // Kept running, or wine's services would start again with a test's standard error as theirs.
  // It opens the files, so it is the one that must not be able to read everything.
  execFileSync("sh", ["-c", `${UNPRIVILEGED} ${WINE_SERVER} --persistent`], options);
  execFileSync(WINE, ["wineboot"], options);
}

export function teardown() {
  spawnSync(WINE_SERVER, ["-k"], { env: wineEnvironment() });
  rmSync(process.env.WINEPREFIX, { recursive: true, maxRetries: 5 });
}
