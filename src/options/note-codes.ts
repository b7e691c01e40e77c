// The one table of notes. --allow, the man page and the completions all read it.

export interface NoteCode {
  /** Scripts find it in the JSON, and pass it to --allow, so it must never change. */
  code: string;
  /** What a hint describes is often meant, so it is given only on a terminal or under --strict. */
  isHint: boolean;
  meaning: string;
}

function note(code: string, meaning: string): NoteCode {
  return { code, isHint: false, meaning };
}

function hint(code: string, meaning: string): NoteCode {
  return { code, isHint: true, meaning };
}

/** In byte order of the codes. It is a function, so that a run without notes never builds the list. */
export function noteTable(): NoteCode[] {
  return [
    hint("binary", "a binary file was counted; under --strict, one with a NUL anywhere"),
    note("blank-records", "some records have only blank fields"),
    note("broken-record", "some JSON Lines are not whole"),
    note("cjk-words", "Chinese or Japanese words were counted by their spaces"),
    note("compressed", "compressed data was counted as stored"),
    note("compressed-twice", "what was unpacked is itself compressed"),
    note("cr-line-ends", "most lines end in CR alone"),
    note("empty-lines", "a table of one column has an empty line"),
    note("git-directory", "the files in a .git directory were counted"),
    note("hard-links", "a tar's hard links were not counted"),
    note("hg-directory", "the files in a .hg directory were counted"),
    note("invalid-text", "some bytes are in no character"),
    note("iso-2022", "ISO-2022 text was counted as ASCII"),
    note("jj-directory", "the files in a .jj directory were counted"),
    note("legacy-locale", "the locale made bytes count as characters"),
    note("mixed-encodings", "UTF-16 text also has lines of ASCII"),
    hint("near-miss", "--include passed over a name in another case, or a package"),
    note("needs-unpacker", "packed data was counted as stored, or passed over"),
    note("no-byte-order-mark", "UTF-16 or UTF-32 has no byte-order mark"),
    note("no-effect", "an option changes only the lines, which are not shown"),
    note("no-end-block", "bgzip data or a tar may be cut off"),
    note("no-files", "a directory or an archive gave no file"),
    note("no-operand", "-r has no directory, and standard input is empty"),
    note("not-compressed", "an input that seems packed was counted as stored"),
    note("not-filtered", "a filter would have passed over a name that was given"),
    note("not-included", "--include passed over a compressed file or an archive"),
    note("not-plain-text", "a document, an archive or a database was counted as text"),
    note("not-records", "a web page, XML or other JSON was counted as records"),
    hint("open-line", "the last line has no end"),
    note("open-quote", "a quote never closes"),
    note("repeated-name", "an archive holds a name twice, and both were counted"),
    note("stray-quote", "a quote is out of place; with --quoting, it is a hint"),
    hint("subdirectories", "subdirectories were left out"),
    note("svn-directory", "the files in a .svn directory were counted"),
    note("uneven-records", "the records do not match the header"),
    hint("unmatched-glob", "a glob matched nothing; with a bare comma, it is no hint"),
    note("unnamed-files", "a directory added files to those that were named"),
  ];
}

export function noteCodes(): string[] {
  return noteTable().map((row) => row.code);
}
