const BEAT_MS = 100;

/** Tells a long run when to show its rows and progress. It starts when first asked. */
export class Heartbeat {
  private startedAt = 0;
  private nextBeatAt = 0;

  /** If it is time to show something, returns the milliseconds since the start; otherwise zero. */
  beat(): number {
    const now = Date.now();
    if (now < this.nextBeatAt) return 0;
    if (this.startedAt === 0) this.startedAt = now;
    this.nextBeatAt = now + BEAT_MS;
    return now - this.startedAt;
  }
}
