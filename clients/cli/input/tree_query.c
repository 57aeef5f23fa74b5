#include "clients/cli/input/tree_query.h"

bool cli_parse_typed_trees(pdx_node_labelled *forest, const char *text, const char *name,
                           pdx_node_labelled_options options, const pdx_progress *progress,
                           pdx_error *error) {
    options.is_argument = options.cannot_skip = true;
    pdx_document document;
    bool ok = pdx_document_read(&document, name, pdx_source_of_bytes(pdx_span_of(text), error),
                                progress, error) &&
              pdx_node_labelled_parse(forest, &document, &options, error);
    pdx_document_free(&document);
    return ok;
}

void cli_pack_tree(msgpack_packer *packer, const pdx_node_labelled *forest, size_t tree) {
    size_t first = forest->tree_starts.items[tree];
    size_t end = forest->tree_starts.items[tree + 1];
    msgpack_pack_array(packer, 2);
    msgpack_pack_array(packer, end - first);
    for (size_t v = first; v < end; v++)
        pdx_pack_span(packer, pdx_node_labelled_label(forest, v));
    msgpack_pack_array(packer, end - first);
    for (size_t v = first; v < end; v++)
        msgpack_pack_int64(packer, v > first ? (int64_t)(forest->parents.items[v] - first) : -1);
}

bool cli_pack_typed_tree(msgpack_packer *packer, const char *text, bool linkages,
                         pdx_error *error) {
    pdx_node_labelled forest = {0};
    bool ok =
        cli_parse_typed_trees(&forest, text, "the query",
                              (pdx_node_labelled_options){.is_query = true, .linkages = linkages},
                              NULL, error) &&
        (pdx_node_labelled_trees(&forest) == 1 ||
         pdx_fail_argument(error, "'%s' is not one tree", PDX_SHOW(pdx_span_of(text))));
    if (ok)
        cli_pack_tree(packer, &forest, 0);
    pdx_node_labelled_free(&forest);
    return ok;
}
