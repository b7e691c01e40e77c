// A slow and plain decoder of Deflate64, for the fuzzer to compare with, since zlib has none. It follows RFC 1951
// and APPNOTE 5.6, reads a bit at a time, and shares nothing with the kernel. It reads `file`, and fills `expected`.

#include <setjmp.h>

#define LONGEST_CODE 15

enum { WHOLE = 1, FAULTY, TOO_LONG };

typedef struct {
  // How many codes have each length; and the symbols, in the order of their codes.
  int counts[LONGEST_CODE + 1], symbols[288];
} PlainCode;

static jmp_buf plain_end;
static size_t next_bit;

static int take_bits(int count) {
  int value = 0;
  for (int bit = 0; bit < count; bit++, next_bit++) {
    if (next_bit / 8 >= file_size) longjmp(plain_end, FAULTY);
    value |= (file[next_bit / 8] >> next_bit % 8 & 1) << bit;
  }
  return value;
}

static void put_byte(int byte) {
  if (expected_size == MOST_CONTENT) longjmp(plain_end, TOO_LONG);
  expected[expected_size++] = (uint8_t)byte;
}

// As in zlib, a code must use every pattern of bits, unless it may be sparse and has at most one code, of one bit.
static PlainCode code_of(const uint8_t *lengths, int count, bool may_be_sparse) {
  PlainCode code = {0};
  int used = 0, unused_patterns = 1;
  for (int length = 1; length <= LONGEST_CODE; length++) {
    for (int symbol = 0; symbol < count; symbol++) {
      if (lengths[symbol] == length) code.symbols[used++] = symbol, code.counts[length]++;
    }
    unused_patterns = 2 * unused_patterns - code.counts[length];
    if (unused_patterns < 0) longjmp(plain_end, FAULTY);
  }
  if (unused_patterns > 0 && !(may_be_sparse && used == code.counts[1])) longjmp(plain_end, FAULTY);
  return code;
}

static int take_symbol(const PlainCode *code) {
  // `rank` is the place of the bits so far among the patterns of their length that no shorter code starts.
  for (int length = 1, rank = 0, shorter = 0; length <= LONGEST_CODE; length++) {
    rank = 2 * rank + take_bits(1);
    if (rank < code->counts[length]) return code->symbols[shorter + rank];
    rank -= code->counts[length];
    shorter += code->counts[length];
  }
  longjmp(plain_end, FAULTY);
}

static int take_match_length(int symbol) {
  int index = symbol - 257, extra = index / 4 - 1;
  if (symbol > 285) longjmp(plain_end, FAULTY);
  if (symbol == 285) return 3 + take_bits(16);
  return 3 + (index < 8 ? index : ((4 + index % 4) << extra) + take_bits(extra));
}

static int take_distance(int symbol) {
  int extra = symbol / 2 - 1;
  return 1 + (symbol < 4 ? symbol : ((2 + symbol % 2) << extra) + take_bits(extra));
}

static void take_symbols(const uint8_t *lengths, int literal_count, int distance_count) {
  PlainCode literals = code_of(lengths, literal_count, true);
  PlainCode distances = code_of(lengths + literal_count, distance_count, true);
  if (lengths[256] == 0) longjmp(plain_end, FAULTY);
  for (int symbol; (symbol = take_symbol(&literals)) != 256;) {
    if (symbol < 256) {
      put_byte(symbol);
      continue;
    }
    int length = take_match_length(symbol);
    size_t distance = (size_t)take_distance(take_symbol(&distances));
    if (distance > expected_size) longjmp(plain_end, FAULTY);
    while (length-- > 0) put_byte(expected[expected_size - distance]);
  }
}

static void take_stored_block(void) {
  next_bit = (next_bit + 7) / 8 * 8;
  int length = take_bits(16);
  if (take_bits(16) != 0xffff - length) longjmp(plain_end, FAULTY);
  while (length-- > 0) put_byte(take_bits(8));
}

static void take_fixed_block(void) {
  uint8_t lengths[288 + 32];
  for (int at = 0; at < 288 + 32; at++) lengths[at] = at < 144 ? 8 : at < 256 ? 9 : at < 280 ? 7 : at < 288 ? 8 : 5;
  take_symbols(lengths, 288, 32);
}

static void take_dynamic_block(void) {
  static const uint8_t order[19] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  uint8_t lengths[288 + 32] = {0};
  int literal_count = 257 + take_bits(5), distance_count = 1 + take_bits(5), given = 4 + take_bits(4);
  if (literal_count > 286) longjmp(plain_end, FAULTY);
  for (int at = 0; at < given; at++) lengths[order[at]] = (uint8_t)take_bits(3);
  PlainCode code = code_of(lengths, 19, false);
  for (int at = 0, end = literal_count + distance_count; at < end;) {
    int symbol = take_symbol(&code);
    int times = symbol < 16 ? 1 : symbol == 16 ? 3 + take_bits(2) : symbol == 17 ? 3 + take_bits(3) : 11 + take_bits(7);
    if (at + times > end || (symbol == 16 && at == 0)) longjmp(plain_end, FAULTY);
    memset(lengths + at, symbol < 16 ? symbol : symbol == 16 ? lengths[at - 1] : 0, times);
    at += times;
  }
  take_symbols(lengths, literal_count, distance_count);
}

// Returns WHOLE, FAULTY or TOO_LONG.
static int decode_deflate64(size_t from) {
  next_bit = 8 * from;
  expected_size = 0;
  switch (setjmp(plain_end)) {
    case FAULTY: return FAULTY;
    case TOO_LONG: return TOO_LONG;
  }
  for (bool is_last = false; !is_last;) {
    is_last = take_bits(1);
    int kind = take_bits(2);
    if (kind == 3) return FAULTY;
    (kind == 0 ? take_stored_block : kind == 1 ? take_fixed_block : take_dynamic_block)();
  }
  return WHOLE;
}
