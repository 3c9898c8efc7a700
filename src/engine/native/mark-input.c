/*
 * Preloaded into a program under memcheck. It marks what is read from the file $OBLIVIOUS_INPUT as undefined, so that
 * memcheck reports each branch and address that depends on it.
 */
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <valgrind/memcheck.h>

static void mark(long fd, long start, long length) {
  const char *path = getenv("OBLIVIOUS_INPUT");
  struct stat input, file;
  if (length <= 0 || !path || stat(path, &input) || fstat(fd, &file)) return;
  if (input.st_ino != file.st_ino || input.st_dev != file.st_dev) return;
  VALGRIND_MAKE_MEM_UNDEFINED(start, length);
  VALGRIND_PRINTF("input marked\n");
}

static void mark_pieces(long fd, const struct iovec *piece, long length) {
  for (; length > 0; length -= piece++->iov_len)
    mark(fd, (long)piece->iov_base, length < (long)piece->iov_len ? length : (long)piece->iov_len);
}

/* Unlike plain interposing, Valgrind's wrappers also catch the C library's calls of its own functions. */
#define AFTER(name, action)                                                                      \
  long I_WRAP_SONAME_FNNAME_ZU(libcZdsoZa, name)(long a, long b, long c, long d, long e, long f) { \
    OrigFn original;                                                                             \
    long result;                                                                                 \
    VALGRIND_GET_ORIG_FN(original);                                                              \
    CALL_FN_W_6W(result, original, a, b, c, d, e, f);                                            \
    action;                                                                                      \
    return result;                                                                               \
  }

AFTER(read, mark(a, b, result))
AFTER(__read_nocancel, mark(a, b, result))
AFTER(pread64, mark(a, b, result))
AFTER(readv, mark_pieces(a, (const struct iovec *)b, result))
AFTER(mmap, if (result != -1 && !(d & MAP_ANONYMOUS)) mark((int)e, result, b))
