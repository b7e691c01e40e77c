// Reads a 64-bit Mach-O file, by the layouts in Apple's loader.h and cs_blobs.h.

import { createHash } from "node:crypto";

const SEGMENT = 0x19;
const CODE_SIGNATURE = 0x1d;
const BUILD_VERSION = 0x32;
/** Plain, weak, re-exported, lazy and upward. */
const LOADS_LIBRARY = [0x0c, 0x80000018, 0x8000001f, 0x20, 0x80000023];

function loadCommands(file) {
  const commands = [];
  for (let at = 32; commands.length < file.readUInt32LE(16); at += file.readUInt32LE(at + 4)) {
    commands.push({ kind: file.readUInt32LE(at), body: file.subarray(at) });
  }
  return commands;
}

function signatureOf(file, start) {
  const blob = file.subarray(start);
  const slots = Array.from({ length: blob.readUInt32BE(8) }, (_, index) => 12 + 8 * index);
  const directory = blob.subarray(
    blob.readUInt32BE(slots.find((at) => blob.readUInt32BE(at) === 0) + 4),
  );
  const [magic, , , flags, hashes, , , pages, limit] = Array.from({ length: 9 }, (_, index) =>
    directory.readUInt32BE(4 * index),
  );
  const pageSize = 2 ** directory[39];
  const wrongPages = Array.from({ length: Math.ceil(start / pageSize) }, (_, page) => page).filter(
    (page) => {
      const content = file.subarray(page * pageSize, Math.min((page + 1) * pageSize, start));
      const recorded = directory.subarray(hashes + 32 * page, hashes + 32 * (page + 1));
      return page >= pages || !createHash("sha256").update(content).digest().equals(recorded);
    },
  );
  return {
    magics: [blob.readUInt32BE(0), magic],
    isAdHoc: (flags & 2) !== 0,
    coversAllBeforeIt: limit === start,
    wrongPages,
  };
}

export function readMachO(file) {
  const commands = loadCommands(file);
  const bodies = (...kinds) =>
    commands.filter(({ kind }) => kinds.includes(kind)).map(({ body }) => body);
  const [version] = bodies(BUILD_VERSION);
  const [signature] = bodies(CODE_SIGNATURE);
  const text = (body, at) => body.toString("latin1", at, body.indexOf(0, at));
  return {
    magic: file.readUInt32LE(0),
    processor: { 16777223: "x64", 16777228: "arm64" }[file.readUInt32LE(4)],
    isExecutable: file.readUInt32LE(12) === 2,
    isForMacos: version?.readUInt32LE(8) === 1,
    oldestSystem: version && `${version.readUInt16LE(14)}.${version[13]}`,
    libraries: bodies(...LOADS_LIBRARY).map((body) => text(body, body.readUInt32LE(8))),
    segments: bodies(SEGMENT).map((body) => ({
      name: text(body, 8),
      address: Number(body.readBigUInt64LE(24)),
      offset: Number(body.readBigUInt64LE(40)),
    })),
    signature: signature && signatureOf(file, signature.readUInt32LE(8)),
  };
}
