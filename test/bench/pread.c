// The least that getting a file's bytes can cost: a thread for each core, which only reads.

#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#define READ_SIZE (256 * 1024)

static int fd;
static _Atomic long next;

static void *read_all(void *buffer) {
  while (pread(fd, buffer, READ_SIZE, next++ * READ_SIZE) > 0) {}
  return NULL;
}

int main(int argc, char **argv) {
  if (argc != 3 || (fd = open(argv[2], O_RDONLY)) < 0) return 1;
  pthread_t thread;
  for (int threads = atoi(argv[1]); threads > 1; threads--) {
    pthread_create(&thread, NULL, read_all, aligned_alloc(4096, READ_SIZE));
  }
  read_all(aligned_alloc(4096, READ_SIZE));
}
