// Reads strace's log of the calls on the files below in/.

import { watch } from "./shell.ts";

export const OPEN = "'/^open(at)?$'";
export const STAT = "'/^(stat|statx|newfstatat)$'";
export const READ = "pread64";

/** The start of a command that logs the `slow` calls, and every open, read and close. */
export const strace = (slow, log) =>
  `strace -f --seccomp-bpf -y -s0 -o ${log} -e trace=${slow},close,${READ},${OPEN}`;

/** strace splits a call that another overlaps into two lines. The second has a read's offset. */
export function callsIn(log) {
  const calls = [];
  const unfinished = new Map();
  log.split("\n").forEach((line, number) => {
    const [, thread, name, rest] = /^(\d+) +(?:<\.\.\. )?(\w+)(.*)/.exec(line) ?? [];
    if (thread === undefined) return;
    const isResumed = rest.startsWith(" resumed");
    const file = /["/]in\/([\w.]+)[">]/.exec(rest)?.[1];
    const call = isResumed ? unfinished.get(thread) : { thread, name, file, began: number };
    unfinished.set(thread, call);
    call.ended = number;
    call.offset = Number(/, (\d+)\) += /.exec(rest)?.[1]);
    if (!isResumed && file !== undefined) calls.push(call);
  });
  return calls;
}

export const readsIn = (calls) => calls.filter(({ name }) => name === READ);

export const readersOf = (file, calls) =>
  new Set(
    readsIn(calls)
      .filter((read) => read.file === file)
      .map(({ thread }) => thread),
  ).size;

/**
 * Runs `count ARGS` with the `slow` calls delayed, until `isSeen` holds of the calls so far, and returns those. The
 * run must have so much work that it cannot end within the test.
 */
export async function callsUntil(build, run, isSeen) {
  const { setUp = "", args, slow = READ, delay = "30ms", before = "", pipe = "", inputs } = run;
  const script = `${setUp}
    ${pipe} ${strace(slow, ">(cat)")} -e inject=${slow}:delay_enter=${delay} ${before} count ${args} > /dev/null`;
  const settings = { inputs, needs: ["Linux", "no emulation"] };
  return callsIn(await watch(build, script, settings, (log) => isSeen(callsIn(log))));
}
