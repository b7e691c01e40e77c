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

const WINDOWS = ["wine", "windows"];

/** What a test can say that it needs, and the systems that lack it or do it in their own way. */
const LACKED_BY = {
  // strace, /proc, util-linux, a limit on addresses, and names that are not UTF-8.
  Linux: ["macos", ...WINDOWS],
  // FIFOs, symbolic links, modes, /dev, any character in a name, and long command lines.
  Unix: WINDOWS,
  "paths past PATH_MAX": ["macos-on-linux", "macos", ...WINDOWS],
  "paths over 1023 bytes": ["macos"],
  // The other systems' runners lack the rarer packers and archivers.
  "Debian's tools": ["macos", "windows"],
  // The test would break wine itself, or take minutes there.
  "no emulation": ["wine"],
  // NTFS allows 1024 links to a file, and holds a file of zeros in full.
  "very large inputs": ["windows"],
  // Under wine, Node cannot tell the size of a file that a Unix shell redirects; from cmd it can.
  "the size of a redirected file": ["pkg on wine"],
};

export function meetsNeeds(build, needs) {
  const names = [systemOf(build), `${kindOf(build)} on ${systemOf(build)}`];
  return needs.every((need) => {
    if (!(need in LACKED_BY)) throw new Error(`systems.ts does not know the need "${need}"`);
    return !LACKED_BY[need].some((system) => names.includes(system));
  });
}
