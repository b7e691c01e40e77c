import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { upperCase } from "./ascii.ts";

export interface NamedEncoding {
  name: string;
  /** Case, hyphens, underscores and spaces do not matter. */
  aliases: string[];
  code: number;
  /** For a name that gives no byte order, the marks that settle it. */
  orderMarks: number;
}

function named(name: string, code: number, aliases: string[]): NamedEncoding {
  return { name, aliases, code, orderMarks: 0 };
}

function eitherOrder(name: string, little: number, big: number, aliases: string[]): NamedEncoding {
  return { name, aliases, code: little, orderMarks: (Mode.MARK << little) | (Mode.MARK << big) };
}

export function encodings(): NamedEncoding[] {
  return [
    named("utf-8", Encoding.UTF8, ["utf8bom", "utf8sig", "cp65001"]),
    named("utf-16le", Encoding.UTF16LE, ["ucs2le"]),
    named("utf-16be", Encoding.UTF16BE, ["ucs2be"]),
    eitherOrder("utf-16", Encoding.UTF16LE, Encoding.UTF16BE, ["ucs2"]),
    named("utf-32le", Encoding.UTF32LE, ["ucs4le"]),
    named("utf-32be", Encoding.UTF32BE, ["ucs4be"]),
    eitherOrder("utf-32", Encoding.UTF32LE, Encoding.UTF32BE, ["ucs4"]),
    named("latin1", Encoding.LATIN1, ["iso88591", "isolatin1", "l1", "cp819"]),
    named("windows-1252", Encoding.WINDOWS1252, ["cp1252", "win1252", "1252"]),
    named("bytes", Encoding.BYTES, ["byte", "binary"]),
  ];
}

function simplified(name: string): string {
  return upperCase(name).split("-").join("").split("_").join("").split(" ").join("");
}

export function findEncoding(spelling: string): NamedEncoding | undefined {
  const wanted = simplified(spelling);
  const isWanted = (name: string): boolean => simplified(name) === wanted;
  return encodings().find((each) => isWanted(each.name) || each.aliases.some(isWanted));
}

export function encodingName(code: number): string {
  return encodings().find((each) => each.code === code)?.name ?? "";
}

/** The bytes in one code unit. */
export function unitSize(code: number): number {
  if (code === Encoding.UTF16LE || code === Encoding.UTF16BE) return 2;
  return code === Encoding.UTF32LE || code === Encoding.UTF32BE ? 4 : 1;
}

/** Encoding.UTF8 or Encoding.BYTES, from the first non-empty of LC_ALL, LC_CTYPE and LANG. */
export function localeEncoding(env: (name: string) => string | undefined): number {
  let locale = "";
  for (const name of ["LC_ALL", "LC_CTYPE", "LANG"]) {
    if (locale === "") locale = env(name) ?? "";
  }
  // The usual case, told without the cost of trying other spellings.
  if (locale.endsWith(".UTF-8")) return Encoding.UTF8;
  if (locale === "C" || locale === "POSIX") return Encoding.BYTES;
  const dot = locale.indexOf(".");
  if (dot < 0) return Encoding.UTF8;
  const modifier = locale.indexOf("@", dot);
  const charset = locale.slice(dot + 1, modifier < 0 ? locale.length : modifier);
  return simplified(charset) === "UTF8" ? Encoding.UTF8 : Encoding.BYTES;
}
