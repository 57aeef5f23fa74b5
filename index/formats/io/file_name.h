/* The parts of a file's path. */
#ifndef PDX_FORMATS_IO_FILE_NAME_H
#define PDX_FORMATS_IO_FILE_NAME_H

#include "index/base/text.h"

/* For "data/hap1/asm.fa.gz" they are "hap1", "asm" and "fa". Each lies in the path, or is empty. */
typedef struct pdx_file_name {
    pdx_span folder, stem, extension;
} pdx_file_name;

pdx_file_name pdx_file_name_of(const char *path);

#endif
