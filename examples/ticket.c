/* Says whether a ticket is genuine. A ticket is 48 letters: a seed that is printed on it, a secret key, and a tag. */
#include <stdio.h>

#ifdef CHECK_LEAKS
#include <valgrind/memcheck.h>
#define DECLARE_PUBLIC(value) VALGRIND_MAKE_MEM_DEFINED(&(value), sizeof(value))
#else
#define DECLARE_PUBLIC(value)
#endif

enum { PART = 16 };
unsigned short shifts[256 * 16], letters = 26, admitted;

__attribute__((noinline)) void admit(const unsigned char *ticket) {
  const unsigned char *seed = ticket, *key = ticket + PART, *tag = ticket + 2 * PART;
  unsigned difference = 0;
  for (int i = 0; i < PART; i++) {
    unsigned shift = shifts[16 * seed[i]];
    unsigned letter = (key[i] + shift) % letters;
    difference |= tag[i] ^ ('a' + letter);
  }
  int is_genuine = difference == 0;
  DECLARE_PUBLIC(is_genuine);
  if (is_genuine) admitted += puts("Come in.") >= 0;
}

int main(int argc, char **argv) {
  unsigned char ticket[3 * PART];
  FILE *file = argc > 1 ? fopen(argv[1], "r") : NULL;
  if (!file || fread(ticket, sizeof ticket, 1, file) != 1) return 2;
  for (unsigned i = 0; i < 256; i++) shifts[16 * i] = 7 * i;
  admit(ticket);
}
