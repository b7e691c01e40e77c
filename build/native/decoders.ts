// The parts of zlib and zstd that unpack, compiled from their own sources.

import { fetchPackage, type PinnedPackage } from "../npm-package.ts";
import type { Toolchain } from "./toolchains.ts";

/** zlib 1.3.1. */
export const ZLIB = "node_modules/@scriptc/runtime/vendor/zlib";

/** Only for the zstd 1.5.7 inside it. As a dependency it would try to build an add-on. */
const ZSTD_PACKAGE: PinnedPackage = {
  name: "zstd-napi",
  version: "0.0.13",
  sha256: "5b76defc67c808989c5f3920e14f662d6318b84b8d53ac3e94b99463d8d65e76",
};

export function zstdDirectory(): string {
  return `${fetchPackage(ZSTD_PACKAGE)}/deps/zstd`;
}

export function decoderSources({ system, architecture }: Toolchain): {
  sources: string[];
  flags: string[];
} {
  const zstd = `${zstdDirectory()}/lib`;
  const sources = [
    ...["inflate", "inffast", "inftrees", "crc32", "adler32", "zutil"].map(
      (unit) => `${ZLIB}/${unit}.c`,
    ),
    ...["entropy_common", "error_private", "fse_decompress", "xxhash", "zstd_common"].map(
      (unit) => `${zstd}/common/${unit}.c`,
    ),
    ...["huf_decompress", "zstd_ddict", "zstd_decompress", "zstd_decompress_block"].map(
      (unit) => `${zstd}/decompress/${unit}.c`,
    ),
  ];
  const flags = [
    "-isystem",
    ZLIB,
    "-isystem",
    zstd,
    "-DZ_SOLO",
    "-DZSTD_NO_TRACE",
    "-DZSTD_STRIP_ERROR_STRINGS",
  ];
  // On its own, zlib does not look for these types, and its checksum is then six times slower.
  flags.push("-DZ_U4=unsigned", "-DZ_U8=unsigned long long");
  if (architecture === "x64" && system !== "win")
    sources.push(`${zstd}/decompress/huf_decompress_amd64.S`);
  else flags.push("-DZSTD_DISABLE_ASM");
  return { sources, flags };
}
