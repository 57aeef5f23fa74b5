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

static void pack_labels_and_parents(msgpack_packer *packer, const pdx_node_labelled *forest,
                                    size_t first, size_t end) {
    msgpack_pack_array(packer, end - first);
    for (size_t v = first; v < end; v++)
        pdx_pack_span(packer, pdx_node_labelled_label(forest, v));
    msgpack_pack_array(packer, end - first);
    for (size_t v = first; v < end; v++)
        msgpack_pack_int64(packer, v > first ? (int64_t)(forest->parents.items[v] - first) : -1);
}

void cli_pack_tree(msgpack_packer *packer, const pdx_node_labelled *forest, size_t tree) {
    msgpack_pack_array(packer, 2);
    pack_labels_and_parents(packer, forest, forest->tree_starts.items[tree],
                            forest->tree_starts.items[tree + 1]);
}

void cli_pack_label(msgpack_packer *packer, pdx_span label) {
    msgpack_pack_array(packer, 2);
    msgpack_pack_array(packer, 1);
    pdx_pack_span(packer, label);
    msgpack_pack_array(packer, 1);
    msgpack_pack_int64(packer, -1);
}

static void pack_word(msgpack_packer *packer, pdx_span word) {
    if (word.size > 0)
        pdx_pack_span(packer, word);
    else
        msgpack_pack_nil(packer);
}

void cli_pack_motif(msgpack_packer *packer, const pdx_node_labelled *forest, size_t tree) {
    const size_t first = forest->tree_starts.items[tree];
    const size_t end = forest->tree_starts.items[tree + 1];
    msgpack_pack_array(packer, 4);
    pack_labels_and_parents(packer, forest, first, end);
    msgpack_pack_array(packer, end - first);
    for (size_t v = first; v < end; v++)
        pack_word(packer, pdx_node_labelled_linkage(forest, v));
    msgpack_pack_array(packer, end - first);
    for (size_t v = first; v < end; v++) {
        const char terminus = pdx_node_labelled_terminus(forest, v);
        pack_word(packer, pdx_span_of(terminus == 't'   ? "terminal"
                                      : terminus == 'i' ? "internal"
                                                        : ""));
    }
}

bool cli_pack_typed_tree(msgpack_packer *packer, const char *text,
                         pdx_node_labelled_options options, pdx_error *error) {
    pdx_node_labelled forest = {0};
    options.is_query = true;
    bool ok = cli_parse_typed_trees(&forest, text, "the query", options, NULL, error) &&
              (pdx_node_labelled_trees(&forest) == 1 ||
               pdx_fail_argument(error, "'%s' is not one tree", PDX_SHOW(pdx_span_of(text))));
    if (ok)
        (options.is_motif ? cli_pack_motif : cli_pack_tree)(packer, &forest, 0);
    pdx_node_labelled_free(&forest);
    return ok;
}
