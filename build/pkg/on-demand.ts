// Takes functions and classes out of the bundled program, to be loaded one by one at their first use.
//
// V8 spends time on every function of a script as it starts, whether it parses the text or loads a code cache. So
// each feature would slow every run. The source cannot import on demand, since scriptc must compile it too.
//
// A declaration that is taken out leaves an empty variable, and each use of it becomes `(name ??= loadPiece(…))`.
// That evaluates its text in the program's own scope, so it sees all that it would have seen in its place.

import { type AnyNode, parse } from "acorn";
import { ancestor } from "acorn-walk";

/** A part of the program's text, and what is to stand in its place. */
interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A function, class or table at the top level. `start` and `end` are those of its text as an expression. */
interface Piece {
  name: string;
  start: number;
  end: number;
  removal: Edit;
}

export interface SplitProgram {
  /** It needs a function `readPiece`, such as READ_PIECE. */
  code: string;
  /** The name and the text of each piece that was taken out, with a NUL before each of those and at the end. */
  pieces: string;
}

/** It needs a function `readPieces`, and calls that only once a piece is wanted. */
export const READ_PIECE = `let allPieces;
function readPiece(name) {
  allPieces ??= readPieces();
  const start = allPieces.indexOf("\\0" + name + "\\0") + name.length + 2;
  return allPieces.slice(start, allPieces.indexOf("\\0", start));
}`;

const LOAD_PIECE = ";function loadPiece(name){return eval(readPiece(name))}";

/** A string that is longer than this is a table, which few runs need. */
const LONGEST_MESSAGE = 1000;

function isWorthTakingOut({ type, start, end }: AnyNode): boolean {
  const isText = type === "Literal" || type === "TemplateLiteral";
  // esbuild writes a class as the value of a variable.
  return type === "ClassExpression" || (isText && end - start > LONGEST_MESSAGE);
}

function piecesIn(statement: AnyNode): Piece[] {
  const { start, end } = statement;
  if (statement.type === "FunctionDeclaration" && statement.id !== null) {
    const { name } = statement.id;
    return [{ name, start, end, removal: { start, end, text: `var ${name};` } }];
  }
  if (statement.type !== "VariableDeclaration") return [];
  return statement.declarations.flatMap(({ id, init }) => {
    if (id.type !== "Identifier" || !init || !isWorthTakingOut(init)) return [];
    const removal = { start: id.end, end: init.end, text: "" };
    return [{ name: id.name, start: init.start, end: init.end, removal }];
  });
}

/** The text between two offsets, with the edits that fall within it. An edit inside an earlier one is dropped. */
function edited(source: string, start: number, end: number, edits: Edit[]): string {
  let text = "";
  let at = start;
  for (const edit of edits.toSorted((left, right) => left.start - right.start)) {
    if (edit.start < at || edit.end > end) continue;
    text += source.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return text + source.slice(at, end);
}

/** `source` is a minified bundle, in which no local has the name of anything at the top level. */
export function split(source: string, stays: (name: string) => boolean): SplitProgram {
  const program = parse(source, { ecmaVersion: "latest" });
  const pieces = program.body.flatMap(piecesIn).filter(({ name }) => !stays(name));
  const names = new Set(pieces.map(({ name }) => name));
  const uses: Edit[] = [];
  ancestor(program, {
    Identifier({ name, start, end }, _state, ancestors) {
      if (!names.has(name)) return;
      const parent = ancestors.at(-2) as AnyNode;
      const key = parent.type === "Property" && parent.shorthand ? `${name}:` : "";
      uses.push({ start, end, text: `${key}(${name}??=loadPiece("${name}"))` });
    },
  });
  const removals = pieces.map(({ removal }) => removal);
  const texts = pieces.map(
    ({ name, start, end }) => `${name}\0(${edited(source, start, end, uses)})\0`,
  );
  return {
    code: edited(source, 0, source.length, [...removals, ...uses]) + LOAD_PIECE,
    pieces: `\0${texts.join("")}`,
  };
}
