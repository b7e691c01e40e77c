// What separates words. The kernel's vector tables are generated from these lists.

const UNICODE_SPACES = [
  0x1680, 0x2000, 0x2001, 0x2002, 0x2003, 0x2004, 0x2005, 0x2006, 0x2008, 0x2009, 0x200a, 0x2028,
  0x2029, 0x205f, 0x3000,
];

const NO_BREAK_SPACES = [0x00a0, 0x2007, 0x202f, 0x2060];

export function nonAsciiSeparators(posix: boolean): number[] {
  return posix ? UNICODE_SPACES : UNICODE_SPACES.concat(NO_BREAK_SPACES);
}

export function isAsciiSeparator(codePoint: number): boolean {
  return codePoint === 0x20 || (codePoint >= 0x09 && codePoint <= 0x0d);
}
