import { execFile, spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { fail } from "../project.ts";

/** On a Mac it is Xcode's. */
const NAMES = process.platform === "darwin" ? ["clang"] : ["clang-19", "clang"];

export const CLANG =
  process.env.CLANG ?? NAMES.find((name) => spawnSync(name, ["--version"]).status === 0) ?? "clang";

/** Runs the commands on every core. */
export async function runAll(commands: string[][]): Promise<void> {
  const waiting = [...commands];
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next !== undefined; next = waiting.shift()) {
      const [command = "", ...args] = next;
      await promisify(execFile)(command, args).catch((error: Error) => fail(error.message));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}
