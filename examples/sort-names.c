/*
 * Sorts secret names of 16 bytes with a sorting network. No `if` here looks at a name, and no index comes from one,
 * yet sort_names leaks. docs/native.md finds out why.
 *
 *   cc -O2 -g sort-names.c -o sort-names
 */
#include <stdio.h>
#include <string.h>

enum { WIDTH = 16, MOST = 256 };
typedef unsigned char Name[WIDTH];

/* Swaps the two if `swap` is 1, and does the same work if it is 0. */
static void swap_if(unsigned swap, Name a, Name b) {
  for (int i = 0; i < WIDTH; i++) {
    unsigned char change = (a[i] ^ b[i]) & -swap;
    a[i] ^= change;
    b[i] ^= change;
  }
}

__attribute__((noinline)) void sort_names(Name *names, size_t count) {
  for (size_t pass = 0; pass < count; pass++)
    for (size_t i = pass % 2; i + 1 < count; i += 2)
      swap_if(memcmp(names[i], names[i + 1], WIDTH) > 0, names[i], names[i + 1]);
}

/* The cure: subtracts a from b through all their bytes, and gives the last borrow. */
static unsigned is_greater(const Name a, const Name b) {
  unsigned borrow = 0;
  for (int i = WIDTH - 1; i >= 0; i--) borrow = ((unsigned)b[i] - a[i] - borrow) >> 31;
  return borrow;
}

__attribute__((noinline)) void sort_names_cured(Name *names, size_t count) {
  for (size_t pass = 0; pass < count; pass++)
    for (size_t i = pass % 2; i + 1 < count; i += 2)
      swap_if(is_greater(names[i], names[i + 1]), names[i], names[i + 1]);
}

int main(int argc, char **argv) {
  static Name first[MOST], second[MOST];
  FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (!file) return fprintf(stderr, "Usage: sort-names FILE\n"), 2;
  size_t count = fread(first, WIDTH, MOST, file);
  memcpy(second, first, sizeof first);
  sort_names(first, count);
  sort_names_cured(second, count);
  return memcmp(first, second, sizeof first) != 0;
}
