// A whole run in this process, on a clock that the test moves.

import { afterEach, expect, test, vi } from "vitest";
import { nodeHost } from "../../src/host/node/host.ts";
import { main } from "../../src/main.ts";
import { BINARY } from "../support/kernel.ts";
import { scratchDirectory } from "../support/scratch.ts";

const FILES = 1500;

afterEach(() => vi.restoreAllMocks());

function rowsWithClock(now) {
  const names = Array.from({ length: FILES }, (_, index) => `${1000 + index}`);
  const directory = scratchDirectory(Object.fromEntries(names.map((name) => [name, "a b\n"])));
  const host = nodeHost(
    () => BINARY,
    () => "",
  );
  let [printed, examined] = ["", 0];
  const write = (_fd, text) => {
    printed += text;
    return 0;
  };
  const statAll = (paths, ...rest) => {
    examined += paths.length;
    return host.threads.statAll(paths, ...rest);
  };
  vi.spyOn(Date, "now").mockImplementation(now);
  const files = { ...host.files, write, close: () => 0 };
  main({ ...host, args: ["-qj1", directory], files, threads: { ...host.threads, statAll } });
  const rows = names.map((name) => `   1    2    4 ${directory}/${name}\n`);
  expect(printed).toBe(`${rows.join("")}1500 3000 6000 total\n`);
  return examined - 1;
}

test("a quick run learns its files' sizes while they are open, and examines only the first few by name", () => {
  expect(rowsWithClock(() => 1)).toBe(33);
});

test("a long run examines the rest, so that its rows can flow", () => {
  let now = 0;
  expect(rowsWithClock(() => (now += 100))).toBe(FILES);
});
