import { type Host, STDERR } from "../host/host.ts";

const FIRST_DRAW_MS = 1000;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";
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
  private readonly startedAt = Date.now();
  private nextDrawAt = Date.now() + FIRST_DRAW_MS;
  private bytes = 0;
  private isVisible = false;

  constructor(host: Host) {
    this.host = host;
  }

  /** Returns whether it is time for `draw`. */
  advance(bytes: number): boolean {
    this.bytes += bytes;
    return this.isEnabled && Date.now() >= this.nextDrawAt;
  }

  /** `source` is the descriptor being read: progress would garble what is being typed there. */
  draw(source: number): void {
    const now = Date.now();
    this.nextDrawAt = now + REDRAW_MS;
    const { files } = this.host;
    this.isEnabled = files.isTerminal(STDERR) && this.host.env("TERM") !== "dumb";
    if (!this.isEnabled || (source >= 0 && files.isTerminal(source))) return;
    const rate = (this.bytes * 1000) / (now - this.startedAt);
    let line = `${scaled(this.bytes)}  ${scaled(rate)}/s`;
    if (this.expectedBytes > 0) {
      line += `  ${Math.min(100, Math.floor((this.bytes * 100) / this.expectedBytes))}%`;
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
    return !files.isInBackground() && files.write(STDERR, CLEAR_LINE + line) === 0;
  }
}
