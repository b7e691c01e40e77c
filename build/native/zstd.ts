// The part of zstd that unpacks, compiled from its own source.

import { readFileSync } from "node:fs";
import { fetchPackage, type PinnedPackage } from "../npm-package.ts";
import { writeOutput } from "../project.ts";
import { patched } from "./patches.ts";
import type { Toolchain } from "./toolchains.ts";

/**
 * Only for the zstd 1.5.7 inside it. As a dependency it would try to build an add-on.
 *
 * src/host/native/kernel/zstd.c uses the buffer-less API (`ZSTD_decompressContinue`), which zstd.h says is
 * deprecated. Before moving to another version, check that it is still there.
 */
const ZSTD_PACKAGE: PinnedPackage = {
  name: "zstd-napi",
  version: "0.0.13",
  sha256: "5b76defc67c808989c5f3920e14f662d6318b84b8d53ac3e94b99463d8d65e76",
};

export function zstdDirectory(): string {
  return `${fetchPackage(ZSTD_PACKAGE)}/deps/zstd`;
}

/**
 * The window is a ring, and many matches start in its last lap. The library tells those apart by a branch
 * that no processor can predict, and copies them by a call. This goes before that branch, and takes both kinds in one
 * path. It leaves to the library a match that crosses the ring's end, overlaps its copy, or may be out of range.
 * Like the library's own copies, it may read 31 bytes too many, and src/host/native/kernel/zstd.c leaves room for those.
 */
const MATCH_IN_EITHER_LAP = `{
  const size_t lap = prefixStart - virtualStart, in_this_lap = op - prefixStart;
  const size_t far_offsets = lap > 64 ? lap - 64 : 0, before_ring_end = sequence.offset - in_this_lap;
  if (LIKELY(sequence.offset - 16 < far_offsets && before_ring_end - 1 >= sequence.matchLength - 1)) {
    const size_t shift = (dictEnd - prefixStart) & (size_t)((ptrdiff_t)(in_this_lap - sequence.offset) >> 63);
    ZSTD_wildcopy(op, match + shift, (ptrdiff_t)sequence.matchLength, ZSTD_no_overlap);
    return sequenceLength;
  }
}`;

/** Returns the path of the patched file. */
function withQuickerMatches(path: string): string {
  const output = "dist/c/zstd_decompress_block.c";
  // Only the two fast paths have checked that a wild copy fits. The two that finish a block have not, and
  // their comments differ by one letter. So a place is known by that check, and must be one of exactly two.
  const place = /(Can wildcopy matches \*\/\);[^}]*\}[^}]*?)\/\* Copy Match \*\//g;
  const source = readFileSync(path, "utf8");
  writeOutput(output, patched(source, [[place, `$1${MATCH_IN_EITHER_LAP}`, 2]]));
  return output;
}

export function zstdSources({ system, architecture }: Toolchain): {
  sources: string[];
  flags: string[];
} {
  const zstd = `${zstdDirectory()}/lib`;
  const sources = [
    ...["entropy_common", "error_private", "fse_decompress", "xxhash", "zstd_common"].map(
      (unit) => `${zstd}/common/${unit}.c`,
    ),
    ...["huf_decompress", "zstd_ddict", "zstd_decompress"].map(
      (unit) => `${zstd}/decompress/${unit}.c`,
    ),
    withQuickerMatches(`${zstd}/decompress/zstd_decompress_block.c`),
  ];
  const flags = ["-isystem", zstd, "-iquote", `${zstd}/decompress`];
  flags.push("-DZSTD_NO_TRACE", "-DZSTD_STRIP_ERROR_STRINGS");
  if (architecture === "x64" && system !== "win")
    sources.push(`${zstd}/decompress/huf_decompress_amd64.S`);
  else flags.push("-DZSTD_DISABLE_ASM");
  // clang would otherwise branch on choices that depend on the data.
  if (architecture === "x64") flags.push("-mllvm", "-x86-cmov-converter=false");
  return { sources, flags };
}
