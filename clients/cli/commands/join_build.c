/* pathdex build join. */
#include <unistd.h>

#include "clients/cli/commands/build.h"
#include "index/formats/tables/table.h"
#include "index/index.h"
#include "index/join/join.h"
#include "protocol/pack.h"

typedef struct build_options {
    pdx_digraph_file_options reading[PDX_JOIN_MAX_GRAPHS];
    pdx_join_options index;
    bool has_max_memory;
} build_options;

/* Cuts the relations off an input like "go.obo:part_of", unless a file has that whole name. */
static pdx_span cut_relations(char *input) {
    if (access(input, F_OK) == 0)
        return pdx_span_of("");
    for (char *colon = input; (colon = strchr(colon, ':')) != NULL; *colon++ = ':') {
        *colon = 0;
        if (strcmp(input, "-") == 0 || access(input, F_OK) == 0)
            return pdx_span_of(colon + 1);
    }
    return pdx_span_of("");
}

/* With one word for all inputs, these flags are for those inputs that can use them. */
static bool check_flags_were_used(const build_options *options, const pdx_named_digraphs *graphs,
                                  pdx_error *error) {
    bool asks_order = false;
    bool asks_names = false;
    bool has_ranking = false;
    bool has_names = false;
    for (size_t i = 0; i < graphs->graphs.count; i++) {
        const pdx_digraph_file_options *reading = &options->reading[i];
        asks_order |= reading->rank_by.size > 0 || reading->rank_order || reading->ties;
        asks_names |= reading->vertex_names.size > 0;
        has_ranking |= strcmp(graphs->graphs.items[i].format, "ranking") == 0;
        has_names |= pdx_span_is_any(pdx_span_of(graphs->graphs.items[i].format),
                                     "graphml lineages parents");
    }
    return has_ranking || !(asks_order || (asks_names && !has_names)) ||
           pdx_fail(error, PDX_BAD_INPUT, "%s, and no input is read as one; give --format ranking",
                    asks_order ? "--rank-by, --rank-order and --ties are for a ranking"
                               : "--vertex-names is for GraphML, a taxonomy or a ranking");
}

/* An input such as names.dmp is no graph, so the options are left by graph and not by input. */
static bool read_inputs(cli_operands inputs, build_options *options, pdx_named_digraphs *graphs,
                        const pdx_progress *progress, pdx_error *error) {
    for (size_t i = 0; i < inputs.count; i++) {
        const size_t graph = graphs->graphs.count;
        options->reading[graph] = options->reading[i];
        options->index.methods[graph] = options->index.methods[i];
        if (!pdx_named_digraphs_read(graphs, inputs.words[i], &options->reading[graph], progress,
                                     error))
            return false;
    }
    return graphs->graphs.count > 0 ||
           pdx_fail(error, PDX_BAD_INPUT,
                    "this part of NCBI's dump is no graph; give nodes.dmp too, or --format edges");
}

static bool build(cli_operands inputs, const void *context, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    build_options options = *(const build_options *)context;
    pdx_named_digraphs graphs = {0};
    pdx_memory_be_frugal();
    bool ok = read_inputs(inputs, &options, &graphs, progress, error) &&
              check_flags_were_used(&options, &graphs, error);
    pdx_join_options index = options.index;
    index.max_memory =
        pdx_min(options.has_max_memory ? index.max_memory : pdx_join_default_memory(&graphs),
                PDX_MAX_INTEGER);
    ok = ok && pdx_join_build(&graphs, &index, writer, progress, error);
    pdx_named_digraphs_free(&graphs);
    return ok;
}

/* A flag has one word for all inputs, or one for each. Without the flag it is "auto". */
static bool word_for(const pdx_flag *flag, size_t input, size_t inputs, pdx_span *word,
                     pdx_error *error) {
    pdx_span rest = pdx_span_of(flag->value ? flag->value : "auto");
    size_t count = 0;
    for (*word = rest; rest.size > 0; count++) {
        pdx_span next = pdx_span_cut(&rest, ',');
        *word = count == input ? next : *word;
    }
    return count == 1 || count == inputs ||
           pdx_fail_argument(error, "%s needs one word, or one for each of the %zu inputs",
                             pdx_flag_spelling(flag).text, inputs);
}

/* The same, but "auto" is an empty word. */
static bool text_for(const pdx_flag *flag, size_t input, size_t inputs, pdx_span *word,
                     pdx_error *error) {
    bool ok = word_for(flag, input, inputs, word, error);
    word->size = pdx_span_is(*word, "auto") ? 0 : word->size;
    return ok;
}

/* The same for one of the choices, which count from 1 and end in NULL. "auto" is 0. */
static bool choice_for(const pdx_flag *flag, size_t input, size_t inputs,
                       const char *const *choices, unsigned *choice, pdx_error *error) {
    pdx_span word;
    *choice = 0;
    if (!text_for(flag, input, inputs, &word, error))
        return false;
    while (word.size > 0 && choices[*choice])
        if (pdx_span_is(word, choices[(*choice)++]))
            return true;
    return word.size == 0 ||
           pdx_fail_argument(error, "%s must be %.*s, not '%s'", pdx_flag_spelling(flag).text,
                             (int)strcspn(flag->help, ";"), flag->help, PDX_SHOW(word));
}

enum {
    FORMAT = CLI_BUILD_FLAG_COUNT,
    SEPARATOR,
    VERTEX_NAMES,
    RANK_BY,
    RANK_ORDER,
    TIES,
    METHOD,
    MAX_MEMORY
};

static bool read_ranking_flags(pdx_digraph_file_options *reading, const pdx_flag *flags,
                               size_t input, size_t inputs, pdx_error *error) {
    static const char *const orders[] = {"ascending", "descending", "rows", NULL};
    static const char *const ties[] = {"equal", "rows", NULL};
    unsigned order = 0;
    unsigned tie = 0;
    bool ok = text_for(&flags[VERTEX_NAMES], input, inputs, &reading->vertex_names, error) &&
              text_for(&flags[RANK_BY], input, inputs, &reading->rank_by, error) &&
              choice_for(&flags[RANK_ORDER], input, inputs, orders, &order, error) &&
              choice_for(&flags[TIES], input, inputs, ties, &tie, error);
    reading->rank_order = (pdx_rank_order)order;
    reading->ties = (pdx_ties)tie;
    return ok;
}

static bool read_flags(build_options *options, const pdx_flag *flags, cli_operands inputs,
                       pdx_error *error) {
    const char *memory = flags[MAX_MEMORY].value;
    options->has_max_memory = memory != NULL;
    if (inputs.count > PDX_JOIN_MAX_GRAPHS)
        return pdx_fail_argument(error, "an index holds %d graphs at most, not %zu",
                                 PDX_JOIN_MAX_GRAPHS, inputs.count);
    if (!cli_parse_max_memory(memory, &options->index.max_memory, error))
        return false;
    for (size_t i = 0; i < inputs.count; i++) {
        pdx_digraph_file_options *reading = &options->reading[i];
        pdx_span method;
        if (!word_for(&flags[FORMAT], i, inputs.count, &reading->format, error) ||
            !pdx_named_digraphs_check_format(reading->format, error) ||
            !read_ranking_flags(reading, flags, i, inputs.count, error) ||
            !word_for(&flags[METHOD], i, inputs.count, &method, error) ||
            !pdx_join_method_named(method, &options->index.methods[i], error) ||
            (flags[SEPARATOR].value &&
             !pdx_separator_named(flags[SEPARATOR].value, &reading->separator, error)))
            return false;
        reading->format.size = pdx_span_is(reading->format, "auto") ? 0 : reading->format.size;
        reading->relations = cut_relations(inputs.words[i]);
    }
    return true;
}

static cli_exit run_build(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {
        CLI_BUILD_FLAGS,
        {"format", 0, "WORD,...", PDX_GRAPH_FORMATS "; one, or one for each input", NULL},
        {"separator", 0, "WORD", "of a table's columns: tab, comma, semicolon or space", NULL},
        {"vertex_names", 0, "KEY,...", "the column of a table, or data of GraphML, with the names",
         NULL},
        {"rank_by", 0, "COLUMN,...", "the heading or number of the column that orders a ranking",
         NULL},
        {"rank_order", 0, "WORD,...",
         "ascending, descending or rows; which comes first in a ranking", NULL},
        {"ties", 0, "WORD,...", "equal or rows; whether names that tie reach each other", NULL},
        {"method", 0, "WORD,...", PDX_JOIN_METHODS "; one, or one for each input", NULL},
        {"max_memory", 0, "SIZE", "leave out what would pass this (default: at least 512M)", NULL},
    };
    cli_operands inputs;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &inputs, &status))
        return status;
    build_options options = {0};
    pdx_error error;
    if (!read_flags(&options, flags, inputs, &error))
        return cli_usage_error(command, "%s", error.message);
    return cli_build(command, pdx_join_kind.name, flags, inputs, build, &options);
}

const cli_command cli_build_join = {
    .name = "build join",
    .operands = "[options] INPUT[:RELATION,...]... -o NAME.pdx",
    .summary = "Index digraphs or rankings for which vertices reach which in all of them",
    .example = "go.obo:is_a go.obo:is_a,part_of -o go.pdx",
    .run = run_build,
};
