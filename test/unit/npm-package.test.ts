import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { checkHash } from "../../build/npm-package.ts";

test("a fetched package is accepted only with its recorded hash", () => {
  const target = {
    name: "node-test",
    sha256: createHash("sha256").update("genuine").digest("hex"),
  };
  expect(() => checkHash(Buffer.from("genuine"), target)).not.toThrow();
  expect(() => checkHash(Buffer.from("altered"), target)).toThrow(/node-test has SHA-256/);
});
