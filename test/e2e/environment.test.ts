// Nothing around the program may break a count, add to its output or make it write files.

import { expect, test } from "vitest";
import { forEachBuild, shell } from "../support/shell.ts";

/** Large enough to start threads, which read the environment again. */
const COUNT = 'count -lc -j2 "$OLDPWD/big" | cut -c1-15';

const SURROUNDINGS = [
  "export NODE_OPTIONS=--nonsense",
  "export NODE_OPTIONS='--require /nonexistent --max-old-space-size=1'",
  "export NODE_EXTRA_CA_CERTS=/nonexistent SSL_CERT_FILE=/nonexistent NODE_USE_SYSTEM_CA=1",
  "export OPENSSL_CONF=$OLDPWD/short",
  "export NODE_DEBUG='*' NODE_DEBUG_NATIVE=sea,mksnapshot NODE_PENDING_DEPRECATION=1",
  "export NODE_V8_COVERAGE=coverage NODE_COMPILE_CACHE=cache NODE_REDIRECT_WARNINGS=warnings",
  "export NODE_CHANNEL_FD=x NODE_UNIQUE_ID=1",
  "export NODE_REPL_EXTERNAL_MODULE=x NODE_ICU_DATA=/nonexistent NODE_PATH=/nonexistent",
  "export HOME=/nonexistent TMPDIR=/nonexistent",
  "export HOME=/proc TMPDIR=/proc",
];

forEachBuild(
  (build) => {
    const after = (change, check) =>
      shell(build, `truncate -s 9M big; echo >> big; mkdir here; cd here; ${change}; ${check}`);
    const counted = { stdout: "      1 9437185\n", stderr: "", status: 0 };

    test.each(SURROUNDINGS)("%s", (change) => {
      expect(after(change, `${COUNT}; ls -A`)).toEqual(counted);
    });

    test("a deleted working directory", () => {
      expect(after("rmdir ../here", COUNT)).toEqual(counted);
    });

    test("a low limit on addresses", () => {
      expect(after(`ulimit -v ${build === "pkg" ? 1_000_000 : 20_000}`, COUNT)).toEqual(counted);
    });

    test("a copy on its own, with no environment at all", () => {
      const script = 'cp "$(command -v count)" alone; env -i ./alone -m mixed';
      expect(shell(build, script)).toEqual({ stdout: "17 mixed\n", stderr: "", status: 0 });
    });
  },
  ["pkg", "native"],
);
