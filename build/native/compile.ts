// Compiles and links a native executable: node build/native/compile.ts local|sanitized|x64|arm64 OUTPUT

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fail } from "../project.ts";
import {
  type Architecture,
  CLANG,
  type CLibrary,
  clangAll,
  SYSTEM_LIBRARY,
  staticMusl,
} from "./toolchain.ts";

const LAYER = "src/host/native";
const RUNTIME = "node_modules/@scriptc/runtime/src";

/** The parts of scriptc's runtime that its own link step uses. */
const RUNTIME_UNITS =
  "number string array bytes bytes_io map closure ffi object union exception error console lib path url json async crypto_async child cycle";

/** src/host/native/dispatch.c checks for these features. */
const KERNEL_FLAGS: Record<Architecture, Record<string, string[]>> = {
  x64: {
    sse2: [],
    sse4: ["-msse4.2", "-mpopcnt"],
    avx2: ["-mavx2", "-mpopcnt", "-mbmi", "-mbmi2", "-mlzcnt"],
    avx512: ["-mavx512bw", "-mpopcnt", "-mbmi", "-mbmi2", "-mlzcnt"],
  },
  arm64: { neon: [] },
};

const ALLOCATION = ["malloc", "calloc", "realloc", "free"];
const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

function libraryFor(flavour: string, architecture: Architecture): CLibrary {
  if (flavour === "sanitized") return SYSTEM_LIBRARY;
  const musl = staticMusl(architecture);
  if (flavour === "local") return musl ?? SYSTEM_LIBRARY;
  return musl ?? fail(`a static build needs musl-dev for ${architecture}`);
}

const [flavour = "", output = ""] = process.argv.slice(2);
const architecture = flavour === "local" || flavour === "sanitized" ? process.arch : flavour;
if (process.platform !== "linux" || (architecture !== "x64" && architecture !== "arm64")) {
  fail("the native build is for Linux on x64 or arm64");
}
const library = libraryFor(flavour, architecture);
const isSanitized = flavour === "sanitized";
const common = [
  ...library.compileFlags,
  ...(isSanitized ? ["-O1", "-g", ...SANITIZERS] : ["-O2"]),
  ...["-D_GNU_SOURCE", "-ffunction-sections", "-fdata-sections", "-fno-math-errno"],
];
const scriptc = [...common, "-std=c11", "-fno-strict-aliasing", "-w", `-I${RUNTIME}`];
// UBSan is for our C and the kernel; scriptc's output and runtime get ASan only.
scriptc.push(isSanitized ? "-fno-sanitize=undefined" : "-flto");
const isMusl = library !== SYSTEM_LIBRARY;
if (isMusl) scriptc.push("-DSCR_MUSL", ...ALLOCATION.map((name) => `-D${name}=pool_${name}`));
const layer = [...common, "-std=gnu11", "-Wall", "-Wextra", "-Werror", `-I${LAYER}`, "-Idist/c"];
const kernel = [...layer, "-Wno-unused", "-Wno-unused-parameter"];
// Each loop must see through every helper, down to the vector instructions.
kernel.push("-mllvm", "-inline-threshold=2000");
// Left to itself, clang moves the bit masks back into vectors, which is far slower.
kernel.push("-fno-slp-vectorize", "-fno-vectorize");

const directory = `dist/objects/${flavour}`;
const objects: string[] = [];
const commands: string[][] = [];

function compile(source: string, flags: string[], name = basename(source, ".c")): void {
  objects.push(`${directory}/${name}.o`);
  commands.push([...flags, "-c", source, "-o", `${directory}/${name}.o`]);
}

/** The runtime is slow to compile and changes only with scriptc, so its objects are kept. */
function compileRuntime(unit: string): void {
  const source = `${RUNTIME}/scr_${unit}.c`;
  const flags = [...scriptc];
  // pool.c defines this function instead.
  if (isMusl && unit === "cycle") flags.push("-Dscr_cyc_on_release=replaced");
  const hash = createHash("sha256").update(`${CLANG} ${flags}`).update(readFileSync(source));
  const name = `${unit}-${hash
    .update(readFileSync(`${RUNTIME}/../package.json`))
    .digest("hex")
    .slice(0, 12)}`;
  if (existsSync(`${directory}/${name}.o`)) objects.push(`${directory}/${name}.o`);
  else compile(source, flags, name);
}

compile("dist/c/program.c", [...scriptc, "-Dmain=program_main"]);
for (const unit of RUNTIME_UNITS.split(" ")) compileRuntime(unit);
if (isMusl) {
  compileRuntime("musl");
  compile(`${LAYER}/pool.c`, [...layer, "-flto"]);
  compile(`${LAYER}/copy.c`, layer);
}
for (const unit of ["process", "files", "threads", "jobs", "dispatch"])
  compile(`${LAYER}/${unit}.c`, layer);
for (const [variant, flags] of Object.entries(KERNEL_FLAGS[architecture])) {
  compile(`${LAYER}/kernel.c`, [...kernel, ...flags, `-DVARIANT=${variant}`], `kernel-${variant}`);
}

mkdirSync(directory, { recursive: true });
mkdirSync(dirname(output), { recursive: true });
await clangAll(commands);
const linking = isSanitized ? SANITIZERS : ["-O2", "-flto", process.env.KEEP_SYMBOLS ? "-g" : "-s"];
if (isMusl) linking.push("-Wl,--wrap=memcpy");
await clangAll([
  ["-fuse-ld=lld", "-Wl,--gc-sections", ...linking, ...objects, ...library.linkFlags, "-o", output],
]);
