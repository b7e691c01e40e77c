import { type Host, type Listing, PATH_MAX } from "../../host/host.ts";

/** Leaves room for the /proc/self/fd/N that replaces the step before. */
const STEP = PATH_MAX - 64;

/**
 * A deep tree has paths longer than Linux accepts. This opens a long path's leading directories a
 * stretch at a time, and gives `use` the rest relative to the last of them, through /proc because
 * Node has no openat. Where that fails, `use` gets the path as it is, and reports it.
 */
export function withShortPath<T>(host: Host, path: string, use: (path: string) => T): T {
  if (path.length < PATH_MAX || host.platform !== "linux") return use(path);
  let rest = path;
  let base = -1;
  while (rest.length >= PATH_MAX) {
    const cut = rest.slice(0, STEP).lastIndexOf("/");
    const next = host.files.open(rest.slice(0, cut));
    if (base >= 0) host.files.close(base);
    if (next < 0) return use(path);
    base = next;
    rest = `/proc/self/fd/${base}${rest.slice(cut)}`;
  }
  const isReachable = host.files.stat(`/proc/self/fd/${base}`).kind === "directory";
  const result = use(isReachable ? rest : path);
  host.files.close(base);
  return result;
}

export function listingOf(host: Host, path: string): Listing {
  return withShortPath(host, path, (short) => host.files.list(short));
}
