/*
 * Preloaded into a program under memcheck. It marks what is read from the file $OBLIVIOUS_INPUT as undefined, so that
 * memcheck reports each branch and address that depends on it. $OBLIVIOUS_PUBLIC has the ends of the ranges to leave out.
 */
#define _GNU_SOURCE
#include <link.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>
#include <valgrind/memcheck.h>

static int is_input(long fd) {
  const char *path = getenv("OBLIVIOUS_INPUT");
  struct stat input, file;
  return path && !stat(path, &input) && !fstat(fd, &file) && input.st_ino == file.st_ino && input.st_dev == file.st_dev;
}

/* `offset` is where these bytes lie in the file. */
static void mark(long start, long length, long offset) {
  VALGRIND_MAKE_MEM_UNDEFINED(start, length);
  for (char *rest = getenv("OBLIVIOUS_PUBLIC"); rest && *rest;) {
    long from = strtol(rest, &rest, 10) - offset, to = strtol(rest, &rest, 10) - offset;
    if (from < 0) from = 0;
    if (to > length) to = length;
    if (from < to) VALGRIND_MAKE_MEM_DEFINED(start + from, to - from);
  }
  VALGRIND_PRINTF("input marked\n");
}

static void mark_pieces(const struct iovec *piece, long length, long offset) {
  for (; length > 0; offset += piece->iov_len, length -= piece++->iov_len)
    mark((long)piece->iov_base, length < (long)piece->iov_len ? length : (long)piece->iov_len, offset);
}

/* Unlike plain interposing, Valgrind's wrappers also catch the C library's calls of its own functions. */
#define AFTER(name, fd, action)                                                                  \
  long I_WRAP_SONAME_FNNAME_ZU(libcZdsoZa, name)(long a, long b, long c, long d, long e, long f) { \
    OrigFn original;                                                                             \
    long result;                                                                                 \
    VALGRIND_GET_ORIG_FN(original);                                                              \
    CALL_FN_W_6W(result, original, a, b, c, d, e, f);                                            \
    if (result > 0 && is_input(fd)) action;                                                      \
    return result;                                                                               \
  }
#define BEFORE_READ (lseek(a, 0, SEEK_CUR) - result)

AFTER(read, a, mark(b, result, BEFORE_READ))
AFTER(__read_nocancel, a, mark(b, result, BEFORE_READ))
AFTER(pread64, a, mark(b, result, d))
AFTER(readv, a, mark_pieces((const struct iovec *)b, result, BEFORE_READ))
AFTER(mmap, d & MAP_ANONYMOUS ? -1 : (int)e, mark(result, b, f))

static int describe(struct dl_phdr_info *object, size_t size, void *unused) {
  for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum; part++)
    if (part->p_type == PT_LOAD && part->p_flags & PF_X)
      VALGRIND_PRINTF("code %lu %lu %lu\n", object->dlpi_addr, part->p_vaddr, part->p_memsz);
  return 0;
}

/* Memcheck gives addresses in memory, and not in their files. The program may load more, or end without destructors. */
__attribute__((constructor, destructor)) static void describe_objects(void) { dl_iterate_phdr(describe, NULL); }
