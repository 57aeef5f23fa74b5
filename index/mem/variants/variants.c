/* The graph of FASTA records and their variants. It is made a contig at a time, as the files go by.
 */
#include <inttypes.h>

#include "index/base/bit_vector.h"
#include "index/mem/variants/consensus.h"
#include "index/mem/variants/contig_graph.h"
#include "index/mem/variants/contig_names.h"

typedef struct builder {
    const pdx_sequence_graph *fasta;
    pdx_sequence_graph graph;
    mem_contig_names names;
    uint64_t *is_added; /* by record of the FASTA */
    pdx_vcf *vcf;
    /* The present contig. */
    uint32_t record; /* PDX_NONE if the FASTA lacks it, or before the first */
    int64_t position;
    mem_contig contig;
    mem_consensus consensus;

    mem_variant_tallies tallies;
    pdx_excerpt first_foreign;
    bool has_noted_name, has_samples;
    const pdx_progress *progress;
    pdx_error *error;
} builder;

#define NOTE(build, ...)                                                                           \
    (pdx_error_set((build)->error, PDX_OK, __VA_ARGS__),                                           \
     pdx_note((build)->progress, (build)->error->message))

static bool begin_contig(builder *build, uint32_t record) {
    build->record = record;
    build->position = -1;
    build->contig = (mem_contig){pdx_names_at(&build->fasta->segments, record),
                                 pdx_label_of(build->fasta, record), .edits = {0}};
    pdx_bits_set(build->is_added, record);
    return build->contig.text.size < UINT32_MAX ||
           pdx_fail(build->error, PDX_TOO_LARGE, "'%s' has 2^32 letters or more",
                    PDX_SHOW(build->contig.name));
}

static bool end_contig(builder *build) {
    const bool ok =
        build->record == PDX_NONE ||
        (mem_consensus_finish(&build->consensus, &build->contig,
                              build->vcf ? pdx_vcf_samples(build->vcf) : 0, build->error) &&
         mem_add_contig(&build->graph, &build->contig,
                        mem_short_contig_name(&build->names, build->record), build->vcf,
                        build->error));
    mem_consensus_free(&build->consensus);
    mem_contig_free(&build->contig);
    build->record = PDX_NONE;
    return ok;
}

static bool turn_to_contig(builder *build, pdx_span contig) {
    uint32_t record;
    if (!end_contig(build) || !mem_find_contig(&build->names, contig, &record, build->error))
        return false;
    if (record == PDX_NONE) {
        if (build->tallies.foreign_records == 0)
            build->first_foreign = pdx_excerpt_of(contig);
        return true;
    }
    const pdx_span name = pdx_names_at(&build->fasta->segments, record);
    if (pdx_bits_has(build->is_added, record))
        return pdx_fail(build->error, PDX_BAD_INPUT,
                        "records of '%s' came before, apart from these; put them together with "
                        "'bcftools sort', or for several files 'bcftools concat -a'",
                        PDX_SHOW(name));
    if (!build->has_noted_name && !pdx_span_equal(name, contig)) {
        NOTE(build,
             "the contig '%s' of the variants is taken to be '%s' of the FASTA, and any others "
             "likewise",
             PDX_SHOW(contig), PDX_SHOW(name));
        build->has_noted_name = true;
    }
    return begin_contig(build, record);
}

/* A record may lie just outside its contig, for a telomere. */
static bool take_variant(builder *build, const pdx_variant *variant) {
    if (variant->starts_contig && !turn_to_contig(build, variant->contig))
        return false;
    if (build->record == PDX_NONE) {
        build->tallies.foreign_records++;
        return true;
    }
    if (variant->position < build->position)
        return pdx_fail(build->error, PDX_BAD_INPUT,
                        "the position %" PRId64 " comes after %" PRId64
                        "; sort the file with 'bcftools sort'",
                        variant->position + 1, build->position + 1);
    build->position = variant->position;
    const bool is_breakend = variant->alt_count > 0 && variant->alts[0].kind == PDX_ALLELE_UNKNOWN;
    if (variant->position >= 0 &&
        !(is_breakend && (size_t)variant->position == build->contig.text.size))
        return mem_consensus_add(&build->consensus, &build->contig, variant, &build->tallies,
                                 build->error);
    build->tallies.unknown_alleles += variant->alt_count;
    return true;
}

static bool read_file(builder *build, const char *path) {
    if (!(build->vcf = pdx_vcf_open(path, build->progress, build->error)))
        return false;
    pdx_variant variant;
    pdx_read read;
    build->has_samples |= pdx_vcf_samples(build->vcf) > 0;
    while ((read = pdx_vcf_next(build->vcf, &variant, build->error)) == PDX_READ_ONE &&
           (take_variant(build, &variant) || pdx_vcf_locate(build->vcf, build->error)))
        continue;
    bool ok = read == PDX_READ_END &&
              (end_contig(build) || pdx_fail_in(build->error, "%s", pdx_source_name(path)));
    pdx_vcf_close(build->vcf);
    build->vcf = NULL;
    return ok;
}

static void note_count(const builder *build, const char *what, uint64_t count) {
    if (count > 0)
        NOTE(build, "%s: %" PRIu64, what, count);
}

static void note_tallies(const builder *build, size_t plain_contigs) {
    const mem_variant_tallies *tallies = &build->tallies;
    if (tallies->foreign_records > 0)
        NOTE(build,
             "records that are left out because the FASTA lacks their contig, such as '%s': "
             "%" PRIu64,
             build->first_foreign.text, tallies->foreign_records);
    note_count(
        build,
        "ALT alleles that are left out, and break the haplotypes that have them, because they are "
        "breakends, symbols other than <DEL> and <INV>, or lack an END inside their contig",
        tallies->unknown_alleles);
    note_count(build, "missing calls, at which a haplotype breaks", tallies->missing_calls);
    note_count(build, "unphased calls, at which a haplotype breaks", tallies->unphased_calls);
    note_count(
        build,
        "calls that are passed over because they overlap an earlier allele of their haplotype",
        tallies->overlapping_calls);
    note_count(build, "records of the FASTA that have no variants, and so no haplotypes of samples",
               build->has_samples ? plain_contigs : 0);
}

static bool add_plain_contigs(builder *build) {
    size_t count = 0;
    if (build->graph.label_ends.count == 0 && build->tallies.foreign_records > 0)
        return pdx_fail(
            build->error, PDX_BAD_INPUT,
            "no contig of the variants is in the FASTA: they have '%s', and it has '%s'",
            build->first_foreign.text, PDX_SHOW(pdx_names_at(&build->fasta->segments, 0)));
    for (uint32_t record = 0; record < build->fasta->label_ends.count; record++) {
        if (pdx_bits_has(build->is_added, record))
            continue;
        if (!begin_contig(build, record) || !end_contig(build))
            return false;
        count++;
    }
    note_tallies(build, count);
    return true;
}

bool pdx_mem_add_variants(pdx_sequence_graph *graph, const char *const *paths, size_t count,
                          const pdx_progress *progress, pdx_error *error) {
    if (graph->alphabet != PDX_DNA || graph->links.count > 0 || graph->path_ends.count > 0 ||
        graph->label_ends.count == 0)
        return pdx_fail_argument(
            error, "variants need a FASTA of DNA as their reference, and no graph or alignment");
    builder build = {.fasta = graph, .record = PDX_NONE, .progress = progress, .error = error};
    build.is_added =
        pdx_allocate_zeroed(graph->label_ends.count / 64 + 1, sizeof *build.is_added, error);
    bool ok = build.is_added && mem_contig_names_build(&build.names, &graph->segments, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = read_file(&build, paths[i]);
    ok = ok && add_plain_contigs(&build);
    mem_consensus_free(&build.consensus);
    mem_contig_free(&build.contig);
    mem_contig_names_free(&build.names);
    pdx_free(build.is_added);
    pdx_sequence_graph_free(graph);
    *graph = build.graph;
    return ok;
}
