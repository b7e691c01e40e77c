// Makes sure that a task's system packages are there: node build/system-packages.ts GROUP...
// It installs them with apt if it may, and otherwise prints the command that does.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { CLANG } from "./native/clang.ts";
import { fail } from "./project.ts";

function succeeds(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

function onPath(command: string): () => boolean {
  return () => succeeds("sh", "-c", `command -v ${command}`);
}

function clangFinds(option: string): () => boolean {
  return () => existsSync(spawnSync(CLANG, [option], { encoding: "utf8" }).stdout?.trim() ?? "");
}

function exists(path: string): () => boolean {
  return () => existsSync(path);
}

const MACHINE = process.arch === "arm64" ? "aarch64" : "x86_64";
const HAS_APT = onPath("apt-get")();

/** For each task, the Debian packages that it needs and how to tell that each is there. */
const GROUPS: Record<string, Record<string, () => boolean>> = {
  native: {
    "clang-19": onPath(CLANG),
    "lld-19": () => process.platform === "darwin" || clangFinds("-print-prog-name=ld.lld")(),
    // Elsewhere the system's own C library serves.
    "musl-dev": () => !HAS_APT || existsSync(`/usr/lib/${MACHINE}-linux-musl/libc.a`),
  },
  sanitizers: {
    "libclang-rt-19-dev": () =>
      clangFinds(`-print-file-name=libclang_rt.asan-${MACHINE}.a`)() ||
      clangFinds("-print-file-name=libclang_rt.asan.a")(),
  },
  // The packers and the CSV reader that the kernel's tests compare with.
  check: {
    bzip2: onPath("bzip2"),
    lbzip2: onPath("lbzip2"),
    pbzip2: onPath("pbzip2"),
    python3: onPath("python3"),
    tabix: onPath("bgzip"),
    "xz-utils": onPath("xz"),
  },
  test: {
    bsdutils: onPath("script"),
    fish: onPath("fish"),
    git: onPath("git"),
    "groff-base": onPath("groff"),
    jq: onPath("jq"),
    "libarchive-tools": onPath("bsdtar"),
    lz4: onPath("lz4"),
    lzip: onPath("lzip"),
    ncompress: onPath("compress"),
    "p7zip-full": onPath("7z"),
    pandoc: onPath("pandoc"),
    parallel: onPath("parallel"),
    perl: onPath("perl"),
    pixz: onPath("pixz"),
    "poppler-utils": onPath("pdftotext"),
    strace: onPath("strace"),
    unzip: onPath("unzip"),
    zip: onPath("zip"),
    zsh: onPath("zsh"),
  },
  fuzz: {
    bzip2: onPath("bzip2"),
    "libbz2-dev": exists("/usr/include/bzlib.h"),
    "liblzma-dev": exists("/usr/include/lzma.h"),
    "xz-utils": onPath("xz"),
  },
  bench: { hyperfine: onPath("hyperfine"), time: exists("/usr/bin/time"), zstd: onPath("zstd") },
  rivals: {
    "7zip": onPath("7zz"),
    bzip2: onPath("bzip2"),
    isal: onPath("igzip"),
    lbzip2: onPath("lbzip2"),
    "xz-utils": onPath("xz"),
    ripgrep: onPath("rg"),
    unzip: onPath("unzip"),
    zip: onPath("zip"),
    tabix: onPath("bgzip"),
  },
  arm64: {
    "musl-dev:arm64": exists("/usr/lib/aarch64-linux-musl/libc.a"),
    "libgcc-12-dev-arm64-cross": exists("/usr/lib/gcc-cross/aarch64-linux-gnu"),
  },
  archives: { zip: onPath("zip") },
  installers: {
    binutils: onPath("objdump"),
    busybox: onPath("busybox"),
    curl: onPath("curl"),
    dash: onPath("dash"),
    lintian: onPath("lintian"),
    shellcheck: onPath("shellcheck"),
  },
  emulators: {
    "qemu-user-static": onPath("qemu-aarch64-static"),
    "libstdc++6-arm64-cross": exists("/usr/aarch64-linux-gnu/lib/libstdc++.so.6"),
    wine: onPath("wine"),
    wine64: exists("/usr/lib/wine/wine64"),
  },
};

const missing = process.argv.slice(2).flatMap((group) => {
  const needs = Object.entries(GROUPS[group] ?? fail(`there is no package group ${group}`));
  return needs.filter(([, isPresent]) => !isPresent()).map(([name]) => name);
});

if (missing.length > 0) {
  const steps = [
    "apt-get update",
    `apt-get install -y --no-install-recommends ${missing.join(" ")}`,
  ];
  if (missing.some((name) => name.endsWith(":arm64")))
    steps.unshift("dpkg --add-architecture arm64");
  const script = `export DEBIAN_FRONTEND=noninteractive; ${steps.join(" && ")}`;
  const isRoot = process.getuid?.() === 0;
  if (!HAS_APT || !(isRoot || succeeds("sudo", "-n", "true"))) {
    fail(
      `system packages are missing. On Debian or Ubuntu, run:\n  sudo sh -c '${steps.join(" && ")}'`,
    );
  }
  console.error(`build: installing ${missing.join(", ")}`);
  const [command = "", ...args] = [...(isRoot ? [] : ["sudo", "-n"]), "sh", "-c", script];
  if (spawnSync(command, args, { stdio: ["ignore", 2, 2] }).status !== 0) fail("apt-get failed");
}
