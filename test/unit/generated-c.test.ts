// The changes that the build makes to scriptc's C.

import { expect, test, vi } from "vitest";
import { withFoldedConstants } from "../../build/native/constants.ts";
import { patched } from "../../build/native/patches.ts";
import { withFewerReferenceCounts } from "../../build/native/reference-counts.ts";

const inFunction = (lines, name = "f") =>
  `static void ${name}(void) {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
const retained = (source) => `ScrStr *sc_t0 = scr_str_retain(${source});`;
const RELEASE = "scr_str_release(sc_t0);";

test.each([
  ["a local", "sc_l_a_0", "use(sc_t0);"],
  ["a literal", "(ScrStr *)&sc_lit_1", "scr_str_concat(sc_t0, b);"],
  [
    "a field that is only measured",
    "sc_l_a_0->sc_fld_b",
    "double sc_t1 = scr_str_utf16_len(sc_t0);",
  ],
])("%s is borrowed", (_name, source, use) => {
  expect(withFewerReferenceCounts(inFunction([retained(source), use, RELEASE]))).toBe(
    inFunction([`ScrStr *sc_t0 = ${source};`, use]),
  );
});

test.each([
  ["is handed on", [retained("sc_l_a_0"), "keep(sc_t0);"]],
  [
    "is handed to a method whose name has the word release",
    [retained("sc_l_a_0"), "sc_f__x25_Run_releaseRows(sc_t0);"],
  ],
  ["outlives its local's value", [retained("sc_l_a_0"), "sc_l_a_0 = b;", "use(sc_t0);", RELEASE]],
  ["could be appended to in place", [retained("sc_l_a_0"), "scr_str_concat(sc_t0, b);", RELEASE]],
  [
    "is a field that a call could replace",
    [retained("sc_l_a_0->sc_fld_b"), "sc_f_g();", "use(sc_t0);", RELEASE],
  ],
])("a value that %s is still counted", (_name, lines) => {
  expect(withFewerReferenceCounts(inFunction(lines))).toBe(inFunction(lines));
});

test.each([
  ["8.0", "static const double sc_g_m1_A = 9;"],
  ["unknown()", "static double sc_g_m1_A;"],
])("the constant 1 + %s is declared as %j", (operand, declaration) => {
  const lines = [
    "double sc_t0 = 1.0;",
    `double sc_t1 = ${operand};`,
    "double sc_t2 = sc_t0 + sc_t1;",
    "sc_g_m1_A = sc_t2;",
  ];
  const program = `static double sc_g_m1_A;\n${inFunction(lines, "sc_f__x25_init_1")}`;
  const folded = withFoldedConstants(program);
  expect([folded.split("\n")[0], folded.includes("sc_g_m1_A = sc_t2")]).toEqual([
    declaration,
    operand !== "8.0",
  ]);
});

test("a patch that states its places ends the build if it matches more or fewer", () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const patch = (source) => () => patched(source, [[/a/g, "b", 2]]);
  expect(patch("a a")()).toBe("b b");
  expect(patch("a")).toThrow("process.exit");
  expect(patch("a a a")).toThrow("process.exit");
});
