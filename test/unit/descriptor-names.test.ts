import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { nodeFiles } from "../../src/host/node/files.ts";
import { DescriptorNames } from "../../src/inputs/descriptor-names.ts";
import { scratchDirectory } from "../support/scratch.ts";

const isDescriptor = (path) => new DescriptorNames({ files: nodeFiles }).includes(path);

test
  .runIf(process.platform === "linux")
  .each([
    "/dev/fd/3",
    "//dev/./fd//3",
    "/dev/fd/./13",
    "/proc/self/fd/3",
    "/proc/thread-self/fd/3",
    `/proc/${process.pid}/fd/3`,
    relative(".", "/dev/fd/3"),
  ])("%s is a descriptor", (path) => {
  expect(isDescriptor(path)).toBe(true);
});

test.each(["fd/x", "fd/3", "dev/fd/3", "3"])("%s in an ordinary directory is not", (name) => {
  expect(isDescriptor(join(scratchDirectory({ [name]: "" }), name))).toBe(false);
});
