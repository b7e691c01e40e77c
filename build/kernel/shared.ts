/** These gain little from wider vectors, so the native build compiles them, and all that only they call, for few of its widths. */
export const SHARED_FUNCTIONS = [
  "src/kernel/unpack/xz/xz/unxz",
  "src/kernel/unpack/bzip2/bzip2/unbzip2",
  "src/kernel/unpack/gzip/huffman/buildTable",
  "src/kernel/unpack/gzip/block-header/readDynamicCodes",
  "src/kernel/unpack/gzip/symbols/decodeToCells",
  "src/kernel/unpack/gzip/search/skipToBlock",
  "src/kernel/unpack/zstd/zstd/unzstd",
  "src/kernel/unpack/unpack/skipToBoundary",
  "src/kernel/unpack/unpack/canSplit",
  "src/kernel/csv/sample/release",
  "src/kernel/jsonl/fragment/extendFragment",
  "src/kernel/sniff/opening/watchOpening",
  "src/kernel/sniff/sniff/kindWithControls",
  "src/kernel/sniff/chance/couldBeRandomBytes",
  "src/kernel/sniff/chance/couldBeRandomUtf16",
  "src/kernel/sniff/mixed/scanForAscii",
];
