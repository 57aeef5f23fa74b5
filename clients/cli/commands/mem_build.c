/* pathdex build mem. */
#include <unistd.h>

#include "clients/cli/commands/build.h"
#include "index/formats/variants/variant_files.h"
#include "index/mem/mem.h"

enum { FORMAT = CLI_BUILD_FLAG_COUNT, MSA, OBJECTIVE, ALPHABET, MAX_MEMORY, SHARD, MIN_LENGTH };
enum { NO_SUFFIX_TREE = MIN_LENGTH + 1, VCF, SEGMENT_NAMES, REFERENCE, STRICT, OVERLAP };

typedef struct build_options {
    pdx_alphabet alphabet;
    pdx_mem_read_options reading;
    pdx_mem_build_options building;
    size_t sequence_files; /* the inputs after these are variants */
} build_options;

static bool build(cli_operands inputs, const void *context, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    const build_options *options = context;
    const size_t sequences = options->sequence_files;
    pdx_sequence_graph graph = {.alphabet = options->alphabet};
    if (options->building.max_memory > 0)
        pdx_memory_be_frugal();
    bool ok = true;
    /* A mistyped last file should not wait for all the others. */
    for (size_t i = sequences; ok && i < inputs.count; i++)
        ok = strcmp(inputs.words[i], "-") == 0 || access(inputs.words[i], R_OK) == 0 ||
             pdx_fail_errno(error, "%s: cannot open", inputs.words[i]);
    ok = ok &&
         pdx_mem_read_all(&graph, (const char *const *)inputs.words, sequences, &options->reading,
                          progress, error) &&
         (sequences == inputs.count ||
          pdx_mem_add_variants(&graph, (const char *const *)inputs.words + sequences,
                               inputs.count - sequences, progress, error)) &&
         pdx_mem_build(&graph, &options->building, writer, progress, error);
    pdx_sequence_graph_free(&graph);
    return ok;
}

/*
 * Puts the files of variants after the other inputs, in `all`. An operand may be one too, since
 * that is where a shell puts all but the first of `--vcf chr*.vcf.gz`. Returns how many others
 * there are.
 */
static size_t order_inputs(cli_operands operands, cli_operands flagged, cli_operands *all) {
    size_t others = 0;
    all->count = 0;
    for (size_t i = 0; i < flagged.count; i++)
        all->words[all->count++] = flagged.words[i];
    for (size_t i = 0; i < operands.count; i++) {
        const size_t at =
            flagged.count > 0 && pdx_is_variant_file(operands.words[i]) ? all->count : others++;
        memmove(all->words + at + 1, all->words + at, (all->count++ - at) * sizeof *all->words);
        all->words[at] = operands.words[i];
    }
    return others;
}

static bool parse_min_length(const char *text, build_options *options, pdx_error *error) {
    uint64_t length = 0;
    if (text &&
        (!pdx_parse_number(pdx_span_of(text), &length) || length - 1 >= PDX_MEM_MAX_TUNED_LENGTH))
        return pdx_fail_argument(error, "--min-length must be a number from 1 to %d, not '%s'",
                                 PDX_MEM_MAX_TUNED_LENGTH, text);
    options->building.min_length = (unsigned)length;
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
    options->building.without_tree = flags[NO_SUFFIX_TREE].value != NULL;
    options->building.references = flags[REFERENCE].value;
    reading->segment_names = flags[SEGMENT_NAMES].value != NULL;
    reading->msa = flags[MSA].value || objective;
    return (!flags[FORMAT].value ||
            pdx_sequence_format_named(flags[FORMAT].value, &reading->format, error)) &&
           (!flags[ALPHABET].value ||
            pdx_alphabet_named(flags[ALPHABET].value, &options->alphabet, error)) &&
           pdx_graph_rules_parse(flags[STRICT].value != NULL, flags[OVERLAP].value, &reading->rules,
                                 error) &&
           parse_min_length(flags[MIN_LENGTH].value, options, error) &&
           cli_parse_part(&flags[SHARD], PDX_MEM_MAX_SHARDS, &options->building.shard.number,
                          &options->building.shard.count, error) &&
           cli_parse_max_memory(flags[MAX_MEMORY].value, &reading->max_memory, error) &&
           (!flags[MAX_MEMORY].value || reading->max_memory > 0 ||
            pdx_fail_argument(error, "--max-memory must be more than 0"));
}

static cli_exit run_build(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {
        CLI_BUILD_FLAGS,
        {"format", 0, "WORD", PDX_SEQUENCE_FORMATS " (default: from the content)", NULL},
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
        {"vcf", 0, "FILE", "variants of the FASTA, as VCF or BCF; it may be repeated", NULL},
        {"segment_names", 0, NULL,
         "for a GBZ: the segments that it was made from, and not its node ids", NULL},
        {"reference", 0, "A,B",
         "the paths or samples to give positions on, all or none (default: from the input)", NULL},
        {"strict", 0, NULL, PDX_STRICT_HELP, NULL},
        {"overlap", 0, "N", PDX_OVERLAP_HELP, NULL},
    };
    cli_operands inputs;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &inputs, &status))
        return status;
    build_options options = {0};
    pdx_error error;
    if (!options_from(flags, &options, &error))
        return cli_usage_error(command, "%s", error.message);
    options.building.max_memory = options.reading.max_memory;
    char **words = pdx_allocate(2 * (size_t)argc, sizeof *words, &error);
    if (!words)
        return cli_finish(false, &error);
    const cli_operands flagged = {words + argc,
                                  pdx_flags_values(flags, PDX_COUNT(flags), &flags[VCF], argc, argv,
                                                   (const char **)words + argc)};
    cli_operands all = {words, 0};
    options.sequence_files = order_inputs(inputs, flagged, &all);
    status = options.sequence_files == 0
                 ? cli_usage_error(command, "variants need their reference too, as FASTA")
                 : cli_build(command, pdx_mem_kind.name, flags, all, build, &options);
    pdx_free(words);
    return status;
}

const cli_command cli_build_mem = {
    .name = "build mem",
    .operands = "[options] INPUT... -o NAME.pdx",
    .summary =
        "Index a sequence graph (GFA, GBZ), an alignment, or sequences (FASTA) and their variants",
    .example = "--msa genomes.aligned.fa -o covid.pdx",
    .run = run_build,
};
