// Compiles and links a native executable: node build/native/compile.ts TARGET OUTPUT
// Without OUTPUT, it only checks that the C layer compiles for the target.

import { createHash } from "node:crypto";
import { copyFileSync, existsSync, globSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { writeOutput } from "../project.ts";
import { CLANG, runAll } from "./clang.ts";
import { ordered, traced } from "./startup-order.ts";
import { type Architecture, toolchainFor } from "./toolchains.ts";
import { zstdSources } from "./zstd.ts";

const LAYER = "src/host/native";
const RUNTIME = "node_modules/@scriptc/runtime/src";
const RUNTIME_VERSION = readFileSync(`${RUNTIME}/../package.json`, "utf8");

/** The parts of scriptc's runtime that its own link step uses. */
const RUNTIME_UNITS =
  "number string array bytes bytes_io map closure ffi object union exception error console lib path url json async crypto_async child cycle";

/** These are compiled in ways of their own, below. Every other file of the C layer is found. */
const SPECIAL_UNITS = ["kernel/kernel", "kernel/zstd", "runtime/large-arrays", "runtime/copy"];
/** What each system leaves out. */
const FOREIGN_UNITS = {
  linux: ["windows/", "unix/macos"],
  macos: ["windows/", "unix/linux"],
  win: ["unix/"],
};

const SINCE_AVX2 = ["-mpopcnt", "-mbmi", "-mbmi2", "-mlzcnt", "-mpclmul"];

/** src/host/native/kernel/dispatch.c checks for these features. */
const KERNEL_FLAGS: Record<Architecture, Record<string, string[]>> = {
  x64: {
    sse2: [],
    sse4: ["-msse4.2", "-mpopcnt"],
    // It lends xz to the wider ones. Unaligned, a change anywhere moves that loop in its cache lines, and can cost 3%.
    avx2: ["-mavx2", "-falign-functions=64", ...SINCE_AVX2],
    avx512: ["-mavx512bw", ...SINCE_AVX2],
    avx512vbmi: ["-mavx512vbmi", "-mvpclmulqdq", ...SINCE_AVX2],
  },
  arm64: { neonplain: ["-march=armv8-a+nocrc"], neon: ["-march=armv8-a+crc"] },
};

/** Whose shared functions a variant calls, if not its own. */
const LENDERS: Record<string, string> = { sse4: "sse2", avx512: "avx2", avx512vbmi: "avx2" };

const [target = "", output = ""] = process.argv.slice(2);
const toolchain = toolchainFor(target);
const { system, isMusl, isSanitized, testsOnly } = toolchain;

const common = ["-O2", "-flto", "-D_GNU_SOURCE", "-ffunction-sections", "-fdata-sections"];
common.push("-fno-math-errno", ...toolchain.compileFlags);
if (output === "") common.push("-fsyntax-only");

const scriptc = [...common, "-std=gnu11", "-fno-strict-aliasing", "-w", `-I${RUNTIME}`];
// UBSan is for our C and the kernel; scriptc's output and runtime get ASan only.
if (isSanitized) scriptc.push("-fno-sanitize=undefined");
// Small code starts sooner. -Oz would save another 8% of the file, but cost an archive's entry 15% more time.
else scriptc.push("-Os", "-include", `${LAYER}/runtime/pool.h`);
scriptc.push("-include", `${LAYER}/runtime/rounding.h`);
// Optimising it would take longer than all the tests that it speeds up.
if (testsOnly) scriptc.push("-O0");
if (isMusl) scriptc.push("-DSCR_MUSL");
if (system === "win") scriptc.push("-include", `${LAYER}/windows/runtime.h`);

/** Nearly every statement of the program calls into these. */
const HOT_RUNTIME_UNITS = ["array", "bytes", "cycle", "number", "string", "union"];

const RUNTIME_CHANGES: Record<string, string[]> = {
  // pool.c defines this function instead.
  cycle: ["-Dscr_cyc_on_release=replaced"],
  // Its one constructor reads the clock for `process.uptime`, which costs four page faults.
  lib: ["-Dconstructor=unused"],
};

const layer = [...common, "-std=gnu11", "-Wall", "-Wextra", "-Werror", `-I${LAYER}`, "-Idist/c"];
if (isMusl) layer.push("-DDIRECT_CALLS");
const kernel = [...layer, `-I${LAYER}/kernel`, "-fno-lto", "-Wno-unused", "-Wno-unused-parameter"];
// Each loop must see through every helper, down to the vector instructions.
kernel.push("-mllvm", "-inline-threshold=600");
// Left to itself, clang moves the bit masks back into vectors, which is far slower.
kernel.push("-fno-slp-vectorize", "-fno-vectorize");

if (toolchain.architecture === "x64") {
  // It would also join two shifts into one instruction that is slow on AMD's processors,
  kernel.push("-Xclang", "-target-feature", "-Xclang", "+slow-shld");
  // and branch on the bits of a range coder, which nothing can predict.
  kernel.push("-mllvm", "-x86-cmov-converter=false");
}

const directory = `dist/objects/${target}`;
const objects: string[] = [];
const commands: string[][] = [];

function compile(source: string, flags: string[], name: string): void {
  objects.push(`${directory}/${name}.o`);
  commands.push([CLANG, ...flags, "-c", source, "-o", `${directory}/${name}.o`]);
}

/** Others' code is slow to compile and changes only with `version`, so its objects are kept. */
function compileOnce(source: string, flags: string[], version: string): void {
  if (output === "") return;
  const hash = createHash("sha256").update(`${CLANG} ${flags} ${source} ${version}`);
  const name = `${basename(source)}-${hash.digest("hex").slice(0, 12)}`;
  if (existsSync(`${directory}/${name}.o`)) objects.push(`${directory}/${name}.o`);
  else compile(source, flags, name);
}

function compileProgram(): void {
  const renamed = [
    "-Dmain=program_main",
    "-Dscr_init=skip_scr_init",
    "-Dscr_lib_init=skip_scr_lib_init",
  ];
  const program = readFileSync("dist/c/program.c", "utf8");
  const source = `${directory}/program.c`;
  writeOutput(source, target === "traced" ? traced(program) : isMusl ? ordered(program) : program);
  compile(source, [...scriptc, ...renamed], "scriptc-program");
  const headers = [
    `${LAYER}/runtime/pool.h`,
    `${LAYER}/runtime/rounding.h`,
    `${LAYER}/windows/runtime.h`,
  ];
  const version = RUNTIME_VERSION + headers.map((path) => readFileSync(path, "utf8")).join();
  for (const unit of [...RUNTIME_UNITS.split(" "), ...(isMusl ? ["musl"] : [])]) {
    const speed = HOT_RUNTIME_UNITS.includes(unit) && !testsOnly ? ["-O2"] : [];
    compileOnce(
      `${RUNTIME}/scr_${unit}.c`,
      [...scriptc, ...speed, ...(RUNTIME_CHANGES[unit] ?? [])],
      version,
    );
  }
}

/** From the narrowest up. dispatch.c falls back on the narrowest for any that is left out. */
function variantsToCompile(all: string[]): string[] {
  if (testsOnly === undefined) return all;
  if (testsOnly === "narrowest kernel") return all.slice(0, 1);
  const hasAvx512 = readFileSync("/proc/cpuinfo", "utf8").includes(" avx512bw");
  return all.filter((variant) => hasAvx512 || !variant.startsWith("avx512"));
}

function compileLayer(): void {
  const flagsOf = KERNEL_FLAGS[toolchain.architecture];
  const variants = variantsToCompile(Object.keys(flagsOf));
  const fallbacks = Object.keys(flagsOf)
    .filter((variant) => !variants.includes(variant))
    .map((variant) => `-Dkernel_${variant}=kernel_${variants[0]}`);
  const units = globSync("**/*.c", { cwd: LAYER })
    .map((path) => path.slice(0, -".c".length))
    .filter((unit) => !SPECIAL_UNITS.includes(unit))
    .filter((unit) => !FOREIGN_UNITS[system].some((start) => unit.startsWith(start)))
    .sort();
  // The large arrays go last, so that one page table serves all that a small job touches.
  for (const unit of [...units, "runtime/large-arrays"]) {
    compile(`${LAYER}/${unit}.c`, [...layer, ...fallbacks], unit.replace("/", "-"));
  }
  for (const source of toolchain.extraSources ?? []) compile(source, layer, basename(source));
  compile("dist/c/kernel-tables.c", layer, "kernel-tables");
  for (const variant of variants) {
    const lender = LENDERS[variant];
    const sharing =
      lender === undefined ? [`-DLENDER=${variant}`] : [`-DLENDER=${lender}`, "-DBORROWS"];
    compile(
      `${LAYER}/kernel/kernel.c`,
      [...kernel, ...(flagsOf[variant] ?? []), `-DVARIANT=${variant}`, ...sharing],
      `kernel-${variant}`,
    );
  }
}

function compileZstd(): void {
  const { sources, flags } = zstdSources(toolchain);
  const theirs = [
    ...common,
    ...flags,
    testsOnly ? "-O1" : "-O3",
    "-fno-lto",
    "-w",
    "-fno-sanitize=undefined",
  ];
  for (const source of sources) {
    // These run once for a frame or a block, so their size matters more than their speed.
    const isCold = /(zstd_decompress|zstd_ddict|zstd_common|entropy_common)\.c$/.test(source);
    compileOnce(
      source,
      isCold && !testsOnly ? [...theirs, "-Os"] : theirs,
      readFileSync(source, "utf8"),
    );
  }
  compile(`${LAYER}/kernel/zstd.c`, [...layer, ...flags], "zstd");
}

async function link(): Promise<void> {
  const linked = `${directory}/${basename(output)}`;
  await runAll([[...toolchain.linker, ...objects, ...toolchain.libraries, "-o", linked]]);
  // Copied, so that it is cached as a download would be. As the linker leaves it, it starts a tenth slower.
  mkdirSync(dirname(output), { recursive: true });
  rmSync(output, { force: true });
  copyFileSync(linked, output);
}

compileProgram();
compileLayer();
compileZstd();
// It goes beside the start-up code. Without these flags clang may turn its loop back into a call to memcpy.
if (isMusl) compile(`${LAYER}/runtime/copy.c`, [...layer, "-fno-lto", "-fno-builtin"], "copy");
mkdirSync(directory, { recursive: true });
await runAll(commands);
if (output !== "") await link();
