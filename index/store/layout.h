/*
 * The bytes of a .pdx file; docs/file-format.md describes them for users. All is little-endian.
 *
 *   header | section | zeros | section | zeros | ... | table
 *
 * Sections and the table start at multiples of 64, with no other gaps. Hashes are XXH3-64.
 */
#ifndef PDX_STORE_LAYOUT_H
#define PDX_STORE_LAYOUT_H

#include <xxhash.h>

#include "index/base/base.h"

#define PDX_MAGIC "\x89PDX\r\n\x1a\n"

/* The newest version. A file has the oldest one whose readers understand it. */
enum { PDX_FORMAT_VERSION = 5, PDX_ALIGNMENT = 64, PDX_MAX_SECTIONS = 4096 };
enum { PDX_CODEC_NONE, PDX_CODEC_ZSTD };

/* Every version keeps magic, version and header_hash here, so a flipped version reads as damage. */
typedef struct pdx_file_header {
    char magic[8];          /*  0 */
    uint32_t version;       /*  8 */
    uint32_t section_count; /* 12 */
    char kind[16];          /* 16  padded with NULs */
    uint64_t file_size;     /* 32 */
    uint64_t table_offset;  /* 40 */
    uint64_t table_hash;    /* 48 */
    uint64_t header_hash;   /* 56  of bytes 0 to 56 */
} pdx_file_header;

typedef struct pdx_section_entry {
    char name[24];        /*  0  padded with NULs */
    uint64_t size;        /* 24  once loaded */
    uint64_t hash;        /* 32  of the loaded bytes */
    uint64_t offset;      /* 40 */
    uint64_t stored_size; /* 48 */
    uint64_t stored_hash; /* 56  of the bytes in the file */
    uint64_t codec;       /* 64 */
} pdx_section_entry;

_Static_assert(sizeof(pdx_file_header) == 64, "the header has no padding");
_Static_assert(sizeof(pdx_section_entry) == 72, "a table entry has no padding");

static inline uint64_t pdx_header_hash(const pdx_file_header *header) {
    return XXH3_64bits(header, offsetof(pdx_file_header, header_hash));
}

/* The zeros that follow a section that ends at `offset`. */
static inline size_t pdx_padding_after(uint64_t offset) {
    return (PDX_ALIGNMENT - offset % PDX_ALIGNMENT) % PDX_ALIGNMENT;
}

#endif
