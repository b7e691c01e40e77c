import { CHUNK_SIZE } from "../../inputs/archive/byte-reader.ts";
import { ByteSource } from "../../inputs/archive/byte-source.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import { INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import { STREAM } from "../../kernel/protocol/position.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { Engine } from "../engine.ts";

/** The bytes of a pipe, or of anything else that is open and is no regular file. Its owner closes the descriptor. */
export class Pipe extends ByteSource {
  private readonly engine: Engine;
  private readonly fd: number;
  private room: Buffer = NO_BYTES;

  constructor(engine: Engine, fd: number) {
    super();
    this.engine = engine;
    this.fd = fd;
    this.mayStall = true;
  }

  has(wanted: number, isFirst: boolean): boolean {
    return wanted <= 0 || isFirst;
  }

  take(most: number): Buffer {
    const { engine } = this;
    if (this.room.length < INPUT_SIZE) this.room = engine.host.unzeroed(CHUNK_SIZE);
    const { room } = this;
    const length = engine.host.files.read(
      this.fd,
      room.subarray(0, Math.min(most, INPUT_SIZE)),
      STREAM,
    );
    engine.longSteps++;
    if (length < 0) {
      this.status = Status.SYSTEM_ERROR;
      this.detail = -length;
      return NO_BYTES;
    }
    engine.bytesPassed += length;
    this.room = room.subarray(length);
    return room.subarray(0, length);
  }

  close(): void {
    this.room = NO_BYTES;
  }
}
