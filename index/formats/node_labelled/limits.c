/* Limits on what a small file can ask for. */
#include "index/formats/node_labelled/reader.h"

bool pdx_check_nesting(pdx_document *document, const char *place, size_t depth, size_t limit,
                       const char *what, pdx_error *error) {
    if (depth <= limit)
        return true;
    pdx_error_set(error, PDX_TOO_LARGE, "%s nest more than %zu deep, which is the limit", what,
                  limit);
    return pdx_document_locate(document, place, error);
}

bool reader_expand(node_labelled_reader *reader, const char *place, uint64_t count) {
    reader->expanded += count;
    if (reader->expanded <= PDX_MAX_GROUP_ARCS + 2 * (uint64_t)reader_text(reader).size)
        return true;
    pdx_error_set(reader->error, PDX_TOO_LARGE,
                  "the groups up to here stand for more than %d arcs and members; join two large "
                  "groups through a node between them",
                  PDX_MAX_GROUP_ARCS);
    return pdx_document_locate(reader->document, place, reader->error);
}
