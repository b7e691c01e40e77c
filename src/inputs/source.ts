// Where a run's inputs come from: the command line, a list that is read whole, or a list that is streamed.

import { EMFILE, ENFILE, reasonFor } from "../host/errors.ts";
import { type Host, type Listing, STDIN } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { alwaysQuoted, quotedIfNeeded } from "../text/shell-quote.ts";
import type { Input, Inputs } from "./input.ts";
import { NameList } from "./name-list.ts";
import { Expansion, examineAll, listName } from "./operands.ts";
import { SizeScan } from "./size-scan.ts";
import { WalkLog } from "./walk/log.ts";
import { expanded } from "./wildcards.ts";

/** wc streams a longer list, and its columns show that it did. */
const LARGEST_WHOLE_LIST = 10 * 1024 * 1024;

/** A walk goes on while files are counted. If those hold the last descriptors, it waits for them and tries again. */
function retryingWhenOutOfDescriptors(host: Host, finishReading: () => void): Host {
  const { files } = host;
  const hasFreedSome = (error: number): boolean => {
    if (error !== EMFILE && error !== ENFILE) return false;
    finishReading();
    return true;
  };
  const open = (path: string): number => {
    const fd = files.open(path);
    return hasFreedSome(-fd) ? files.open(path) : fd;
  };
  const list = (path: string): Listing => {
    const listing = files.list(path);
    return hasFreedSome(listing.error) ? files.list(path) : listing;
  };
  return { ...host, files: { ...files, open, list } };
}

export class Source {
  /** It gives the inputs, and knows their sizes as far as it has looked. */
  readonly scan: SizeScan;
  /** What the walks met. */
  readonly log: WalkLog;
  readonly expansion: Expansion;

  private readonly host: Host;
  private readonly settings: Settings;
  /** All of the run's names, unless they are streamed. */
  private names: string[] = [];
  private list: NameList | undefined = undefined;
  private openError = 0;

  /** `finishReading` must close the files that are being counted. */
  constructor(plainHost: Host, settings: Settings, finishReading: () => void) {
    const host = retryingWhenOutOfDescriptors(plainHost, finishReading);
    this.host = host;
    this.settings = settings;
    this.log = new WalkLog(host);
    this.expansion = new Expansion(host, settings, this.log);
    this.scan = new SizeScan((paths) => examineAll(host, settings, paths));
  }

  /** Returns false if the list of names cannot be opened; there are then no inputs. */
  open(): boolean {
    const { host, settings } = this;
    const { operands, lineList } = settings.options;
    const name = listName(settings);
    if (name === undefined) {
      this.useNames(operands.length === 0 ? ["-"] : expanded(host, operands));
      return true;
    }
    const fd = name === "-" ? STDIN : host.files.open(name);
    if (fd < 0) {
      this.openError = -fd;
      this.useNames([]);
      return false;
    }
    const list = new NameList(host.files, fd, lineList !== undefined);
    this.list = list;
    const info = host.files.statOpen(fd);
    this.log.isStreamed = info.kind !== "file" || info.size > LARGEST_WHOLE_LIST;
    if (this.log.isStreamed) {
      this.log.unfiltered.isStreamed = true;
      const { expansion } = this;
      this.scan.passOn(() => expansion.next());
      return true;
    }
    const names: string[] = [];
    for (let more = list.nextNames(); more.length > 0; more = list.nextNames())
      for (const each of more) names.push(each);
    if (name !== "-") host.files.close(fd);
    this.useNames(names);
    return true;
  }

  /**
   * Call it when the scan has no more inputs. It waits for more names of a streamed list, and returns false
   * once there are none. The log is then whole.
   */
  awaitNames(): boolean {
    const { list, expansion } = this;
    const names = this.log.isStreamed && list !== undefined ? list.nextNames() : [];
    if (names.length > 0) expansion.add(names);
    else expansion.finish();
    return names.length > 0;
  }

  /** Whether the width of the columns depends on sizes that the scan has not seen. */
  lacksSizes(): boolean {
    return this.hasColumns() && this.scan.state === "given up";
  }

  /** Scans `unfinished`, which are the last of the `given` inputs so far, and all that are still to come. */
  completeScan(unfinished: Input[], given: number): void {
    const { host, settings, names } = this;
    this.scan.complete(unfinished, (found): Inputs => {
      const again = new Expansion(host, settings, new WalkLog(host));
      again.add(names);
      for (let skipped = 0; skipped < given + found; skipped++) again.next();
      return () => again.next();
    });
  }

  /** What went wrong with the list of names, as a message; or "". Ask once the inputs have run out. */
  problem(): string {
    const { list, settings } = this;
    const name = listName(settings) ?? "";
    if (this.openError !== 0) {
      return `cannot open ${alwaysQuoted(name, settings.locale)} for reading: ${reasonFor(this.openError)}`;
    }
    if (list === undefined || list.reader.error === 0) return "";
    return `${quotedIfNeeded(name, settings.locale)}: read error: ${reasonFor(list.reader.error)}`;
  }

  private hasColumns(): boolean {
    const { json, inspect, total, group, archives } = this.settings.options;
    return !archives && !json && !inspect && total !== "only" && group === undefined;
  }

  private useNames(names: string[]): void {
    const { expansion } = this;
    this.names = names;
    expansion.add(names);
    this.scan.start(() => expansion.next(), this.hasColumns());
  }
}
