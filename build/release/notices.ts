// The licences of what an executable embeds, taken from the packages that it was built from.

import { readFileSync } from "node:fs";
import { basePackagePath, fetchBaseBinary, findTarget } from "../pkg/base-binary.ts";
import { EMBEDDED_NODE, LOCAL_TARGET_NAME } from "../pkg/targets.ts";
import { fail } from "../project.ts";

function read(...paths: string[]): string {
  return paths.map((path) => readFileSync(path, "utf8")).join("\n");
}

export function notices(isNative: boolean): string {
  // The same for every platform, and the Windows package lacks it.
  const local = findTarget(LOCAL_TARGET_NAME);
  fetchBaseBinary(local);
  const node = read(`${basePackagePath(local)}/LICENSE`);
  const unicode =
    /UNICODE LICENSE V3.*?(?=\n\s*-{20})/s.exec(node)?.[0] ??
    fail("Node's licence no longer quotes Unicode's");

  const ownParts = isNative
    ? {
        "scriptc runtime": read("node_modules/@scriptc/runtime/LICENSE"),
        "Ryu, in the scriptc runtime": read(
          "node_modules/@scriptc/runtime/vendor/ryu/LICENSE-Boost",
        ),
        "wasm2c support code": read("node_modules/wabt/LICENSE"),
        musl: read("/usr/share/doc/musl-dev/copyright"),
      }
    : { [`Node.js ${EMBEDDED_NODE}`]: node };
  const parts = {
    "AssemblyScript standard library": read(
      "node_modules/assemblyscript/NOTICE",
      "node_modules/assemblyscript/LICENSE",
    ),
    "Unicode character data": unicode,
    "get-east-asian-width data": read("node_modules/get-east-asian-width/license"),
    ...ownParts,
  };
  const sections = Object.entries(parts).map(
    ([name, text]) => `==== ${name} ====\n\n${text.trim()}\n`,
  );
  return ["This executable embeds the following works, under these terms.\n", ...sections].join(
    "\n",
  );
}
