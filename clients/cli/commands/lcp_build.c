/* pathdex build lcp. */
#include "clients/cli/commands/build.h"
#include "index/formats/tables/table.h"
#include "index/lcp/lcp.h"

enum { FORMAT = CLI_BUILD_FLAG_COUNT, SEPARATOR, LABELS, DE_BRUIJN, ALPHABET, BOTH_STRANDS };
enum { STRICT = BOTH_STRANDS + 1, OVERLAP };

static bool build(cli_operands inputs, const void *options, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    pdx_edge_labelled input = {0};
    pdx_memory_warm_heap();
    bool ok = pdx_edge_labelled_read(&input, (const char *const *)inputs.words, inputs.count,
                                     options, progress, error) &&
              pdx_lcp_build(&input, writer, progress, error);
    pdx_edge_labelled_free(&input);
    return ok;
}

static bool parse_labels(const char *word, pdx_label_reading *labels, pdx_error *error) {
    *labels = strcmp(word, "codes") == 0 ? PDX_LABELS_ARE_CODES : PDX_LABELS_ARE_LETTERS;
    return *labels == PDX_LABELS_ARE_CODES || strcmp(word, "letters") == 0 ||
           pdx_fail_argument(error, "--labels must be letters or codes, not '%s'", word);
}

static bool parse_options(const pdx_flag *flags, pdx_edge_labelled_options *options,
                          pdx_error *error) {
    const char *length = flags[DE_BRUIJN].value;
    uint64_t k = 0;
    if (length && (!pdx_parse_number(pdx_span_of(length), &k) || k == 0))
        return pdx_fail_argument(error, "--de-bruijn must be a number of at least 1, not '%s'",
                                 length);
    *options = (pdx_edge_labelled_options){.format = flags[FORMAT].value,
                                           .de_bruijn = k,
                                           .both_strands = flags[BOTH_STRANDS].value != NULL};
    return (!flags[SEPARATOR].value ||
            pdx_separator_named(flags[SEPARATOR].value, &options->separator, error)) &&
           (!flags[LABELS].value || parse_labels(flags[LABELS].value, &options->labels, error)) &&
           (!flags[ALPHABET].value ||
            pdx_alphabet_named(flags[ALPHABET].value, &options->alphabet, error)) &&
           pdx_graph_rules_parse(flags[STRICT].value != NULL, flags[OVERLAP].value, &options->rules,
                                 error) &&
           pdx_edge_labelled_check_options(options, error);
}

static cli_exit run_build(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {
        CLI_BUILD_FLAGS,
        {"format", 0, "WORD", PDX_EDGE_LABELLED_FORMATS " (default: recognised)", NULL},
        {"separator", 0, "WORD", "tab, comma, semicolon or space (default: recognised)", NULL},
        {"labels", 0, "WORD", "letters or codes: what a number is (default: a code in DOT only)",
         NULL},
        {"de_bruijn", 0, "K", "index the de Bruijn graph of FASTA or FASTQ: a node a K-mer", NULL},
        {"alphabet", 0, "WORD", "of FASTA or GFA: dna (default) or protein", NULL},
        {"both_strands", 0, NULL, "add the reverse complement of FASTA or GFA", NULL},
        {"strict", 0, NULL, PDX_STRICT_HELP, NULL},
        {"overlap", 0, "N", PDX_OVERLAP_HELP, NULL},
    };
    cli_operands inputs;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &inputs, &status))
        return status;
    pdx_edge_labelled_options options;
    pdx_error error;
    if (!parse_options(flags, &options, &error))
        return cli_usage_error(command, "%s", error.message);
    return cli_build(command, pdx_lcp_kind.name, flags, inputs, build, &options);
}

const cli_command cli_build_lcp = {
    .name = "build lcp",
    .operands = "[options] INPUT... -o NAME.pdx",
    .summary = "Index a digraph with letters on its edges for its LCP array and matches",
    .example = "--de-bruijn 31 genome.fa.gz -o genome.pdx",
    .run = run_build,
};
