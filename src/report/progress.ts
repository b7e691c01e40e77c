import { type Host, STDERR } from "../host/host.ts";

const FIRST_DRAW_MS = 1000;
const NO_STREAM = -1;
const CLEAR_LINE = "\r\x1b[K";
/** A Windows console obeys escape sequences only if told to, so there spaces do the clearing. */
const LONGEST_LINE = 28;
const UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];

function scaled(bytes: number): string {
  let value = bytes;
  let unit = 0;
  while (value >= 999.95 && unit < UNITS.length - 1) {
    value /= 1000;
    unit++;
  }
  return `${value.toFixed(unit === 0 ? 0 : 1)} ${UNITS[unit] ?? ""}`;
}

/** One line on a terminal, for long runs. It shows no name, so it cannot wrap or carry controls. */
export class Progress {
  isEnabled = true;
  /** Zero if unknown. */
  expectedBytes = 0;

  private readonly host: Host;
  private bytesShown = 0;
  private isVisible = false;
  private streamFd = NO_STREAM;

  constructor(host: Host) {
    this.host = host;
  }

  /** A stream may be a terminal, where the line would garble what is being typed. */
  startStream(fd: number): void {
    this.streamFd = fd;
    this.erase();
  }

  endStream(): void {
    this.streamFd = NO_STREAM;
  }

  draw(bytes: number, elapsedMs: number): void {
    if (!this.isEnabled || elapsedMs < FIRST_DRAW_MS || bytes === this.bytesShown) return;
    this.bytesShown = bytes;
    const { files } = this.host;
    this.isEnabled = files.isTerminal(STDERR) && this.host.env("TERM") !== "dumb";
    if (!this.isEnabled || (this.streamFd !== NO_STREAM && files.isTerminal(this.streamFd))) return;
    const rate = (bytes * 1000) / elapsedMs;
    let line = `${scaled(bytes)}  ${scaled(rate)}/s`;
    if (this.expectedBytes > 0) {
      line += `  ${Math.min(100, Math.floor((bytes * 100) / this.expectedBytes))}%`;
    }
    this.isVisible = this.show(line);
  }

  erase(): void {
    if (this.isVisible) this.show("");
    this.isVisible = false;
  }

  /** A job can be sent to the background at any time, and there `stty tostop` would stop it. */
  private show(line: string): boolean {
    const { files } = this.host;
    const clear = this.host.platform === "windows" ? `\r${" ".repeat(LONGEST_LINE)}\r` : CLEAR_LINE;
    return !files.isInBackground() && files.write(STDERR, clear + line) === 0;
  }
}
