// Chooses among one archive's entries, as a walk does among a directory's files, and makes inputs of them.

import type { Host } from "../../host/host.ts";
import type { Settings } from "../../options/settings.ts";
import { item } from "../../text/item.ts";
import { type Input, isFound, UNSIZED } from "../input.ts";
import { BY_GITIGNORE, BY_SKIP_BINARY, DirectoryOperand } from "../walk/directory-operand.ts";
import type { Filters, GlobContext } from "../walk/filters.ts";
import type { WalkLog } from "../walk/log.ts";
import { matchedForm, namesIn, prefixFor } from "../walk/paths.ts";
import { type Entry, relativePath } from "./entry.ts";
import type { Reading } from "./reader.ts";

export class Chooser {
  /** The operand that the archive is, or was found in. */
  readonly owner: DirectoryOperand;

  private readonly host: Host;
  private readonly settings: Settings;
  private readonly archive: Input;
  private readonly filters: Filters;
  private readonly context: GlobContext;

  constructor(host: Host, settings: Settings, archive: Input, filters: Filters, log: WalkLog) {
    const owner = isFound(archive)
      ? log.directoryOf(archive)
      : new DirectoryOperand(archive.name, archive.operand);
    const below = isFound(archive) ? archive.name.slice(prefixFor(host, owner.path).length) : "";
    this.host = host;
    this.settings = settings;
    this.archive = archive;
    this.owner = owner;
    this.filters = filters;
    this.context = filters.enterArchive(
      matchedForm(host, owner.path),
      namesIn(matchedForm(host, below)),
    );
    if (isFound(archive)) owner.archives++;
    else log.unfiltered.withdrawArchive(archive.name);
  }

  /** The input for an entry, unless it is passed over. */
  inputFor(entry: Entry, reading: Reading): Input | undefined {
    const { owner, archive } = this;
    const path = relativePath(entry.path);
    // macOS adds one of these for each file's attributes.
    if (path.includes("._") && path.slice(path.lastIndexOf("/") + 1).startsWith("._"))
      return undefined;
    const isSkippedSparse = entry.kind === "sparse" && this.settings.options.skipsBinary;
    const byName = this.reasonToSkip(path);
    const reason = byName === 0 && isSkippedSparse ? BY_SKIP_BINARY : byName;
    if (reason !== 0) {
      owner.leaveOut(reason);
      return undefined;
    }
    if (entry.kind === "hard link") {
      reading.hasHardLinks = true;
      return undefined;
    }
    owner.entries++;
    entry.owner = owner;
    return {
      name: `${archive.name}/${path}`,
      origin: "entry",
      operand: archive.operand,
      info: UNSIZED,
      error: 0,
      refusal: entry.refusal,
      entry,
    };
  }

  private reasonToSkip(path: string): number {
    const byGlob = this.filters.isActive ? this.reasonByGlobs(path) : 0;
    if (byGlob !== 0) return byGlob;
    return this.settings.options.gitignore && `/${path}/`.includes("/.git/") ? BY_GITIGNORE : 0;
  }

  /** It meets each name in the path as a walk would. */
  private reasonByGlobs(path: string): number {
    const { filters } = this;
    let { context } = this;
    const names = namesIn(matchedForm(this.host, path));
    for (let depth = 0; ; depth++) {
      const isDirectory = depth < names.length - 1;
      const name = names.length === 0 ? "" : item(names, depth);
      const reason = filters.reasonToSkip(context, name, isDirectory, false);
      if (reason !== 0 || !isDirectory) return reason;
      context = filters.descend(context, name);
    }
  }
}
