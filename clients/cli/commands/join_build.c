/* pathdex build join, and pathdex export join-graph. */
#include <unistd.h>

#include "clients/cli/commands/build.h"
#include "clients/cli/commands/export.h"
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

static bool build(cli_operands inputs, const void *context, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    const build_options *options = context;
    pdx_named_digraphs graphs = {0};
    pdx_memory_be_frugal();
    bool ok = true;
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = pdx_named_digraphs_read(&graphs, inputs.words[i], &options->reading[i], progress,
                                     error);
    pdx_join_options index = options->index;
    index.max_memory =
        pdx_min(options->has_max_memory ? index.max_memory : pdx_join_default_memory(&graphs),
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

enum { FORMAT = CLI_BUILD_FLAG_COUNT, SEPARATOR, METHOD, MAX_MEMORY };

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
        {"separator", 0, "WORD", "of an edge list's columns: tab, comma, semicolon or space", NULL},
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

/* A Steiner vertex is "s" and its number, after more underscores than any name starts with. */
static size_t count_underscores(const pdx_name_list *names) {
    size_t most = 0;
    for (size_t v = 0; v < names->count; v++) {
        pdx_span name = pdx_name_at(names, v);
        size_t count = 0;
        while (count < name.size && name.data[count] == '_')
            count++;
        most = pdx_max(most, count);
    }
    return most + 1;
}

static void put_vertex(pdx_buffer *out, const pdx_name_list *names, size_t underscores,
                       uint32_t vertex) {
    if (vertex < names->count) {
        cli_tsv_field(out, pdx_name_at(names, vertex));
        return;
    }
    for (; underscores > 0; underscores--)
        pdx_buffer_put(out, '_');
    pdx_buffer_put(out, 's');
    pdx_buffer_number(out, vertex - names->count);
}

static bool print_graph(const pdx_join *index, bool steiner, pdx_error *error) {
    enum { FLUSH_BYTES = 1 << 16 };
    const pdx_name_list *names = &pdx_join_vertices(index)->list;
    size_t underscores = count_underscores(names);
    pdx_u64s arcs = {0};
    pdx_buffer out = {0};
    bool ok = pdx_join_graph(index, steiner, &arcs, error);
    for (size_t i = 0; ok && i < arcs.count; i++) {
        put_vertex(&out, names, underscores, pdx_arc_tail(arcs.items[i]));
        pdx_buffer_put(&out, '\t');
        put_vertex(&out, names, underscores, pdx_arc_head(arcs.items[i]));
        pdx_buffer_put(&out, '\n');
        ok = (out.size < FLUSH_BYTES && i + 1 < arcs.count) || cli_write(&out, error);
    }
    pdx_free(arcs.items);
    pdx_buffer_free(&out);
    return ok;
}

static bool print_arcs(const pdx_index *index, bool no_steiner, pdx_error *error) {
    return print_graph(index->view, !no_steiner, error);
}

static cli_exit run_export(const cli_command *command, int argc, char **argv) {
    static const cli_exporter arcs = {
        .kind = &pdx_join_kind,
        .refusal = ", not join",
        .flag = {"no_steiner", 0, NULL, "the smallest graph on the inputs' own vertices", NULL},
        .print = print_arcs,
    };
    return cli_export(&arcs, command, argc, argv);
}

const cli_command cli_build_join = {
    .name = "build join",
    .operands = "[options] INPUT[:RELATION,...]... -o NAME.pdx",
    .summary = "Index digraphs or rankings for which vertices reach which in all of them",
    .example = "go.obo:is_a go.obo:is_a,part_of -o go.pdx",
    .run = run_build,
};

const cli_command cli_export_join_graph = {
    .name = "export join-graph",
    .operands = "NAME.pdx [--no-steiner]",
    .summary = "Print one graph with the reachability of all the graphs of a join index",
    .example = "go.pdx > both.tsv",
    .run = run_export,
};
