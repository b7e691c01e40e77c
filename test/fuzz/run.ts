// make fuzz: builds gzip.c for the narrowest kernel and for this processor's, and runs libFuzzer on each.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { constants, gzipSync } from "node:zlib";
import { CLANG, runAll } from "../../build/native/clang.ts";
import { fail, writeOutput } from "../../build/project.ts";
import { sampleText } from "../bench/text.ts";
import { regionsHeader } from "./regions.ts";

const DIRECTORY = "dist/fuzz";
const CORPUS = `${DIRECTORY}/corpus`;
const ZLIB = "node_modules/@scriptc/runtime/vendor/zlib";
const KERNELS = { narrowest: [], widest: ["-march=native"] };

function buildCommand(name: string, flags: string[]): string[] {
  return [
    ...[
      CLANG,
      "-O2",
      "-g",
      "-w",
      "-fuse-ld=lld",
      "-D_GNU_SOURCE",
      "-DZ_SOLO",
      `-DVARIANT=${name}`,
      ...flags,
    ],
    ...["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"],
    ...[
      "-Isrc/host/native",
      "-Idist/c",
      `-I${DIRECTORY}`,
      `-I${ZLIB}`,
      "test/fuzz/gzip.c",
      "dist/c/kernel-tables.c",
    ],
    ...["inflate", "inffast", "inftrees", "crc32", "adler32", "zutil"].map(
      (unit) => `${ZLIB}/${unit}.c`,
    ),
    ...["-o", `${DIRECTORY}/${name}`],
  ];
}

function writeSeeds(): void {
  const text = sampleText("english", undefined);
  const skewed = Buffer.from(
    text.subarray(0, 6000).map((byte, at) => (at % 40 === 0 ? at / 40 : byte)),
  );
  const contents = [
    Buffer.alloc(0),
    text.subarray(0, 300),
    skewed,
    Buffer.alloc(300_000, text.subarray(0, 70)),
  ];
  const strategies = [
    constants.Z_DEFAULT_STRATEGY,
    constants.Z_FIXED,
    constants.Z_RLE,
    constants.Z_HUFFMAN_ONLY,
  ];
  const files = contents.flatMap((content) => [
    ...strategies.map((strategy) => gzipSync(content, { strategy })),
    gzipSync(content, { level: 0 }),
    Buffer.concat([gzipSync(content, { memLevel: 1 }), Buffer.alloc(3), gzipSync("a\n")]),
  ]);
  for (const [index, file] of files.filter(({ length }) => length < 8000).entries()) {
    const settings = Buffer.of(index % 3 === 0 ? 2 : 255, 255, 1);
    writeOutput(`${CORPUS}/seed-${index}`, Buffer.concat([settings, file.subarray(2)]));
  }
}

const { values } = parseArgs({
  options: {
    seconds: { type: "string", default: "1800" },
    kernel: { type: "string", multiple: true, default: Object.keys(KERNELS) },
  },
});
const chosen = Object.entries(KERNELS).filter(([name]) => values.kernel.includes(name));
if (chosen.length === 0) fail(`--kernel takes ${Object.keys(KERNELS).join(" or ")}`);
mkdirSync(DIRECTORY, { recursive: true });
writeOutput(`${DIRECTORY}/regions.h`, await regionsHeader());
await runAll(chosen.map(([name, flags]) => buildCommand(name, flags)));
writeSeeds();
const options = [
  `-max_total_time=${values.seconds}`,
  "-max_len=8000",
  "-timeout=20",
  `-artifact_prefix=${DIRECTORY}/`,
];
const runs = chosen.map(([name]) =>
  once(spawn(`${DIRECTORY}/${name}`, [...options, CORPUS], { stdio: "inherit" }), "exit"),
);
process.exitCode = (await Promise.all(runs)).every(([status]) => status === 0) ? 0 : 1;
