// Small files of each format for the fuzzer to start from.

import { execFileSync } from "node:child_process";
import { constants, gzipSync } from "node:zlib";
import { sampleText } from "../bench/text.ts";

const TEXT = sampleText("english", undefined);
const CONTENTS = [
  Buffer.alloc(0),
  TEXT.subarray(0, 300),
  Buffer.from(TEXT.subarray(0, 6000).map((byte, at) => (at % 40 === 0 ? at / 40 : byte))),
  Buffer.from(Array.from({ length: 600 }, (_, at) => (at * at * 7919) % 251)),
  Buffer.alloc(300_000, TEXT.subarray(0, 70)),
  Buffer.concat(Array.from({ length: 40 }, (_, index) => Buffer.alloc(index * index, index % 3))),
];

function packed(command: string, input: Buffer): Buffer {
  return execFileSync("sh", ["-c", command], { input });
}

function followed(file: Buffer, another: Buffer): Buffer {
  return Buffer.concat([file, Buffer.alloc(4), another]);
}

export function gzipSeeds(): Buffer[] {
  const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_RLE, Z_HUFFMAN_ONLY } = constants;
  return CONTENTS.flatMap((content) => [
    ...[Z_DEFAULT_STRATEGY, Z_FIXED, Z_RLE, Z_HUFFMAN_ONLY].map((strategy) =>
      gzipSync(content, { strategy }),
    ),
    gzipSync(content, { level: 0 }),
    // Many blocks, for a scout to find; and stored ones among them.
    gzipSync(
      Buffer.concat([
        TEXT.subarray(0, 2000),
        gzipSync(TEXT.subarray(0, 900)),
        content,
        TEXT.subarray(0, 3000),
      ]),
      { memLevel: 1 },
    ),
    followed(gzipSync(content, { memLevel: 1 }), gzipSync("a\n")),
  ]);
}

export function xzSeeds(): Buffer[] {
  const settings = [
    "-0 -C none",
    "-0 -C sha256",
    "-C crc32 --lzma2=dict=4KiB,lc=0,lp=4,pb=4",
    "-C none --lzma2=dict=4KiB,lc=4,lp=0,pb=0 --flush-timeout=1 --block-list=100,2000,0",
    "-0 -T2 --block-list=200,3000,0",
  ];
  return CONTENTS.flatMap((content) => [
    ...settings.map((setting) => packed(`xz ${setting}`, content)),
    followed(packed("xz -0", content), packed("xz -0 -C none", TEXT.subarray(0, 99))),
  ]);
}

/** Sets the bit that says that the first block is randomised. Its checksum then fails, but its content is still compared. */
function randomised(file: Buffer): Buffer {
  const afterChecksum = 4 + 6 + 4;
  return Buffer.from(file.map((byte, at) => (at === afterChecksum ? byte | 0x80 : byte)));
}

export function bzip2Seeds(): Buffer[] {
  return [...CONTENTS, Buffer.alloc(899_000, "ab\n")].flatMap((content) => [
    packed("bzip2 -9", content),
    randomised(packed("bzip2 -9", content)),
    followed(packed("bzip2 -1", content), packed("bzip2", TEXT.subarray(0, 99))),
  ]);
}
