// Holds the inputs that the size scan has taken, until they are counted. All but the first few thousand
// are packed into a string and two arrays, since a record for each would take many times the memory.

import { type Input, type Inputs, inputOf, type Origin } from "./input.ts";

const MOST_UNPACKED = 4096;
// About how much memory an input takes.
const BYTES_BESIDES_NAME = 13;
const BYTES_UNPACKED = 256;

/** In place of a size: the input is not a plain file like the others, and is kept as it is. */
const EXCEPTION = -1;

interface PackedBatch {
  origin: Origin;
  /** With a NUL between each two. */
  names: string;
  sizes: Float64Array;
  operands: Uint32Array;
  exceptions: Input[];
}

function pack(inputs: Input[]): PackedBatch {
  const origin = inputs[0]?.origin ?? "directory";
  const names: string[] = [];
  const sizes = new Float64Array(inputs.length);
  const operands = new Uint32Array(inputs.length);
  const exceptions: Input[] = [];
  for (const input of inputs) {
    const isPlain =
      input.origin === origin &&
      input.info.kind === "file" &&
      input.refusal === "" &&
      input.miss === undefined;
    sizes[names.length] = isPlain ? input.info.size : EXCEPTION;
    operands[names.length] = input.operand;
    names.push(isPlain ? input.name : "");
    if (!isPlain) exceptions.push(input);
  }
  return { origin, names: names.join("\0"), sizes, operands, exceptions };
}

function unpack({ origin, names, sizes, operands, exceptions }: PackedBatch): Input[] {
  const inputs: Input[] = [];
  for (const name of names.split("\0")) {
    const size = sizes[inputs.length] ?? 0;
    const operand = operands[inputs.length] ?? 0;
    const exception = size === EXCEPTION ? exceptions.shift() : undefined;
    inputs.push(exception ?? inputOf(name, origin, operand, { kind: "file", size }));
  }
  return inputs;
}

export class InputBuffer {
  /** About how much memory the packed inputs have taken. */
  bytes = 0;

  private unpacked: Input[] = [];
  private readonly packed: PackedBatch[] = [];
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
