// Nothing around the program may break a count, add to its output or make it write files.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { basePackagePath, findTarget } from "../../build/pkg/base-binary.ts";
import { baseBinaryPath, LOCAL_TARGET_NAME } from "../../build/pkg/targets.ts";
import { forEachBuild, madeOnce, shell } from "../support/shell.ts";
import { kindOf, RELEASED } from "../support/systems.ts";

/** Large enough to start threads, which read the environment again. */
const COUNT = "count -lc -j2 ../big | cut -c1-15";

const ZEROS = madeOnce("truncate -s 400M zeros");

const SURROUNDINGS = [
  "export NODE_OPTIONS=--nonsense",
  "export NODE_OPTIONS='--require /nonexistent --max-old-space-size=1'",
  "export NODE_EXTRA_CA_CERTS=/nonexistent SSL_CERT_FILE=/nonexistent NODE_USE_SYSTEM_CA=1",
  "export OPENSSL_CONF=$OLDPWD/short",
  "export NODE_DEBUG='*' NODE_DEBUG_NATIVE=sea,mksnapshot NODE_PENDING_DEPRECATION=1",
  "export NODE_V8_COVERAGE=coverage NODE_COMPILE_CACHE=cache NODE_REDIRECT_WARNINGS=warnings",
  "export NODE_CHANNEL_FD=x NODE_UNIQUE_ID=1",
  "export NODE_REPL_EXTERNAL_MODULE=x NODE_ICU_DATA=/nonexistent NODE_PATH=/nonexistent",
];

/** Taken from the embedded Node's own help and man page, so that a new Node brings its new ones. */
function documentedVariables() {
  if (RELEASED) return [];
  const target = findTarget(LOCAL_TARGET_NAME);
  const help = execFileSync(baseBinaryPath(target), ["--help"], { encoding: "utf8" });
  const page = readFileSync(`${basePackagePath(target)}/share/man/man1/node.1`, "utf8");
  const inHelp = help.split("Environment variables:")[1].match(/^[A-Z][A-Z\d_]+\b/gm);
  return [...new Set([...inHelp, ...page.match(/(?<=^\.It Ev )\w+/gm)])];
}

/** Some variables act only together with these. */
const COMPANIONS = "HTTP_PROXY=nonsense https_proxy=nonsense";

test.skipIf(RELEASED)("the variables that Node documents are found", () => {
  expect(documentedVariables()).toEqual(expect.arrayContaining(["NODE_USE_ENV_PROXY", "TZ"]));
});

function expectNoEffect(names, values) {
  const runs = values.map(
    (value) => `${names.map((name) => `${name}=${value}`).join(" ")} ${COUNT}`,
  );
  const script = `truncate -s 9M big; echo >> big; mkdir here; cd here; export ${COMPANIONS}
    ${runs.join("\n")}; ls -A`;
  const stdout = "      1 9437185\n".repeat(values.length);
  expect(shell("pkg", script)).toEqual({ stdout, stderr: "", status: 0 });
}

// Each is also set alone, since one that silences Node could hide another.
test.each(documentedVariables())("%s alone does not affect the pkg build", (name) => {
  expectNoEffect([name], ["1"]);
});

test.skipIf(RELEASED)("no value of Node's variables affects the pkg build", () => {
  const values = ["1", "0", "'*'", "/nonexistent/x", "../short", "child"];
  expectNoEffect(documentedVariables(), values);
});

forEachBuild(
  (build) => {
    const after = (change, check, ...needs) =>
      shell(build, `truncate -s 9M big; echo >> big; mkdir here; cd here; ${change}; ${check}`, {
        needs,
      });
    const counted = { stdout: "      1 9437185\n", stderr: "", status: 0 };

    test.each(SURROUNDINGS)("%s", (change) => {
      expect(after(change, `${COUNT}; ls -A`)).toEqual(counted);
    });

    test.each([
      ["/nonexistent", "no emulation"],
      ["/proc", "Linux"],
    ])("a home and a temporary directory of %s", (path, need) => {
      expect(after(`export HOME=${path} TMPDIR=${path}`, `${COUNT}; ls -A`, need)).toEqual(counted);
    });

    test("a deleted working directory", () => {
      expect(after("rmdir ../here", COUNT.replace("..", '"$OLDPWD"'), "Unix")).toEqual(counted);
    });

    const gibibytes = [
      kindOf(build) === "pkg" ? 1 : 0.02,
      2,
      3.5,
      4,
      4.25,
      4.5,
      5,
      6,
      8.5,
      9,
      12.5,
      13,
    ];
    test.each(gibibytes)("a limit on addresses of %d GiB", (limit) => {
      const change = `ln -s ${ZEROS()}/zeros ..; ulimit -v ${Math.round(limit * 2 ** 20)}`;
      expect(after(change, `${COUNT}; count -j4 -w < ../zeros`, "Linux")).toEqual({
        ...counted,
        stdout: `${counted.stdout}1\n`,
      });
    });

    test("a copy on its own, with no environment at all", () => {
      const script = 'cp "$(command -v count)" alone; env -i ./alone -m mixed';
      expect(shell(build, script, { needs: ["Unix"] })).toEqual({
        stdout: "17 mixed\n",
        stderr: "",
        status: 0,
      });
    });
  },
  ["pkg", "native"],
);
