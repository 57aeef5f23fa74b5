#include "clients/cli/input/tree_arguments.h"

#include "clients/cli/input/query_words.h"
#include "clients/cli/input/tree_query.h"

static bool add_names(pdx_node_labelled *forest, pdx_texts *names, const char *argument,
                      pdx_error *error) {
    for (size_t tree = names->ends.count; tree < pdx_node_labelled_trees(forest); tree++)
        if (!pdx_texts_add(
                names, argument ? pdx_span_of(argument) : pdx_texts_at(&forest->tree_names, tree),
                error))
            return false;
    return true;
}

static bool parse_argument(pdx_node_labelled *forest, pdx_texts *names, const char *text,
                           size_t number, pdx_node_labelled_options options, pdx_error *error) {
    char name[32];
    snprintf(name, sizeof name, "query %zu", number);
    return cli_parse_typed_trees(forest, text, name, options, &cli_notes, error) &&
           add_names(forest, names, text, error);
}

bool cli_read_query_trees(pdx_node_labelled *forest, pdx_texts *names, cli_operands words,
                          const pdx_node_labelled_options *options, pdx_error *error) {
    if (words.count == 1 && cli_names_a_file(words.words[0]))
        return pdx_node_labelled_read(forest, words.words[0], options, &cli_notes, error) &&
               add_names(forest, names, NULL, error);
    for (size_t i = 0; i < words.count; i++)
        if (!parse_argument(forest, names, words.words[i], i + 1, *options, error))
            return false;
    return true;
}
