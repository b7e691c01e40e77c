// Reads arguments by GNU conventions. The errors keep getopt's form, which scripts match.

import { quotedValue } from "../text/escape.ts";
import { type OptionSpec, Options, optionTable } from "./options.ts";
import { UsageError } from "./values.ts";

function findLong(table: OptionSpec[], name: string, argument: string): OptionSpec {
  const exact = table.find((spec) => spec.long === name);
  if (exact !== undefined) return exact;
  const abbreviated = table.filter((spec) => spec.long.startsWith(name));
  const candidates = abbreviated.filter((spec) =>
    abbreviated.every((other) => other.generation >= spec.generation),
  );
  const first = candidates[0];
  if (first === undefined) throw new UsageError(`unrecognized option ${quotedValue(argument)}`);
  if (candidates.length === 1) return first;
  const names = candidates.map((spec) => `'--${spec.long}'`).join(" ");
  throw new UsageError(`option ${quotedValue(argument)} is ambiguous; possibilities: ${names}`);
}

function apply(spec: OptionSpec, options: Options, value: string): void {
  spec.apply(options, value);
  if (spec.value !== "") options.given.push(`--${spec.long}=${value}`);
  else options.given.push(spec.short === "" ? `--${spec.long}` : `-${spec.short}`);
}

/** These two return whether they used `next`, the argument after this one. */
function applyLong(
  table: OptionSpec[],
  options: Options,
  argument: string,
  next?: string,
): boolean {
  const equals = argument.indexOf("=");
  const spec = findLong(table, argument.slice(2, equals < 0 ? argument.length : equals), argument);
  if (spec.value === "") {
    if (equals >= 0) throw new UsageError(`option '--${spec.long}' doesn't allow an argument`);
    apply(spec, options, "");
    return false;
  }
  if (equals < 0 && spec.implied !== "") {
    spec.apply(options, spec.implied);
    options.given.push(`--${spec.long}`);
    return false;
  }
  const value = equals >= 0 ? argument.slice(equals + 1) : next;
  if (value === undefined) throw new UsageError(`option '--${spec.long}' requires an argument`);
  apply(spec, options, value);
  return equals < 0;
}

function applyCluster(
  table: OptionSpec[],
  options: Options,
  cluster: string,
  next?: string,
): boolean {
  for (let index = 1; index < cluster.length; index++) {
    const letter = cluster.charAt(index);
    const spec = table.find((each) => each.short === letter);
    if (spec === undefined) throw new UsageError(`invalid option -- ${quotedValue(letter)}`);
    if (spec.value === "") {
      apply(spec, options, "");
      continue;
    }
    const attached = cluster.slice(index + 1);
    const value = attached !== "" ? attached : next;
    if (value === undefined) throw new UsageError(`option requires an argument -- '${letter}'`);
    apply(spec, options, value);
    return attached === "";
  }
  return false;
}

/** With `isPosix`, the first operand ends the options. --help and --version end everything. */
export function parseArguments(args: string[], isPosix: boolean): Options {
  const options = new Options();
  let table: OptionSpec[] = [];
  let takesOptions = true;
  for (let index = 0; index < args.length && !options.help && !options.version; index++) {
    const argument = args[index] ?? "";
    if (!takesOptions || argument === "-" || !argument.startsWith("-")) {
      options.operands.push(argument);
      if (isPosix) takesOptions = false;
    } else if (argument === "--") {
      takesOptions = false;
    } else {
      if (table.length === 0) table = optionTable();
      const next = args[index + 1];
      const usedNext = argument.startsWith("--")
        ? applyLong(table, options, argument, next)
        : applyCluster(table, options, argument, next);
      if (usedNext) index++;
    }
  }
  return options;
}
