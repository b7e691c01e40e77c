import { expect, test } from "vitest";
import { READ_PIECE, split } from "../../build/pkg/on-demand.ts";

/** Returns the value of the program's `result`, and the pieces that it loaded. */
function run(source, stays = () => false) {
  const { code, pieces } = split(source, stays);
  const traced = READ_PIECE.replace("{", "{loaded.push(name);");
  const loaded = [];
  const program = new Function(
    "readPieces",
    "loaded",
    `"use strict";${traced}${code};return result`,
  );
  return { result: program(() => pieces, loaded), loaded, code };
}

test.each([
  ["calls itself", "function f(n){return n?n*f(n-1):1}var result=f(4)", 24, ["f"]],
  ["is used before it is declared", "var result=f();function f(){return 1}", 1, ["f"]],
  ["changes a variable", "var result=0;function f(){result++}f();f()", 2, ["f"]],
  ["is a shorthand property", "function f(){return 3}var result={f}.f()", 3, ["f"]],
  ["shares its name with a property", "function f(){}var result={f:5}.f", 5, []],
  [
    "extends another",
    "var A=class{},B=class extends A{},result=new B instanceof A",
    true,
    ["B", "A"],
  ],
  ["is a table", `var t="${"x".repeat(2000)}",result=t.length`, 2000, ["t"]],
])(
  "a piece that %s works as in its place, and is loaded once at most",
  (_name, source, result, loaded) => {
    expect(run(source)).toMatchObject({ result, loaded });
  },
);

test("a piece that is not used is neither in the code nor loaded", () => {
  const source = 'function f(){return result?g():7}function g(){return"rare"}var result=f()';
  const { result, loaded, code } = run(source, (name) => name === "f");
  expect([result, loaded, code.includes("rare")]).toEqual([7, [], false]);
});
