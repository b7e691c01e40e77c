// Lists the buffers that the layouts in src/kernel/unpack/ declare, as a C header.

import { globSync } from "node:fs";
import { assemble } from "../../build/kernel/assemble.ts";
import { MEMORY_PAGES } from "../../src/kernel/protocol/limits.ts";

export async function regionsHeader(): Promise<string> {
  const module = new WebAssembly.Module(
    await assemble(false, globSync("src/kernel/unpack/**/layout.ts")),
  );
  const memory = new WebAssembly.Memory({ initial: MEMORY_PAGES });
  const unused = new Proxy({}, { get: () => () => 0 });
  const { exports } = new WebAssembly.Instance(module, { system: unused, env: { memory } });
  const constants = Object.entries(exports).flatMap(([name, value]) =>
    value instanceof WebAssembly.Global ? [`#define LAYOUT_${name} ${value.value}\n`] : [],
  );
  const regions = Object.keys(exports)
    .filter((name) => `${name}_SIZE` in exports)
    .map((name) => `{LAYOUT_${name}, LAYOUT_${name}_SIZE}`);
  return `${constants.join("")}#define REGIONS ${regions.join(", ")}\n`;
}
