// What can be learnt about the release without running it.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NATIVE_TARGETS } from "../../build/native/toolchains.ts";
import { TARGETS } from "../../build/pkg/targets.ts";
import { readMachO } from "../support/mach-o.ts";
import { asUser } from "../support/machine.ts";
import { scratchDirectory } from "../support/scratch.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const NAMES = [
  ...TARGETS.map(({ name }) => name),
  ...NATIVE_TARGETS.map((name) => `native-${name}`),
];

test("SHA256SUMS covers every file, correctly", () => {
  const checked = execFileSync("sha256sum", ["-c", "SHA256SUMS"], {
    cwd: "dist/release",
    encoding: "utf8",
  });
  const files = readdirSync("dist/release").filter((name) => name !== "SHA256SUMS");
  expect(files).toHaveLength(2 * NAMES.length + 4);
  expect(files).toEqual(
    expect.arrayContaining([
      "count-startup.mjs",
      "install.sh",
      `count_${version}_amd64.deb`,
      `count_${version}_arm64.deb`,
    ]),
  );
  expect(checked.trim().split("\n").sort()).toEqual(files.map((name) => `${name}: OK`).sort());
});

test.each(NAMES)(
  "the %s archive holds the executable, man page, completions and notices",
  (name) => {
    const folder = `count-${version}-${name}`;
    const [unpack, extension, exe] = name.includes("win-")
      ? ["unzip -q", "zip", ".exe"]
      : ["tar -xf", "tar.gz", ""];
    const directory = scratchDirectory();
    const script = `${unpack} "$PROJECT"/dist/release/${folder}.${extension}; cd ${folder}; test -x count${exe}
    cmp count${exe} "$PROJECT"/dist/release/count-${name}${exe}; find * -type f | LC_ALL=C sort | xargs`;
    expect(asUser(script, directory).stdout).toBe(
      `NOTICES.txt completions/_count completions/count.bash completions/count.fish count${exe ? ".1 count.exe" : " count.1"}\n`,
    );
    const notices = readFileSync(`${directory}/${folder}/NOTICES.txt`, "utf8");
    const library = { linux: ["musl"], macos: [], win: ["mingw-w64"] }[name.split("-")[1]];
    const works = name.startsWith("native") ? ["scriptc", "zstd", ...library] : ["Node.js"];
    expect(notices).toContain("Meta Platforms");
    for (const work of [...works, "Unicode", "AssemblyScript"])
      expect(notices).toContain(`==== ${work}`);
  },
);

const PROCESSORS = ["x64", "arm64"];
const MACH_O = { magic: 0xfeedfacf, isExecutable: true, isForMacos: true, oldestSystem: "11.0" };
const released = (name) => readFileSync(`dist/release/count-${name}`);

test.each(PROCESSORS)("macos-%s is a Mach-O executable with the program inside", (processor) => {
  const binary = released(`macos-${processor}`);
  const file = readMachO(binary);
  expect(file).toMatchObject({ ...MACH_O, processor });
  expect(file.segments.map(({ name }) => name)).toContain("NODE_SEA");
  expect(binary.includes("NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2:1")).toBe(true);
  expect(binary.includes("logical-lines")).toBe(true);
});

test.each(PROCESSORS)("native-macos-%s needs only libSystem, and is signed", (processor) => {
  const file = readMachO(released(`native-macos-${processor}`));
  expect(file).toMatchObject({ ...MACH_O, processor, libraries: ["/usr/lib/libSystem.B.dylib"] });
  expect(file.signature).toEqual({
    magics: [0xfade0cc0, 0xfade0c02],
    isAdHoc: true,
    coversAllBeforeIt: true,
    wrongPages: [],
  });
  const page = processor === "arm64" ? 16384 : 4096;
  expect(file.segments.filter(({ address, offset }) => address % page || offset % page)).toEqual(
    [],
  );
});

test("a changed byte shows in the signature's page hashes", () => {
  const binary = released("native-macos-arm64");
  binary[5 * 4096 + 7] ^= 1;
  expect(readMachO(binary).signature.wrongPages).toEqual([5]);
});

/** The names in a PE32+ file's import table. */
function importedLibraries(file, header) {
  const first = header + 24 + file.readUInt16LE(header + 20);
  const sections = Array.from(
    { length: file.readUInt16LE(header + 6) },
    (_, index) => first + 40 * index,
  );
  const offsetOf = (address) => {
    const section = sections.findLast((at) => file.readUInt32LE(at + 12) <= address);
    return address - file.readUInt32LE(section + 12) + file.readUInt32LE(section + 20);
  };
  const names = [];
  for (let at = offsetOf(file.readUInt32LE(header + 144)); file.readUInt32LE(at + 12); at += 20) {
    const name = offsetOf(file.readUInt32LE(at + 12));
    names.push(file.toString("latin1", name, file.indexOf(0, name)).toLowerCase());
  }
  return names;
}

test.each([
  ["x64", 0x8664],
  ["arm64", 0xaa64],
])(
  "native-win-%s is a console program that needs only what Windows ships",
  (processor, machine) => {
    const file = released(`native-win-${processor}.exe`);
    const header = file.readUInt32LE(0x3c);
    expect([file.readUInt16LE(header + 4), file.readUInt16LE(header + 92)]).toEqual([machine, 3]);
    const libraries = importedLibraries(file, header);
    expect(libraries.filter((name) => !name.startsWith("api-ms-win-crt-"))).toEqual([
      "kernel32.dll",
    ]);
  },
);

test("win-x64 points to no certificates, since it has none", () => {
  const listed = execFileSync("objdump", ["-p", "dist/release/count-win-x64.exe"], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  expect(listed.match(/^.*Security Directory/m)[0]).toMatch(/^Entry 4 0+ 0+ /);
});

test.each(NATIVE_TARGETS)("native-%s is small", (name) => {
  const { length } = released(`native-${name}${name.startsWith("win") ? ".exe" : ""}`);
  const limits = { linux: 1_500_000, macos: 1_600_000, win: 1_670_000 };
  expect(length).toBeLessThan(limits[name.split("-")[0]]);
});
