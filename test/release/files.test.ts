// What can be learnt about the release without running it.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TARGETS } from "../../build/pkg/targets.ts";
import { asUser } from "../support/machine.ts";
import { scratchDirectory } from "../support/scratch.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const NAMES = [...TARGETS.map(({ name }) => name), "native-linux-x64", "native-linux-arm64"];

test("SHA256SUMS covers every file, correctly", () => {
  const checked = execFileSync("sha256sum", ["-c", "SHA256SUMS"], {
    cwd: "dist/release",
    encoding: "utf8",
  });
  const files = readdirSync("dist/release").filter((name) => name !== "SHA256SUMS");
  expect(files).toHaveLength(2 * NAMES.length);
  expect(checked.trim().split("\n").sort()).toEqual(files.map((name) => `${name}: OK`).sort());
});

test.each(NAMES)(
  "the %s archive holds the executable, man page, completions and notices",
  (name) => {
    const folder = `count-${version}-${name}`;
    const [unpack, extension, exe] = name.startsWith("win")
      ? ["unzip -q", "zip", ".exe"]
      : ["tar -xf", "tar.gz", ""];
    const directory = scratchDirectory();
    const script = `${unpack} "$PROJECT"/dist/release/${folder}.${extension}; cd ${folder}; test -x count${exe}
    cmp count${exe} "$PROJECT"/dist/release/count-${name}${exe}; find * -type f | LC_ALL=C sort | xargs`;
    expect(asUser(script, directory).stdout).toBe(
      `NOTICES.txt completions/_count completions/count.bash completions/count.fish count${exe ? ".1 count.exe" : " count.1"}\n`,
    );
    const notices = readFileSync(`${directory}/${folder}/NOTICES.txt`, "utf8");
    const works = name.startsWith("native") ? ["scriptc", "musl"] : ["Node.js"];
    for (const work of [...works, "Unicode", "AssemblyScript"])
      expect(notices).toContain(`==== ${work}`);
  },
);

test.each([
  ["macos-x64", 0x01000007],
  ["macos-arm64", 0x0100000c],
])(
  "%s is a 64-bit Mach-O executable for its processor, with the program inside",
  (name, processor) => {
    const binary = readFileSync(`dist/release/count-${name}`);
    const [magic, cpu, , type, , commandsSize] = [0, 4, 8, 12, 16, 20].map((at) =>
      binary.readUInt32LE(at),
    );
    expect([magic, cpu, type]).toEqual([0xfeedfacf, processor, 2]);
    expect(binary.subarray(32, 32 + commandsSize).includes("NODE_SEA")).toBe(true);
    expect(binary.includes("NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2:1")).toBe(true);
    expect(binary.includes("logical-lines")).toBe(true);
  },
);
