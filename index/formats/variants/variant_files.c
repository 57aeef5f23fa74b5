#include "index/formats/variants/variant_files.h"

#include <sys/stat.h>

bool pdx_is_variant_file(const char *path) {
    struct stat file;
    pdx_error ignored;
    pdx_span start;
    if (strcmp(path, "-") == 0 || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    pdx_source *source = pdx_source_open(path, &ignored);
    bool is_one =
        source && pdx_source_peek(source, &start, &ignored) && pdx_starts_as_variants(start);
    pdx_source_close(source);
    return is_one;
}
