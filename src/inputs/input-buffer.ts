// Holds the surveyed inputs until they are counted. All but the first few thousand are packed.

import { type Input, type Inputs, NO_FINDER } from "./input.ts";

const MOST_UNPACKED = 4096;
const BYTES_BESIDES_NAME = 9;
const BYTES_UNPACKED = 256;

/** In place of a size: the input is not a plain file like the others, and is kept as it is. */
const EXCEPTION = -1;

interface Packed {
  origin: Input["origin"];
  /** With a NUL between each two. */
  names: string;
  sizes: Float64Array;
  exceptions: Input[];
}

function pack(inputs: Input[]): Packed {
  const origin = inputs[0]?.origin ?? "directory";
  const names: string[] = [];
  const sizes = new Float64Array(inputs.length);
  const exceptions: Input[] = [];
  for (const input of inputs) {
    const isPlain =
      input.origin === origin &&
      input.info.kind === "file" &&
      input.refusal === "" &&
      input.finder === NO_FINDER;
    sizes[names.length] = isPlain ? input.info.size : EXCEPTION;
    names.push(isPlain ? input.name : "");
    if (!isPlain) exceptions.push(input);
  }
  return { origin, names: names.join("\0"), sizes, exceptions };
}

function unpack({ origin, names, sizes, exceptions }: Packed): Input[] {
  const inputs: Input[] = [];
  for (const name of names.split("\0")) {
    const size = sizes[inputs.length] ?? 0;
    const exception = size === EXCEPTION ? exceptions.shift() : undefined;
    inputs.push(
      exception ?? {
        name,
        origin,
        info: { kind: "file", size },
        error: 0,
        refusal: "",
        finder: NO_FINDER,
      },
    );
  }
  return inputs;
}

export class Kept {
  /** About how much memory they take. */
  bytes = 0;

  private unpacked: Input[] = [];
  private readonly packed: Packed[] = [];
  private given = 0;

  add(inputs: Input[]): void {
    if (inputs.length === 0) return;
    if (this.packed.length === 0 && this.unpacked.length + inputs.length <= MOST_UNPACKED) {
      for (const input of inputs) this.unpacked.push(input);
      return;
    }
    const batch = pack(inputs);
    this.packed.push(batch);
    this.bytes +=
      batch.names.length +
      BYTES_BESIDES_NAME * inputs.length +
      BYTES_UNPACKED * batch.exceptions.length;
  }

  /** Gives each of them once, and then the `rest`. */
  next(rest: Inputs): Input | undefined {
    if (this.given === this.unpacked.length) {
      if (this.packed.length === 0) return rest();
      const batch = this.packed.shift();
      if (batch !== undefined) this.unpacked = unpack(batch);
      this.given = 0;
    }
    this.given++;
    return this.unpacked[this.given - 1];
  }
}
