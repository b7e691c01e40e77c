// make bench-strategies: what convenience costs in Node. Each file in strategies/ is one way to
// count lines, words and bytes.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { INPUT_SIZE } from "../../src/kernel/protocol/limits.ts";
import {
  BenchError,
  describeMachine,
  inTemporaryDirectory,
  markdownTable,
  positive,
  publish,
  runCommand,
  writeReport,
} from "./cli.ts";
import { requireHyperfine, timeCommands } from "./hyperfine.ts";
import { printedCounts, probe } from "./probe.ts";
import { summarize } from "./statistics.ts";
import { excerpt, sampleText } from "./text.ts";

const STRATEGIES = ["whole-file", "readline", "string-chunks", "byte-chunks", "kernel"];
const READ_SIZES = [1, 4, 16, 64, 256, 1024, 4096].map((kibibytes) => kibibytes * 1024);

/** A Unicode space, a word joiner, a lone CR, an invalid byte and no final newline. */
const AWKWARD = Buffer.concat([Buffer.from("a\u3000b\u2060c\rd\n"), Buffer.from([0xff])]);

function source(strategy: string): string {
  return join(import.meta.dirname, "strategies", `${strategy}.ts`);
}

function linesOfCode(strategy: string): number {
  return readFileSync(source(strategy), "utf8")
    .split("\n")
    .filter((line) => line.trim() !== "").length;
}

function command(strategy: string, file: string, readSize = INPUT_SIZE): string[] {
  return [process.execPath, `${strategy}.js`, file, `${readSize}`];
}

function prepare(directory: string, corpus: string | undefined, copies: number): void {
  const book = excerpt(sampleText("english", corpus), 0, 600_000);
  writeFileSync(join(directory, "book"), book);
  writeFileSync(join(directory, "shelf"), Buffer.alloc(book.length * copies, book));
  writeFileSync(join(directory, "awkward"), AWKWARD);
  copyFileSync("dist/kernel/kernel.wasm", join(directory, "kernel.wasm"));
  // Bundled, so that stripping types is not part of what is timed.
  buildSync({
    entryPoints: STRATEGIES.map(source),
    outdir: directory,
    bundle: true,
    platform: "node",
  });
}

/** Median milliseconds and peak megabytes of each command. */
function costs(commands: string[][], directory: string, rounds: number): string[][] {
  const times = timeCommands(commands, directory, { rounds, warmup: 1, minRuns: 2, maxRuns: 3 });
  return commands.map((argv, index) => {
    const probed = probe(argv, directory);
    if (probed === undefined) throw new BenchError(`${argv[1]} failed`);
    return [summarize(times[index]?.times ?? []).median.toFixed(0), probed.peakMB.toFixed(0)];
  });
}

function comparison(directory: string, rounds: number, copies: number): string {
  const isExact = (strategy: string, file: string): string => {
    const truth = printedCounts([resolve("dist/pkg/count"), "--wc", file], directory);
    return printedCounts(command(strategy, file), directory)[0] === truth[0] ? "yes" : "no";
  };
  const [book = [], shelf = []] = ["book", "shelf"].map((file) =>
    costs(
      STRATEGIES.map((strategy) => command(strategy, file)),
      directory,
      rounds,
    ),
  );
  return markdownTable(
    [
      "strategy",
      "book ms",
      "book MB",
      `${copies} books ms`,
      `${copies} books MB`,
      "lines of code",
      "exact: book",
      "exact: awkward text",
    ],
    STRATEGIES.map((strategy, index) => [
      strategy,
      ...(book[index] ?? []),
      ...(shelf[index] ?? []),
      `${linesOfCode(strategy)}`,
      isExact(strategy, "book"),
      isExact(strategy, "awkward"),
    ]),
  );
}

function sweep(directory: string, rounds: number): string {
  const kernelSizes = READ_SIZES.filter((size) => size <= INPUT_SIZE);
  const commands = [
    ...READ_SIZES.map((size) => command("byte-chunks", "shelf", size)),
    ...kernelSizes.map((size) => command("kernel", "shelf", size)),
  ];
  const measured = costs(commands, directory, rounds);
  return markdownTable(
    ["read size", "byte-chunks ms", "byte-chunks MB", "kernel ms", "kernel MB"],
    READ_SIZES.map((size, index) => [
      `${size / 1024} KiB`,
      ...(measured[index] ?? []),
      ...(measured[READ_SIZES.length + index] ?? ["", ""]),
    ]),
  );
}

runCommand("bench-strategies", () => {
  const { values } = parseArgs({
    options: {
      corpus: { type: "string" },
      copies: { type: "string", default: "100" },
      rounds: { type: "string", default: "3" },
      out: { type: "string", default: "dist/bench" },
    },
  });
  requireHyperfine();
  const copies = Math.ceil(positive("copies", values.copies));
  const rounds = positive("rounds", values.rounds);
  return inTemporaryDirectory((directory) => {
    prepare(directory, values.corpus, copies);
    const markdown = [
      `### Strategies\n\n${describeMachine()}, Node ${process.versions.node}\n`,
      comparison(directory, rounds, copies),
      `Read size, on ${copies} books:\n`,
      sweep(directory, rounds),
    ].join("\n");
    writeReport(values.out, "strategies.md", markdown);
    publish(markdown);
    return 0;
  });
});
