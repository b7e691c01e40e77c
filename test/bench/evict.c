// Drops the content of every file below the current directory from Linux's page cache. It fails if
// any stays there, as on tmpfs, since a "cold" figure would then be a warm one.

#define _GNU_SOURCE
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static int evict(const char *path, const struct stat *info, int kind, struct FTW *place) {
  (void)place;
  if (kind != FTW_F || info->st_size == 0) return 0;
  int fd = open(path, O_RDONLY);
  posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
  void *first_page = mmap(NULL, 1, PROT_READ, MAP_SHARED, fd, 0);
  unsigned char is_cached = 1;
  mincore(first_page, 1, &is_cached);
  munmap(first_page, 1);
  close(fd);
  if (is_cached & 1) fprintf(stderr, "%s stays in memory; set TMPDIR to a directory on a disk\n", path);
  return is_cached & 1;
}

int main(void) { return nftw(".", evict, 16, FTW_PHYS) != 0; }
