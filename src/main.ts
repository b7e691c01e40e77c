import { VERSION } from "../dist/generated/version.ts";
import { EPIPE, reasonFor } from "./host/errors.ts";
import type { Host } from "./host/host.ts";
import { helpLines } from "./options/help.ts";
import { countsLinesOnly, programName, readSettings } from "./options/settings.ts";
import { UsageError } from "./options/values.ts";
import { inspectAll } from "./report/inspect.ts";
import { Output, WriteError } from "./report/output.ts";
import { countAll } from "./run.ts";

/** What a shell shows for a process that SIGPIPE ended. */
export const STATUS_CLOSED_PIPE = 141;

function perform(host: Host, name: string, output: Output): void {
  const settings = readSettings(host, name);
  if (settings.options.help) {
    for (const line of helpLines(output.name(), countsLinesOnly(name, settings.options)))
      output.line(line);
  } else if (settings.options.version) {
    const isAlias = name === "wc" || name === "lc" || name === "nlc";
    output.line(isAlias ? `${name} (count) ${VERSION}` : `count ${VERSION}`);
  } else if (settings.options.inspect) {
    inspectAll(host, settings, output);
  } else {
    countAll(host, settings, output);
  }
  output.close();
}

function performOrExplain(host: Host, name: string, output: Output): void {
  try {
    perform(host, name, output);
  } catch (error) {
    if (error instanceof WriteError) {
      if (error.errno === EPIPE) throw error;
      output.fail(`write error: ${reasonFor(error.errno)}`);
    } else if (error instanceof UsageError) {
      output.fail(`${error.message}\nTry '${output.name()} --help' for more information.`);
    } else {
      output.fail(error instanceof Error ? error.message : "unexpected failure");
    }
  }
}

/** Runs the whole program and returns its exit status. */
export function main(host: Host): number {
  const name = programName(host);
  const output = new Output(host, name);
  try {
    performOrExplain(host, name, output);
  } catch (error) {
    // Nothing more can be said: a pipe has closed, or even the explanation could not be written.
    return error instanceof WriteError && error.errno === EPIPE ? STATUS_CLOSED_PIPE : 1;
  }
  if (output.hasFailures) return 1;
  return output.failsCheck ? 2 : 0;
}
