// Words for the scripts that test archives.

export const DEBIAN = "Debian's tools";
export const python = (code) =>
  `python3 -W ignore -c "import tarfile as T, zipfile as Z, io; ${code}"`;
export const poke = (file, offset) =>
  `printf X | dd of=${file} bs=1 seek=${offset} conv=notrunc status=none`;
export const said = (name, message) => [`lc: ${name}: ${message}\n`, 1];
export const noted = (name, message) => `lc: ${name}: note: ${message}\n`;
