// make fuzz: builds each format's harness for some widths of the kernel, and runs libFuzzer on them all at once.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { CLANG, runAll } from "../../build/native/clang.ts";
import { fail, writeOutput } from "../../build/project.ts";
import { regionsHeader } from "./regions.ts";
import { bzip2Seeds, gzipSeeds, xzSeeds } from "./seeds.ts";

const DIRECTORY = "dist/fuzz";
const ZLIB = "node_modules/@scriptc/runtime/vendor/zlib";
const LONGEST_INPUT = 8000;

const KERNELS = { narrowest: [], widest: ["-march=native"] };

interface Format {
  library: string[];
  seeds: () => Buffer[];
  /** The length of the harness's SIGNATURE. */
  signature: number;
  /** For the widest kernel that is built with its own copy of the format. */
  flags: string[];
}

const ZLIB_UNITS = ["inflate", "inffast", "inftrees", "crc32", "adler32", "zutil"];
const UP_TO_AVX2 = process.arch === "x64" ? ["-mno-avx512f"] : [];
const FORMATS: Record<string, Format> = {
  gzip: {
    library: ["-DZ_SOLO", `-I${ZLIB}`, ...ZLIB_UNITS.map((unit) => `${ZLIB}/${unit}.c`)],
    seeds: gzipSeeds,
    signature: 2,
    flags: [],
  },
  xz: { library: ["-llzma"], seeds: xzSeeds, signature: 5, flags: UP_TO_AVX2 },
  bzip2: { library: ["-lbz2"], seeds: bzip2Seeds, signature: 3, flags: UP_TO_AVX2 },
};

function chosen<T>(option: string, all: Record<string, T>, names: string[]): [string, T][] {
  return names.map((name) => [
    name,
    all[name] ?? fail(`--${option} takes ${Object.keys(all).join(", ")}`),
  ]);
}

function buildCommand(format: string, flags: string[], output: string): string[] {
  return [
    ...[
      CLANG,
      "-O2",
      "-g",
      "-w",
      "-fuse-ld=lld",
      "-D_GNU_SOURCE",
      "-DVARIANT=fuzzed",
      "-DLENDER=fuzzed",
    ],
    ...["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"],
    ...[
      "-Isrc/host/native",
      "-Isrc/host/native/kernel",
      "-Idist/c",
      `-I${DIRECTORY}`,
      `test/fuzz/${format}.c`,
      "dist/c/kernel-tables.c",
    ],
    ...[...flags, "-o", output],
  ];
}

function writeSeeds(name: string, { seeds, signature }: Format): void {
  for (const [index, file] of seeds()
    .filter(({ length }) => length < LONGEST_INPUT)
    .entries()) {
    const settings = Buffer.of(index % 3 === 0 ? 2 : 255, 255, index % 4 === 0 ? 3 : 1);
    writeOutput(
      `${DIRECTORY}/${name}/seed-${index}`,
      Buffer.concat([settings, file.subarray(signature)]),
    );
  }
}

const { values } = parseArgs({
  options: {
    seconds: { type: "string", default: "1800" },
    kernel: { type: "string", multiple: true, default: Object.keys(KERNELS) },
    format: { type: "string", multiple: true, default: Object.keys(FORMATS) },
  },
});
const formats = chosen("format", FORMATS, values.format);
const fuzzers = formats.flatMap(([name, { library, flags }]) =>
  chosen("kernel", KERNELS, values.kernel).map(([kernel, width]) => {
    const path = `${DIRECTORY}/${name}-${kernel}`;
    return { name, path, command: buildCommand(name, [...width, ...flags, ...library], path) };
  }),
);
writeOutput(`${DIRECTORY}/regions.h`, await regionsHeader());
await runAll(fuzzers.map(({ command }) => command));
for (const [name, format] of formats) writeSeeds(name, format);
const runs = fuzzers.map(({ name, path }) => {
  const options = [
    `-max_total_time=${values.seconds}`,
    `-max_len=${LONGEST_INPUT}`,
    "-timeout=20",
    `-artifact_prefix=${path}-`,
  ];
  return once(spawn(path, [...options, `${DIRECTORY}/${name}`], { stdio: "inherit" }), "exit");
});
process.exitCode = (await Promise.all(runs)).every(([status]) => status === 0) ? 0 : 1;
