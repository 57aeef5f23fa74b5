/* pathdex build mem. */
#include "clients/cli/commands/build.h"
#include "index/mem/mem.h"

enum {
    FORMAT = CLI_BUILD_FLAG_COUNT,
    MSA,
    OBJECTIVE,
    ALPHABET,
    MAX_MEMORY,
    SHARD,
    MIN_LENGTH,
    NO_SUFFIX_TREE
};

typedef struct build_options {
    pdx_alphabet alphabet;
    pdx_mem_read_options reading;
    pdx_mem_shard shard;
    unsigned min_length;
    bool without_tree;
} build_options;

static bool build(cli_operands inputs, const void *context, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    const build_options *options = context;
    const pdx_mem_build_options building = {.min_length = options->min_length,
                                            .without_tree = options->without_tree,
                                            .max_memory = options->reading.max_memory,
                                            .shard = options->shard};
    pdx_sequence_graph graph = {.alphabet = options->alphabet};
    if (building.max_memory > 0)
        pdx_memory_be_frugal();
    bool ok = true;
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = pdx_mem_read(&graph, inputs.words[i], &options->reading, progress, error);
    ok = ok && pdx_mem_build(&graph, &building, writer, progress, error);
    pdx_sequence_graph_free(&graph);
    return ok;
}

static bool parse_min_length(const char *text, build_options *options, pdx_error *error) {
    uint64_t length = 0;
    if (text &&
        (!pdx_parse_number(pdx_span_of(text), &length) || length - 1 >= PDX_MEM_MAX_TUNED_LENGTH))
        return pdx_fail_argument(error, "--min-length must be a number from 1 to %d, not '%s'",
                                 PDX_MEM_MAX_TUNED_LENGTH, text);
    options->min_length = (unsigned)length;
    return !text || options->alphabet == PDX_DNA ||
           pdx_fail_argument(error, "--min-length is for DNA; an index of %s serves every length",
                             pdx_alphabet_name(options->alphabet));
}

static bool options_from(const pdx_flag *flags, build_options *options, pdx_error *error) {
    pdx_mem_read_options *reading = &options->reading;
    const char *objective = flags[OBJECTIVE].value;
    if (objective && !pdx_span_is_any(pdx_span_of(objective), "length height"))
        return pdx_fail_argument(error, "unknown objective '%s'; use length or height", objective);
    if (objective && pdx_span_is_any(pdx_span_of(objective), "height"))
        reading->objective = PDX_MEM_HEIGHT;
    options->without_tree = flags[NO_SUFFIX_TREE].value != NULL;
    reading->msa = flags[MSA].value || objective;
    return (!flags[FORMAT].value ||
            pdx_sequence_format_named(flags[FORMAT].value, &reading->format, error)) &&
           (!flags[ALPHABET].value ||
            pdx_alphabet_named(flags[ALPHABET].value, &options->alphabet, error)) &&
           parse_min_length(flags[MIN_LENGTH].value, options, error) &&
           cli_parse_part(&flags[SHARD], PDX_MEM_MAX_SHARDS, &options->shard.number,
                          &options->shard.count, error) &&
           cli_parse_max_memory(flags[MAX_MEMORY].value, &reading->max_memory, error) &&
           (!flags[MAX_MEMORY].value || reading->max_memory > 0 ||
            pdx_fail_argument(error, "--max-memory must be more than 0"));
}

static cli_exit run_build(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {
        CLI_BUILD_FLAGS,
        {"format", 0, "WORD",
         "fasta, fastq, gfa, xgfa, clustal, stockholm or text (default: from the content)", NULL},
        {"msa", 0, NULL, "the input is an alignment, even if it has no gaps", NULL},
        {"objective", 0, "WORD",
         "for an alignment, minimise the blocks' length (default) or height", NULL},
        {"alphabet", 0, "WORD", "dna (default), protein or text", NULL},
        {"max_memory", 0, "SIZE", "refuse a build that needs more (default: no limit)", NULL},
        {"shard", 0, "K/N", "index only the Kth of N shares of the connected components", NULL},
        {"min_length", 'l', "N",
         "tune a DNA index for matches of N letters or more (default: 19 for a large input)", NULL},
        {"no_suffix_tree", 0, NULL,
         "for a founder graph: a much smaller index, in which repeats can make a query slow", NULL},
    };
    cli_operands inputs;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &inputs, &status))
        return status;
    build_options options = {0};
    pdx_error error;
    if (!options_from(flags, &options, &error))
        return cli_usage_error(command, "%s", error.message);
    return cli_build(command, pdx_mem_kind.name, flags, inputs, build, &options);
}

const cli_command cli_build_mem = {
    .name = "build mem",
    .operands = "[options] INPUT... -o NAME.pdx",
    .summary = "Index a sequence graph (GFA, xGFA), an alignment or sequences (FASTA)",
    .example = "--msa genomes.aligned.fa -o covid.pdx",
    .run = run_build,
};
