// --group: a row for each group of inputs.

import type { Host } from "../host/host.ts";
import { type Input, isFound, isStdin } from "../inputs/input.ts";
import type { WalkLog } from "../inputs/walk/log.ts";
import { namesIn, prefixFor, withoutTrailingSlashes, withSlashes } from "../inputs/walk/paths.ts";
import type { GroupKey } from "../options/values.ts";
import { addCounts, type Counts, type Group, noCounts } from "./counts.ts";

function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  const hasOne = dot > path.lastIndexOf("/") + 1 && dot < path.length - 1;
  return hasOne ? `*${path.slice(dot)}` : "(none)";
}

function directoryOfNamed(path: string, levels: number): string {
  const start = path.startsWith("/") ? "/" : path.startsWith("./") ? "./" : "";
  const names = namesIn(path).slice(0, -1).slice(0, levels);
  if (names.length > 0) return start + names.join("/");
  return start === "/" ? start : ".";
}

function directoryOfFound(host: Host, path: string, operand: string, levels: number): string {
  const top = prefixFor(host, operand).length - 1;
  let end = top;
  for (let level = 0; level < levels; level++) {
    const next = path.indexOf("/", end + 1);
    if (next < 0) break;
    end = next;
  }
  return end > top ? path.slice(0, end) : withoutTrailingSlashes(operand);
}

export function groupOf(host: Host, key: GroupKey, input: Input, log: WalkLog): string {
  if (isStdin(input)) return "-";
  if (key.isExtension) return extensionOf(withSlashes(host, input.name));
  const operand = isFound(input) ? log.directoryOf(input).path : input.name;
  if (key.levels === 0) return operand;
  if (isFound(input)) return directoryOfFound(host, input.name, operand, key.levels);
  return directoryOfNamed(withSlashes(host, operand), key.levels);
}

/** Adds an input's counts to those of its group. */
export function addToGroup(groups: Map<string, Group>, name: string, counts: Counts): void {
  const group = groups.get(name) ?? { name, counts: noCounts() };
  if (group.counts.files === 0) groups.set(name, group);
  addCounts(group.counts, counts);
}

export function inNameOrder(groups: Map<string, Group>): Group[] {
  return [...groups.values()].sort((left, right) => (left.name < right.name ? -1 : 1));
}
