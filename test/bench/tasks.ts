// The throughput benchmark's tasks beyond wc's own, each beside the usual way to do it.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { QUOTING_RULES } from "../../src/options/values.ts";
import { BenchError } from "./cli.ts";
import { NATIVE } from "./contenders.ts";
import { codeLines, csvRows, dumpRows, jsonEvents, jsonTexts } from "./lines.ts";
import { fastq, webLog } from "./logs.ts";
import { excerpt, sampleText, seededRandom } from "./text.ts";
import { MB, type Workload, type Written, writeRepeated } from "./workloads.ts";

const FIND = "find tree -type f -print0 | wc -l --files0-from=-";

const PROJECT_ROWS = "-qrlI --gitignore";
const RIPGREP_ROWS = "rg -c --hidden -g '!.git' ^ tree";

const piped = (unpacker: string): string => `${unpacker} packed-* | wc -l`;
const GZIP_RIVALS = [piped("zcat"), piped("igzip -dc"), "igzip -t packed-*"];

const DUCKDB = `duckdb -c "select count(*) from read_ndjson_objects('input')"`;

const UNZIP = "unzip -p a.zip | wc -l";

/** Gives the names in tree/ to a command, so many at a time. `$FILE` is a name for each group. */
const inGroups = (size: number, command: string): string =>
  `ls tree/* | split -a 3 -l ${size} --filter='${command}'`;
const SMALL_TARS = inGroups(6, "tar czf in/$FILE.tgz -T -");

const extracting = (command: string): string =>
  `mkdir out && (cd out && ${command} && find tree -type f -print0 | wc -l --files0-from=-); rm -r out`;

const onEveryCore = (workload: Workload): Workload => ({
  ...workload,
  ownFlags: ["-qal --total=only -j1"],
});

/** Writing as many files for zip to pack would take minutes. */
const TINY_ENTRIES = `import sys, zipfile
with zipfile.ZipFile("a.zip", "w") as z:
    for n in range(int(sys.argv[1])): z.writestr(f"part-{n // 1000}/file-{n}.txt", f"{n:09}\\n")`;

const RAPIDGZIP = [availableParallelism(), 8].map(
  (threads) => `rapidgzip -P${threads} --count-lines packed-0.gz`,
);

/** The gzip command cannot be told to store its input, or to use fixed codes. */
function zlibGzip(options: string): string {
  return `"${process.execPath}" -e 'process.stdin.pipe(zlib.createGzip({ ${options} })).pipe(process.stdout)'`;
}

function endingFor(tool: string): string {
  if (tool.startsWith("xz")) return "xz";
  return /gzip/i.test(tool) ? "gz" : tool === "bzip2" ? "bz2" : "zst";
}

/** Copies of the text with its letters moved along, so that xz's dictionary finds no copy in another. */
function unrepeated(text: Buffer, copies: number): Buffer {
  const shifted = (by: number): Uint8Array =>
    text.map((byte) => (byte >= 0x61 && byte <= 0x7a ? 0x61 + ((byte - 0x61 + by) % 26) : byte));
  return Buffer.concat(Array.from({ length: copies }, (_, by) => shifted(by)));
}

export function writePacked(
  directory: string,
  text: Buffer,
  bytes: number,
  tool: string,
  copies: number,
): Written {
  const plain = writeRepeated(directory, text, bytes);
  const files = Array.from({ length: copies }, (_, index) => `packed-${index}.${endingFor(tool)}`);
  try {
    execFileSync("sh", ["-c", `${tool} < input > ${files[0]}`], {
      cwd: directory,
      stdio: "ignore",
    });
  } catch {
    throw new BenchError(`${tool} is not installed, or failed`);
  }
  for (const name of files.slice(1))
    copyFileSync(join(directory, files[0] ?? ""), join(directory, name));
  rmSync(join(directory, "input"));
  return { files, bytes: plain.bytes * copies };
}

/** `place` gives each file's directory below tree/, and its size. */
function writeTree(
  directory: string,
  text: Buffer,
  count: number,
  place: () => [string, number],
  pack = (content: Buffer): Buffer => content,
): Written {
  const random = seededRandom(4);
  let bytes = 0;
  for (let index = 0; index < count; index++) {
    const [below, size] = place();
    const folder = join(directory, "tree", below);
    const start = random(text.length - 2 * size);
    const content = excerpt(text.subarray(start, start + 2 * size), 0, size);
    if (below !== "" || index === 0) mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `file-${index}.txt`), pack(content));
    bytes += content.length;
  }
  execFileSync("sync");
  return { files: ["tree"], bytes };
}

/** As in a large repository: about ten files a directory, up to ten deep, of 200 bytes to 25 KB. */
function likeAProject(): () => [string, number] {
  const random = seededRandom(5);
  const path: string[] = [];
  let made = 0;
  return () => {
    if (random(10) === 0) {
      path.length = Math.max(0, Math.min(path.length, 9) - (random(5) < 2 ? 0 : random(4)));
      path.push(`module-${made++}`);
    }
    return [path.join("/"), 200 << random(8)];
  };
}

function ownRepository(path: string): Workload {
  return {
    name: "repository",
    flags: [PROJECT_ROWS],
    rivals: [RIPGREP_ROWS],
    write: (directory) => {
      const tree = join(directory, "tree");
      execFileSync("cp", ["-R", `${path}/.`, tree]);
      execFileSync("sync");
      const bytes = execFileSync(NATIVE, ["-rcI", "--gitignore", "--total=only", tree]);
      return { files: ["tree"], bytes: Number(bytes) };
    },
  };
}

export function tasks(
  corpus: string | undefined,
  repository: string | undefined,
  scale: number,
): Workload[] {
  const english = (): Buffer => sampleText("english", corpus);
  const cores = availableParallelism();
  const packed = (
    name: string,
    tool: string,
    rivals: string[],
    text = english,
    copies = 1,
  ): Workload => ({
    name,
    flags: ["-zl --total=only"],
    rivals,
    write: (directory) => writePacked(directory, text(), (256 * MB * scale) / copies, tool, copies),
  });
  const oneGzip = (name: string, tool: string, text: () => Buffer): Workload => ({
    ...packed(name, tool, [...GZIP_RIVALS, ...RAPIDGZIP], text),
    ownFlags: ["-zl --total=only -j1", "-zl --total=only -j8"],
  });
  const oneZstd = (name: string, text: () => Buffer): Workload =>
    packed(name, "zstd", [piped("zstdcat"), "zstd -qt --no-asyncio packed-0.zst"], text);
  const slowlyPacked = (kind: string, text: () => Buffer): Workload[] => {
    const workload = (name: string, tool: string, flags: string[], rivals: string[]): Workload => ({
      name: `${name}${kind}`,
      flags: flags.map((flag) => `-zl --total=only${flag}`),
      rivals,
      write: (directory) => writePacked(directory, text(), 66 * MB * scale, tool, 1),
    });
    const xzRivals = [`xz -T${cores} -t packed-0.xz`, "7zz t packed-0.xz", piped("xzcat")];
    const bzip2Rivals = [
      `lbzip2 -n${cores} -t packed-0.bz2`,
      "lbzip2 -n1 -t packed-0.bz2",
      "7zz t packed-0.bz2",
      piped("bzcat"),
    ];
    return [
      workload("bzip2", "bzip2", ["", " -j1"], bzip2Rivals),
      workload("xz", "xz -T2 --block-size=1GiB", [""], xzRivals),
      workload("xz-blocks", "xz -T2 --block-size=8MiB", [""], xzRivals),
    ];
  };
  const tree = (name: string, count: number, place: () => () => [string, number]): Workload => ({
    name,
    flags: [
      "-rl --total=only",
      "-rl",
      "-rl --group=ext",
      "-rl --group=dir",
      "-r --file-count --total=only",
    ],
    rivals: [FIND, "find tree -type f | wc -l"],
    ownFlags: ["-rl --total=only"],
    write: (directory) => writeTree(directory, english(), Math.ceil(count * scale), place()),
  });
  const archived = (
    name: string,
    pack: string,
    rivals: string[],
    write: Workload["write"],
  ): Workload => ({
    name,
    flags: ["-qal --total=only"],
    rivals,
    write: (directory) => {
      const { files, bytes } = write(directory);
      execFileSync("sh", ["-c", `${pack} ${files[0]} && rm -r ${files[0]}`], { cwd: directory });
      return { files: [pack.slice(pack.lastIndexOf(" ") + 1)], bytes };
    },
  });
  const jsonLines = (name: string, lines: (text: Buffer) => Buffer): Workload => ({
    name,
    flags: ["-l --jsonl"],
    rivals: [DUCKDB],
    ownFlags: ["-l"],
    write: (directory) => writeRepeated(directory, lines(english()), 250 * MB * scale),
  });
  const manyEntries = (directory: string): Written =>
    writeTree(directory, english(), Math.ceil(12_000 * scale), () => ["", 8000]);
  const repacked = (
    name: string,
    option: string,
    script: string,
    input: string,
    rivals: string[],
  ): Workload => ({
    name,
    flags: [`-ql ${option} --total=only`],
    rivals,
    write: (directory) => {
      const { bytes } = manyEntries(directory);
      execFileSync("sh", ["-ec", `${script}; rm -r tree`], { cwd: directory });
      return { files: [input], bytes };
    },
  });
  const flat = () => (): [string, number] => ["", 1050];
  return [
    oneGzip("gzip", "gzip", english),
    oneGzip("gzip-log", "gzip", webLog),
    oneGzip("gzip-fastq", "gzip", fastq),
    oneGzip("gzip-one-block", "igzip -0", webLog),
    oneGzip("gzip-stored", zlibGzip("level: 0"), webLog),
    oneGzip("gzip-fixed", zlibGzip("strategy: 4"), webLog),
    packed("gzip-8", "gzip", GZIP_RIVALS, english, 8),
    packed(
      "bgzip",
      `bgzip -@${cores}`,
      [`bgzip -@${cores} -t packed-0.gz`, piped(`bgzip -@${cores} -dc`)],
      fastq,
    ),
    oneZstd("zstd", english),
    oneZstd("zstd-log", webLog),
    packed("pzstd", "pzstd -c", [piped("zstdcat"), piped("pzstd -dc")]),
    ...slowlyPacked("", () => unrepeated(english(), scale < 1 ? 1 : 3)),
    ...slowlyPacked("-log", webLog),
    ...slowlyPacked("-fastq", fastq),
    archived("zip-log", "zip -q a.zip", [UNZIP], (directory) =>
      writeRepeated(directory, webLog(), 130 * MB * scale),
    ),
    archived("zip-files", "zip -qr a.zip", [UNZIP], manyEntries),
    onEveryCore(
      archived(
        "tgz-files",
        "tar czf a.tgz",
        ["igzip -dc a.tgz | tar -xOf - | wc -l", "ugrep -zc ^ a.tgz | cat"],
        manyEntries,
      ),
    ),
    onEveryCore(
      archived(
        "tbz-files",
        "tar cjf a.tbz",
        ["lbzip2 -dc a.tbz | tar -xOf - | wc -l"],
        manyEntries,
      ),
    ),
    onEveryCore(
      archived(
        "txz-files",
        "tar -I 'xz -T2' -cf a.txz",
        [`xz -T${cores} -dc a.txz | tar -xOf - | wc -l`],
        manyEntries,
      ),
    ),
    onEveryCore(
      repacked("tgz-8", "-a", `mkdir in; ${inGroups(1500, "tar czf in/$FILE.tgz -T -")}`, "in", []),
    ),
    onEveryCore(repacked("small-tgz", "-a", `mkdir in; ${SMALL_TARS}`, "in", [])),
    onEveryCore(
      repacked(
        "zip-of-gzips",
        "-a",
        `${inGroups(1500, "xargs cat | gzip > $FILE.gz")}; zip -qm in.zip x*.gz`,
        "in.zip",
        [],
      ),
    ),
    repacked(
      "zip-of-zips",
      "-A",
      `${inGroups(6, "zip -q $FILE.zip -@")}; python3 -m zipfile -c in.zip x*.zip; rm x*.zip`,
      "in.zip",
      [extracting("unzip -q ../in.zip && unzip -qq '*.zip' 2> /dev/null")],
    ),
    repacked("tar-of-tgz", "-A", `mkdir in; ${SMALL_TARS}; tar cf in.tar in; rm -r in`, "in.tar", [
      extracting("tar xf ../in.tar && cat in/* | tar xzif -"),
    ]),
    {
      name: "small-zips",
      flags: ["-qal --total=only"],
      rivals: [],
      ownFlags: ["-qal --total=only -j1"],
      write: (directory) => {
        const written = writeTree(directory, english(), Math.ceil(2000 * scale), () => [
          "",
          50_000,
        ]);
        execFileSync("sh", ["-c", "for f in tree/*; do zip -qjm $f.zip $f; done"], {
          cwd: directory,
        });
        return written;
      },
    },
    {
      name: "tiny-entries",
      flags: ["-qal --total=only"],
      rivals: [],
      write: (directory) => {
        const count = Math.ceil(1_000_000 * scale);
        execFileSync("python3", ["-c", TINY_ENTRIES, `${count}`], { cwd: directory });
        return { files: ["a.zip"], bytes: 10 * count };
      },
    },
    {
      ...archived("tar", "tar cf a.tar", [], (directory) =>
        writeRepeated(directory, english(), 500 * MB * scale),
      ),
      ownFlags: ["-ql"],
    },
    {
      name: "small-gzip",
      flags: ["-rzl --total=only"],
      rivals: ["zcat tree/* | wc -l"],
      write: (directory) =>
        writeTree(directory, english(), Math.ceil(10_000 * scale), flat(), gzipSync),
    },
    {
      name: "csv",
      flags: [
        "-l --csv",
        "-l --csv --strict",
        ...QUOTING_RULES.map((rule) => `-l --quoting=${rule}`),
      ],
      rivals: ["zsv count --parser fast input", "zsv count input"],
      ownFlags: ["-l"],
      write: (directory) => writeRepeated(directory, csvRows(english()), 234 * MB * scale),
    },
    jsonLines("jsonl-events", jsonEvents),
    jsonLines("jsonl-texts", jsonTexts),
    {
      name: "strict",
      flags: ["-l --strict --allow=open-line"],
      rivals: [],
      ownFlags: ["-l"],
      write: (directory) => writeRepeated(directory, english(), 1000 * MB * scale),
    },
    {
      name: "tsv",
      flags: ["-l --csv", "-l --quoting=escaped"],
      rivals: [],
      ownFlags: ["-l"],
      write: (directory) => writeRepeated(directory, dumpRows(english()), 234 * MB * scale),
    },
    {
      name: "code",
      flags: ["-l --skip-blank", "-l --comment=#", "-l --skip-blank --comment=# --comment=//"],
      // grep stops at its first match if it writes to /dev/null.
      rivals: ["grep -c . input | cat", "rg -c . input"],
      ownFlags: ["-l"],
      write: (directory) => writeRepeated(directory, codeLines(english()), 256 * MB * scale),
    },
    {
      name: "cjk",
      flags: ["--cjk"],
      rivals: [],
      ownFlags: [""],
      write: (directory) =>
        writeRepeated(directory, sampleText("chinese", corpus), 256 * MB * scale),
    },
    {
      name: "project",
      flags: [PROJECT_ROWS],
      rivals: [RIPGREP_ROWS],
      write: (directory) => {
        let made = 0;
        return writeTree(directory, english(), Math.ceil(12_000 * scale), () => [
          `part-${made++ % 9}`,
          4096,
        ]);
      },
    },
    ...(repository === undefined ? [] : [ownRepository(repository)]),
    tree("flat-tree", 100_000, flat),
    tree("deep-tree", 100_000, likeAProject),
    { ...tree("million", 1_000_000, flat), isOptional: true },
  ];
}
