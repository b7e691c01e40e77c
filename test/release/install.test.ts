// install.sh and the .deb files, as a user meets them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { asUser } from "../support/machine.ts";
import { scratchDirectory } from "../support/scratch.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const RELEASE = '"$PROJECT"/dist/release';
const ARCHIVE = `count-${version}-native-linux-x64.tar.gz`;

/** A copy of what the script needs, to be spoilt or served. */
const COPY = `mkdir r; cp ${RELEASE}/{SHA256SUMS,install.sh,*-native-*.tar.gz} r; export SHELL=/bin/sh HOME=$PWD/home TMPDIR=$PWD/tmp; mkdir tmp`;
const STATE =
  "state() { find 'my prefix' tmp -printf '%p %y %m %l\\n' | sort; cat 'my prefix'/bin/count; }";

const SERVER = `const server = require("http").createServer(({ url }, response) =>
    require("fs").readFile("." + url, (error, body) => response.writeHead(error ? 404 : 200).end(body)));
  server.listen(0, "127.0.0.1", () => console.log(server.address().port));`;

/** Serves the directory on the loopback address, until the test ends. */
async function served(cwd) {
  const server = spawn(process.execPath, ["-e", SERVER], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void server.kill());
  return `http://127.0.0.1:${Number(await once(server.stdout, "data"))}`;
}

const printing = (stdout) => ({ stdout, stderr: "", status: 0 });
const run = (script, cwd = scratchDirectory()) =>
  asUser(`export no_proxy=127.0.0.1; ${COPY}; ${script}`, cwd);
const fakeUname = (system, machine) =>
  `rm -f tools/uname; printf '#!/bin/sh\\n[ $1 = -s ] && echo ${system} || echo ${machine}\\n' > tools/uname; chmod +x tools/uname`;

/** With busybox, its own tools are the only ones there are. */
const SHELLS = {
  dash: 'mkdir tools; sh() { PATH="$PWD/tools:$PATH" dash "$@"; }',
  busybox:
    'mkdir tools; for tool in $(busybox --list); do ln -s "$(command -v busybox)" tools/$tool; done; sh() { PATH="$PWD/tools" tools/ash "$@"; }',
};

describe.each(Object.entries(SHELLS))("under %s", (name, setUp) => {
  const INSTALL = "sh r/install.sh --prefix 'my prefix'";

  test("it installs what make install does, and --uninstall leaves no file", () => {
    const list = (prefix) => `(cd '${prefix}'; find . -printf '%p %y %m %l\\n' | sort)`;
    const script = `${setUp}; ${INSTALL} > said; seq 3 | 'my prefix'/bin/lc; grep -c 'not on your PATH' said
      cmp 'my prefix'/bin/count ${RELEASE}/count-native-linux-x64
      make -s -C "$PROJECT" install BUILD=native PREFIX="$PWD/made"; diff <${list("made")} <${list("my prefix")}
      ${INSTALL} --uninstall; find 'my prefix' tmp ! -type d`;
    expect(run(script)).toEqual(printing("3\n1\n"));
  });

  test("piped from a server, it installs below ~/.local, and again upgrades", async () => {
    const cwd = scratchDirectory();
    const url = `${await served(cwd)}/r`;
    const install = `curl -fsS ${url}/install.sh | sh -s -- --from ${url}/ > said`;
    const script = `${setUp}; ${install}; echo old >> home/.local/bin/count; ${install}; cmp home/.local/bin/count ${RELEASE}/count-native-linux-x64; home/.local/bin/count --version`;
    expect(run(script, cwd)).toEqual(printing(`count ${version}\n`));
  });

  test("cut off anywhere, it does nothing", () => {
    const script = `${setUp}; size=$(stat -c %s r/install.sh)
      for cut in $(seq 1 97 $((size - 40))) $(seq $((size - 40)) $((size - 2))); do
        head -c $cut r/install.sh | sh -s -- --from r 2> /dev/null || true
      done; ls -A . tmp | xargs`;
    expect(run(script)).toEqual(printing(".: r tmp tools tmp:\n"));
  });

  test("another program's lc is neither replaced nor removed", () => {
    const cwd = scratchDirectory({ "my prefix/bin/lc": "real\n" });
    const script = `${setUp}; ${INSTALL} 2>&1 | grep -c 'lc is another program'; seq 2 | 'my prefix'/bin/nlc
      ${INSTALL} --uninstall; cat $(find my* ! -type d | tr ' ' '?')`;
    expect(run(script, cwd)).toEqual(printing("1\n2\nreal\n"));
  });

  test("another program's count is neither replaced nor removed", () => {
    const cwd = scratchDirectory({ "my prefix/bin/count": "real\n" });
    const script = `${setUp}; for how in '' --uninstall; do ${INSTALL} $how 2>&1 | grep -c 'bin/count belongs to another'; done
      find my* ! -type d -exec cat {} +`;
    expect(run(script, cwd)).toEqual(printing("1\n1\nreal\n"));
  });

  test.each([
    ["a wrong checksum", `echo >> r/${ARCHIVE}`, "", "does not match its checksum"],
    ["a download that fails", `rm r/${ARCHIVE}`, "--from $url/r", `cannot get http://127.0.0.1`],
    ["a missing release", "true", "--from gone", "cannot get gone/SHA256SUMS"],
    [
      "a release without this machine",
      "sed -i /linux-x64/d r/SHA256SUMS",
      "",
      "no archive for linux on x64",
    ],
    ["no release at all", "rm r/SHA256SUMS", "", "name one with --from"],
    [
      "a place that cannot be written",
      "rm -r my*/share/zsh/site-functions; touch 'my prefix'/share/zsh/site-functions",
      "",
      "cannot write",
    ],
    ["an unknown option", "true", "--force", "unknown option --force"],
    // busybox runs its own uname, whatever is on PATH.
    ...(name === "busybox"
      ? [
          [
            "an unknown processor",
            'sh() { setarch i686 busybox ash "$@"; }',
            "",
            "no build for the processor i686",
          ],
        ]
      : [
          [
            "an unknown processor",
            fakeUname("Linux", "riscv64"),
            "",
            "no build for the processor riscv64",
          ],
          ["an unknown system", fakeUname("FreeBSD", "amd64"), "", "not FreeBSD"],
        ]),
  ])(
    "%s is a clear error, and leaves the old install whole",
    async (_name, spoil, options, message) => {
      const cwd = scratchDirectory();
      const script = `url=${await served(cwd)}; ${setUp}; ${STATE}; ${INSTALL} > said; echo old >> 'my prefix'/bin/count; ${spoil}
      state > before; ${INSTALL} ${options} || echo $?; state | diff before -`;
      const { stdout, stderr, status } = run(script, cwd);
      expect([stdout, status]).toEqual(["1\n", 0]);
      expect(stderr.trim().split("\n").at(-1)).toMatch(new RegExp(`^install: .*${message}`));
    },
  );
});

test.each([
  ["Darwin", "arm64", "macos-arm64"],
  ["Darwin", "x86_64", "macos-x64"],
  ["Linux", "aarch64", "linux-arm64"],
])("%s on %s gets %s, with no hint if it is on PATH", (system, machine, target) => {
  const script = `${SHELLS.dash}; ${fakeUname(system, machine)}; PATH=$PWD/p/bin:$PATH; sh r/install.sh --prefix=p | grep -c .
    cmp p/bin/count ${RELEASE}/count-native-${target}`;
  expect(run(script)).toEqual(printing("1\n"));
});

const hint = (setUp) =>
  run(
    `PATH=$PWD/p/bin:/usr/bin:/bin; ${setUp}; dash r/install.sh --prefix=p | sed "1d; s|$PWD/||g"`,
  );

test.each([
  ["nothing", "true", /^$/],
  [
    "an lc that comes first",
    "mkdir o; cp /bin/true o/lc; PATH=$PWD/o:$PATH",
    /^o\/lc comes first on your PATH[^\n]*\n$/,
  ],
  [
    "a count that comes first",
    "mkdir o; cp /bin/true o/count; PATH=$PWD/o:$PATH",
    /^o\/count comes first[^\n]*\n$/,
  ],
  [
    "nothing, for a count that comes later",
    "mkdir o; cp /bin/true o/count; PATH=$PATH:$PWD/o",
    /^$/,
  ],
  ["fish's builtin", "SHELL=/usr/bin/fish", /^fish has a builtin called count[^\n]*\n$/],
  ["fish's way to set PATH", "SHELL=/usr/bin/fish PATH=/usr/bin:/bin", /fish_add_path "p\/bin"/],
  [
    "zsh's fpath",
    "SHELL=/usr/bin/zsh",
    /^For completions.*\n {2}fpath=\("p\/share\/zsh\/site-functions" \$fpath\)\n$/,
  ],
  [
    "nothing, if .zshrc has it",
    'SHELL=/usr/bin/zsh; mkdir home; echo "fpath+=$PWD/p/share/zsh/site-functions" > home/.zshrc',
    /^$/,
  ],
  [
    "nothing, if zsh starts with it",
    "SHELL=/usr/bin/zsh; export FPATH=$PWD/p/share/zsh/site-functions",
    /^$/,
  ],
])("after installing it names %s", (_name, setUp, said) => {
  expect(hint(setUp)).toEqual(printing(expect.stringMatching(said)));
});

/** In place of a tool that must not be given a file to write, or not be used at all. */
const standIn = (tool, body) =>
  `printf '#!/bin/sh\\n${body}\\n' > tools/${tool}; chmod +x tools/${tool}`;

test("a curl that cannot write files still downloads", async () => {
  const cwd = scratchDirectory();
  const curl = standIn("curl", 'case " $* " in *" -o "*) exit 23;; esac; exec /usr/bin/curl "$@"');
  const script = `${SHELLS.dash}; ${curl}; sh r/install.sh --from ${await served(cwd)}/r > said; seq 2 | home/.local/bin/lc`;
  expect(run(script, cwd)).toEqual(printing("2\n"));
});

test("nothing is copied with cp, which would keep a quarantine mark", () => {
  const script = `${SHELLS.dash}; ${standIn("cp", "exit 1")}; sh r/install.sh --from r > said; seq 2 | home/.local/bin/lc`;
  expect(run(script)).toEqual(printing("2\n"));
});

test("publishing fills in the release's address, under the checksums", async () => {
  const cwd = scratchDirectory();
  const script = `mkdir -p tools dist releases/download; mv r dist/release; cp -r "$PROJECT"/{Makefile,package.json,build,src} .
    printf '#!/bin/sh\\n[ $1 != repo ] || echo ${await served(cwd)}\\n' > tools/gh; chmod +x tools/gh
    PATH=$PWD/tools:$PATH make -s publish TAG=v${version}; mv dist/release releases/download/v${version}
    dash < releases/download/v*/install.sh > said; home/.local/bin/count --version
    cd releases/download/v*; sha256sum -c SHA256SUMS | grep install; dash install.sh --help | grep -o '/releases/.*'`;
  expect(run(script, cwd)).toEqual(
    printing(`count ${version}\ninstall.sh: OK\n/releases/latest/download/install.sh\n`),
  );
});

test("shellcheck finds nothing in install.sh", () => {
  expect(run("shellcheck r/install.sh")).toEqual(printing(""));
});

test("dpkg installs count and nlc, leaves the name lc to mono, and removes them", () => {
  // In a root of its own, which leaves this machine's packages alone.
  const dpkg = "PATH=$PATH:/usr/sbin:/sbin dpkg --root=$PWD/root --force-not-root --log=log";
  const script = `mkdir -p root/var/lib/dpkg/{info,updates}; touch root/var/lib/dpkg/status
    ${dpkg} -i ${RELEASE}/count_${version}_amd64.deb > said; seq 3 | root/usr/bin/nlc; ${dpkg} --verify count
    (cd root/usr; find . ! -type d -printf '%f\\n' | LC_ALL=C sort | xargs); ${dpkg} -r count > said; ls root`;
  expect(run(script)).toEqual(
    printing(
      "3\nNOTICES.txt.gz _count changelog.gz copyright count count count count.1.gz count.fish nlc nlc nlc.1.gz nlc.fish\nvar\n",
    ),
  );
});

test.each([
  ["amd64", "x64"],
  ["arm64", "arm64"],
])(
  "the package for %s holds the released file, and lintian finds no error in it",
  (architecture, processor) => {
    const deb = `${RELEASE}/count_${version}_${architecture}.deb`;
    const script = `dpkg-deb -x ${deb} x && cmp x/usr/bin/count ${RELEASE}/count-native-linux-${processor} && lintian --allow-root --fail-on error ${deb}`;
    const { stdout, status } = run(script);
    expect([stdout.match(/^E: .*/gm), status]).toEqual([null, 0]);
  },
);
