#include "index/formats/io/file_name.h"

/* Takes the last extension off the name, and returns it. */
static pdx_span cut_extension(pdx_span *name) {
    const char *dot = memrchr(name->data, '.', name->size);
    if (!dot || dot == name->data)
        return pdx_span_of("");
    pdx_span extension = pdx_span_between(dot + 1, name->data + name->size);
    *name = pdx_span_between(name->data, dot);
    return extension;
}

pdx_file_name pdx_file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *above = slash ? memrchr(path, '/', (size_t)(slash - path)) : NULL;
    pdx_file_name name = {.folder =
                              pdx_span_between(above ? above + 1 : path, slash ? slash : path),
                          .stem = pdx_span_of(slash ? slash + 1 : path)};
    name.extension = cut_extension(&name.stem);
    if (pdx_span_is_any(name.extension, "gz bgz bz2 xz zst"))
        name.extension = cut_extension(&name.stem);
    return name;
}
