// Derives scriptc's FFI manifest and the C layer's header from src/host/native/ffi.ts, so that the
// two sides cannot disagree.

import { readdirSync, readFileSync } from "node:fs";
import { FOREIGN_ERROR, knownErrors } from "../../src/host/errors.ts";
import { ENTRY_DIRECTORY, ENTRY_FILE, ENTRY_OTHER } from "../../src/host/host.ts";
import * as kinds from "../../src/host/native/ffi.ts";
import { fail } from "../project.ts";

const TYPES: Record<string, { ffi: string; c: string }> = {
  number: { ffi: "f64", c: "double" },
  boolean: { ffi: "bool", c: "bool" },
  Buffer: { ffi: "bytes", c: "uint8_t *, size_t" },
  void: { ffi: "void", c: "void" },
};

function typeOf(name = ""): { ffi: string; c: string } {
  return TYPES[name] ?? fail(`the FFI cannot pass a ${name}`);
}

const declarations = readFileSync("src/host/native/ffi.ts", "utf8").matchAll(
  /declare function (\w+)\(([^)]*)\): (\w+);/g,
);
const functions = [...declarations].map(([, name = "", parameters = "", result]) => ({
  name,
  symbol: `count_${name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}`,
  parameters: [...parameters.matchAll(/: (\w+)/g)].map(([, type]) => typeOf(type)),
  result: typeOf(result),
}));

export function ffiManifest(): string {
  return JSON.stringify({
    ffi_format: 1,
    functions: functions.map(({ name, symbol, parameters, result }) => ({
      name,
      symbol,
      params: parameters.map((type) => type.ffi),
      returns: result.ffi,
    })),
    libraries: [],
    system_libraries: [],
  });
}

const PROTOCOL = "src/kernel/protocol";

/** The names in these files say what they are, so TypeScript imports them singly, and C gives them no prefix. */
const UNPREFIXED = ["limits", "position", "storage"];

/** `Mode.LINES`, which is in mode.ts, becomes MODE_LINES. */
async function protocolConstants(): Promise<Record<string, number>> {
  const constants: Record<string, number> = {};
  for (const file of readdirSync(PROTOCOL)) {
    const topic = file.replace(".ts", "");
    const prefix = UNPREFIXED.includes(topic) ? "" : `${topic.toUpperCase().replace("-", "_")}_`;
    const module: Record<string, number> = await import(`../../${PROTOCOL}/${file}`);
    for (const [name, value] of Object.entries(module)) constants[prefix + name] = value;
  }
  return constants;
}

export async function bindingsHeader(): Promise<string> {
  const errors = Object.fromEntries(
    knownErrors().map(({ code, errno }) => [`LINUX_${code}`, errno]),
  );
  const constants = Object.entries({
    ...(await protocolConstants()),
    ...kinds,
    ...errors,
    ENTRY_DIRECTORY,
    ENTRY_FILE,
    ENTRY_OTHER,
    FOREIGN_ERROR,
  }).map(([name, value]) => `#define ${name} (${value})\n`);
  const prototypes = functions.map(({ symbol, parameters, result }) => {
    return `${result.c} ${symbol}(${parameters.map((type) => type.c).join(", ") || "void"});\n`;
  });
  return [...constants, ...prototypes].join("");
}

/** For a Unix that numbers its errors otherwise. Its own errno.h says which is which. */
export function errnoHeader(): string {
  const cases = knownErrors().map(
    ({ code, errno }) => `#ifdef ${code}\n  case ${code}: return ${errno};\n#endif\n`,
  );
  const body = `  switch (error) {\n${cases.join("")}  default: return ${FOREIGN_ERROR} + error;\n  }\n`;
  return `static int linux_errno(int error) {\n${body}}\n`;
}
