/* Blocking reads and writes that survive signals and short counts. Failures leave errno set. */
#ifndef PDX_BASE_FILE_IO_H
#define PDX_BASE_FILE_IO_H

#include <sys/types.h>

#include "index/base/base.h"

/* One read: some bytes, 0 at the end, or -1. */
ssize_t pdx_read_some(int fd, void *bytes, size_t size);

/* Fewer than `size` bytes only at the end of the file, or -1. */
ssize_t pdx_read_fully(int fd, void *bytes, size_t size);

bool pdx_write_fully(int fd, const void *bytes, size_t size);

/*
 * For the start of main. A standard stream that is closed gets a descriptor on which its reads or
 * writes still fail, so that no file or socket takes its number.
 */
void pdx_reserve_standard_streams(void);

#endif
