// Which executables the end-to-end tests run, and which of the tests apply to them.
//
// By default they are this machine's builds. RELEASED="native-win-x64 win-x64" names files in
// dist/release/ instead; on Linux, those for Windows run under wine.

export const RELEASED = process.env.RELEASED?.split(" ");

const SYSTEMS = { linux: "linux", darwin: "macos", win32: "windows" };

export function systemOf(build) {
  if (build === "macos-on-linux") return build;
  if (!build.includes("win-")) return SYSTEMS[process.platform];
  return process.platform === "linux" ? "wine" : "windows";
}

export function pathOf(build) {
  if (!RELEASED?.includes(build)) return `dist/${build}/count`;
  return `dist/release/count-${build}${build.includes("win-") ? ".exe" : ""}`;
}

export function kindOf(build) {
  if (!RELEASED?.includes(build)) return build;
  return build.startsWith("native") ? "native" : "pkg";
}

const LINUX =
  /strace|setpriv|ulimit -v|script -q|setsid|\/proc\b|\/sys\/|\/dev\/full|truncate -s \d+T/;
const NAMES_THAT_ARE_NOT_UTF8 = /\$'[^']*\\x[89a-f]|xargs -0 touch/;
const UNIX_FILES =
  /mkfifo|ln -s|chmod|ulimit|\/dev\/(stdin|fd)|=\/dev\/zero|\w \/dev\/null|<\(|O_NONBLOCK|Socket/;
const UNIX_NAMES = /short\/x|\$'[^']*\\[ent]|'x\/%|a:b/;
const WRONG_WAY_ROUND = /\b0>|\b1<|< tree/;
const PAST_PATH_MAX = /\.\.5000\) \{ mkdir/;
const LONG_COMMAND_LINE = /head -20000|\.\.20000/;
const BREAKS_WINE_ITSELF = /TMPDIR=|rmdir|env -i/;
const SLOW_IN_WINE = /"\.\/" x 2000|x 60000|\.\.(9|51)000/;

/** Debian has them, and the other systems' runners do not. */
const RARE_TOOLS =
  /\b(lz4;|lz4 <|bzip2 <|compress -f|7z a|zip (f|-q)|bgzip [-><]|pzstd -|pixz|jq|parallel|--format=(v7|lzma))|--force-local|--x86/;
const ADVISES_ZSTDCAT = /zstd > f; lc -z/;
const OWN_DESCRIPTORS = /\/dev\/fd\/\$n|ulimit -n \$n/;

const NOT_ON_WINDOWS = [
  LINUX,
  NAMES_THAT_ARE_NOT_UTF8,
  UNIX_FILES,
  UNIX_NAMES,
  WRONG_WAY_ROUND,
  PAST_PATH_MAX,
  LONG_COMMAND_LINE,
];

/** What a script may use that a system lacks, or does in its own way. */
const FOREIGN = {
  linux: [],
  "macos-on-linux": [PAST_PATH_MAX],
  macos: [
    LINUX,
    RARE_TOOLS,
    OWN_DESCRIPTORS,
    NAMES_THAT_ARE_NOT_UTF8,
    PAST_PATH_MAX,
    /"\.\/" x 2000/,
  ],
  wine: [...NOT_ON_WINDOWS, BREAKS_WINE_ITSELF, SLOW_IN_WINE],
  // NTFS allows 1024 links to a file, and holds a file of zeros in full.
  windows: [
    ...NOT_ON_WINDOWS,
    RARE_TOOLS,
    ADVISES_ZSTDCAT,
    /rmdir|env -i|link "|truncate -s (4100M|2G)|head -9000|many\/1\{/,
  ],
};

/** Under wine, Node cannot tell the size of a file that a Unix shell redirects; from cmd it can. */
const SIZE_OF_STDIN = /wc; wc -c; \} < long|wc -j2; cat|- < (big|list)|^wc < short/;

export function appliesTo(build, script) {
  if (systemOf(build) === "wine" && kindOf(build) === "pkg" && SIZE_OF_STDIN.test(script))
    return false;
  return !FOREIGN[systemOf(build)].some((feature) => feature.test(script));
}
