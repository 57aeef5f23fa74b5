/* Reads and verifies the parts of an index file. Any thread may, since no offset is shared. */
#ifndef PDX_STORE_SECTION_H
#define PDX_STORE_SECTION_H

#include "index/base/error.h"
#include "index/store/layout.h"

/* PDX_CUT_SHORT if the file ends before them. */
bool pdx_file_read_at(int fd, uint64_t offset, void *bytes, size_t size, pdx_error *error);

/* Into entry->size bytes. */
bool pdx_section_read(int fd, const pdx_section_entry *entry, void *bytes, pdx_error *error);

/* Of a section that is not compressed, in a mapped file. */
bool pdx_section_verify(const pdx_section_entry *entry, const char *bytes, pdx_error *error);

#endif
