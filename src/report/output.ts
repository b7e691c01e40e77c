import { EPIPE } from "../host/errors.ts";
import { type Host, STDERR, STDOUT } from "../host/host.ts";
import { escapedText } from "../text/escape.ts";
import { Progress } from "./progress.ts";

/** Output has failed in a way that ends the run. */
export class WriteError extends Error {
  readonly errno: number;

  constructor(errno: number) {
    super("write error");
    this.errno = errno;
  }
}

/** Both output streams, kept in order with each other and clear of the progress line. */
export class Output {
  readonly progress: Progress;
  hasFailures = false;
  /** A note applies under --strict, or a count is not what --expect says. */
  failsCheck = false;

  private readonly host: Host;
  private readonly program: string;
  /** PIPE_BUF: the most that a pipe takes without mixing it with another writer's. */
  private readonly atomicSize: number;
  private pending: string[] = [];
  private pendingSize = 0;
  private hasWritten = false;

  constructor(host: Host, program: string) {
    this.host = host;
    this.program = program;
    this.progress = new Progress(host);
    this.atomicSize = host.platform === "macos" ? 512 : 4096;
  }

  /** The name that messages go under. */
  name(): string {
    return escapedText(this.program);
  }

  line(text: string): void {
    const size = text.length + 1;
    if (this.pendingSize + size > this.atomicSize) this.flush();
    this.pending.push(text);
    this.pendingSize += size;
  }

  flush(): void {
    if (this.pendingSize === 0) return;
    this.progress.erase();
    const result = this.host.files.write(STDOUT, `${this.pending.join("\n")}\n`);
    this.hasWritten = true;
    this.pending = [];
    this.pendingSize = 0;
    if (result < 0) throw new WriteError(-result);
  }

  /** Ends standard output. A network file system may report a full quota only now. */
  close(): void {
    this.flush();
    this.progress.erase();
    const result = this.hasWritten ? this.host.files.close(STDOUT) : 0;
    if (result < 0) throw new WriteError(-result);
  }

  /** A line on standard error. */
  remark(message: string): void {
    this.flush();
    this.progress.erase();
    const result = this.host.files.write(STDERR, `${this.name()}: ${message}\n`);
    // Any other failure here has nowhere to be reported, and need not stop the counts.
    if (result === -EPIPE) throw new WriteError(EPIPE);
  }

  /** A remark that makes the exit status 1. */
  fail(message: string): void {
    this.hasFailures = true;
    this.remark(message);
  }
}
