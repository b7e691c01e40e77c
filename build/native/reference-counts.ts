// Takes needless reference counting out of scriptc's C. It retains every value that it reads and releases it
// a line later, and that is much of the program's size and time. The sanitised build has these changes too,
// so its tests would catch a value that is used after it has been freed.
//
// The C has one statement a line. Each temporary is called sc_tN.

/** The runtime's function, or the one that scriptc has made for a record or a class. */
const counting = (verb: string): string =>
  `(?:scr_[a-z]+_${verb}|sc_r${verb}_r\\d+|sc_${verb}__x25_\\w+)`;
const RELEASE = new RegExp(`^ *${counting("release")}\\(\\w+\\);`);
const RETAIN = new RegExp(`^( *)(\\w+ \\*(sc_t\\d+) = )${counting("retain")}\\((.*)\\);`);
const LITERAL = /^\(ScrStr \*\)&sc_lit_\d+$/;
const LOCAL = /^sc_l_\w+$/;
const CALL = /\b(\w+)\(|\)\(/g;

/** These free nothing, and run none of the program's code. */
const HARMLESS =
  /^(sc_r?retain_\w+|scr_[a-z]+_retain|fmod|scr_(bit_\w+|str_(eq|utf16_len|char_code_at)|arr_(len|get_\w+)|bytes_len|union_(peek|get_\w+))|sc_bytes_\w+)$/;

/** Every exception ends the run, so what is left unreleased on its way out does no harm. */
function withoutUnwinding(lines: string[]): string[] {
  let end = "";
  return lines.filter((line) => {
    if (line === end) end = "";
    else if (end === "" && line.endsWith("if (scr_exc_pending()) {"))
      end = line.replace(/\S.*/, "}");
    return end === "" || !RELEASE.test(line);
  });
}

function isHarmless(line: string): boolean {
  return (
    [...line.matchAll(CALL)].every(([, name = ""]) => HARMLESS.test(name)) && !line.includes("{")
  );
}

/** Whether something else is sure to keep `source` alive for as long as the temporary is used. */
function canBorrow(temporary: string, source: string, span: string[], lastUse: number): boolean {
  // The runtime appends to a string in place if it seems to have one owner.
  if (span.some((line) => line.includes(`scr_str_concat(${temporary},`))) return false;
  if (LOCAL.test(source)) return !span.some((line) => line.includes(`${source} = `));
  return span.slice(0, lastUse + 1).every(isHarmless);
}

function withBorrowing(lines: string[]): string[] {
  const mentions = new Map<string, number[]>();
  lines.forEach((line, at) => {
    for (const name of new Set(line.match(/\bsc_t\d+\b/g)))
      mentions.set(name, [...(mentions.get(name) ?? []), at]);
  });
  // Going backward, a field is borrowed before the record that it was read from is considered.
  for (let at = lines.length - 1; at >= 0; at--) {
    const [, indent, declaration, temporary = "", source = ""] = RETAIN.exec(lines[at] ?? "") ?? [];
    const later = mentions.get(temporary)?.slice(1) ?? [];
    const last = later.at(-1);
    if (last === undefined || /[^(]\w\(/.test(source.replace("scr_union_peek(", ""))) continue;
    if (later.some((place) => lines[place]?.includes(` ${temporary} = `))) continue;
    const releases = later.filter((place) => RELEASE.test(lines[place] ?? ""));
    const lastUse = later.findLast((place) => !releases.includes(place)) ?? at;
    // A temporary that is not released where it was made has been handed to a new owner.
    const isOnlyLent = releases.includes(last) && lines[last]?.search(/\S/) === indent?.length;
    const span = lines.slice(at + 1, last);
    if (
      !LITERAL.test(source) &&
      !(isOnlyLent && canBorrow(temporary, source, span, lastUse - at - 1))
    )
      continue;
    lines[at] = `${indent}${declaration}${source};`;
    for (const place of releases) lines[place] = "";
  }
  return lines.filter((line) => line !== "");
}

export function withFewerReferenceCounts(program: string): string {
  const functions = program.split(/(?<=^\}\n)/m);
  return functions
    .map((text) => `${withBorrowing(withoutUnwinding(text.split("\n"))).join("\n")}\n`)
    .join("");
}
