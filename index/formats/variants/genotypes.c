#include "index/formats/variants/genotypes.h"

#include <stdlib.h>
#include <xxhash.h>

#include "index/base/text.h"
#include "index/formats/variants/calls.h"

enum { MOST_PLOIDY = 64 };

bool pdx_genotypes_begin_contig(pdx_genotypes *genotypes, size_t samples, pdx_error *error) {
    if (!pdx_reserve(&genotypes->samples, samples, error))
        return false;
    for (genotypes->samples.count = 0; genotypes->samples.count < samples;)
        genotypes->samples.items[genotypes->samples.count++] = (pdx_sample_history){0};
    genotypes->ploidy = 0;
    return true;
}

/* The field PS of a record, which is a number or a text. */
typedef struct phase_sets {
    const int32_t *numbers;
    const bcf_fmt_t *texts;
    size_t width; /* of a sample's numbers */
} phase_sets;

static phase_sets phase_sets_of(pdx_genotypes *genotypes, const bcf_hdr_t *header, bcf1_t *record) {
    const bcf_fmt_t *field = record->n_fmt > 1 ? bcf_get_fmt(header, record, "PS") : NULL;
    if (!field || !field->p || field->type == BCF_BT_CHAR)
        return (phase_sets){.texts = field && field->p ? field : NULL};
    int count = bcf_get_format_int32(header, record, "PS", &genotypes->phase_sets,
                                     &genotypes->phase_set_room);
    return (phase_sets){count > 0 ? genotypes->phase_sets : NULL, NULL,
                        count > 0 ? (size_t)count / genotypes->samples.count : 0};
}

/* 0 for the one set of all calls that name none. */
static uint64_t phase_set_of(const phase_sets *sets, size_t sample) {
    if (sets->numbers) {
        const int32_t number = sets->numbers[sample * sets->width];
        return number == bcf_int32_missing || number == bcf_int32_vector_end
                   ? 0
                   : (uint32_t)number + UINT64_C(1);
    }
    if (!sets->texts)
        return 0;
    const char *text = (const char *)sets->texts->p + sample * (size_t)sets->texts->size;
    const pdx_span name = {text, strnlen(text, (size_t)sets->texts->size)};
    return name.size == 0 || pdx_span_is(name, ".") ? 0 : XXH3_64bits(name.data, name.size);
}

/* One sample's part of the field GT. */
typedef struct genotype {
    const int32_t *alleles;
    size_t ploidy;
    bool is_mixed;  /* its alleles differ, where a missing one differs from any other */
    bool is_phased; /* in every separator */
} genotype;

static int32_t call_of(int32_t written) {
    return written < 2 ? PDX_CALL_MISSING : bcf_gt_allele(written);
}

static genotype genotype_at(const int32_t *alleles, size_t most) {
    genotype found = {alleles, 0, false, true};
    for (; found.ploidy < most && alleles[found.ploidy] != bcf_int32_vector_end; found.ploidy++) {
        found.is_mixed |= call_of(alleles[found.ploidy]) != call_of(alleles[0]);
        found.is_phased &= found.ploidy == 0 || bcf_gt_is_phased(alleles[found.ploidy]);
    }
    return found;
}

/* The first call of a new phase set says nothing of which haplotype goes on with which. */
static bool stays_in_phase(pdx_sample_history *history, uint64_t phase_set) {
    const bool stays = !history->has_phase_set || history->phase_set == phase_set;
    history->has_phase_set = true;
    history->phase_set = phase_set;
    return stays;
}

/* A lone '.' stands for as many haplotypes as the sample last had. */
static void call_sample(pdx_genotypes *genotypes, size_t sample, genotype found,
                        const phase_sets *sets) {
    pdx_sample_history *history = &genotypes->samples.items[sample];
    const bool is_lone_dot =
        found.ploidy == 0 || (found.ploidy == 1 && call_of(found.alleles[0]) == PDX_CALL_MISSING);
    const bool is_known =
        !found.is_mixed || (found.is_phased && stays_in_phase(history, phase_set_of(sets, sample)));
    if (!is_lone_dot)
        history->ploidy = (uint8_t)found.ploidy;
    int32_t *call = &genotypes->calls.items[sample];
    for (size_t i = 0; i < genotypes->ploidy; i++, call += genotypes->samples.count) {
        if (history->ploidy > 0 && i >= history->ploidy)
            *call = PDX_CALL_ABSENT;
        else if (is_lone_dot)
            *call = PDX_CALL_MISSING;
        else
            *call = is_known ? call_of(found.alleles[i]) : PDX_CALL_UNPHASED;
    }
}

static bool check_alleles(const pdx_genotypes *genotypes, size_t count, const bcf_hdr_t *header,
                          const bcf1_t *record, pdx_error *error) {
    for (size_t i = 0; i < count; i++)
        if (call_of(genotypes->written[i]) >= (int32_t)record->n_allele)
            return pdx_fail(
                error, PDX_BAD_INPUT, "sample '%s' has allele %d, but the record has %d ALT",
                PDX_SHOW(pdx_span_of(header->samples[i / (count / genotypes->samples.count)])),
                call_of(genotypes->written[i]), record->n_allele - 1);
    return true;
}

bool pdx_genotypes_read(pdx_genotypes *genotypes, const bcf_hdr_t *header, bcf1_t *record,
                        pdx_error *error) {
    const size_t samples = genotypes->samples.count;
    if (samples == 0)
        return true;
    const bcf_fmt_t *field = record->n_sample == samples ? bcf_get_fmt(header, record, "GT") : NULL;
    if (field && (field->type < BCF_BT_INT8 || field->type > BCF_BT_INT32))
        return pdx_fail(error, PDX_BAD_INPUT, "the field GT holds no genotypes");
    const int got =
        field ? bcf_get_genotypes(header, record, &genotypes->written, &genotypes->written_room)
              : 0;
    const size_t most = got > 0 ? (size_t)got / samples : 0;
    if (most > MOST_PLOIDY)
        return pdx_fail(error, PDX_TOO_LARGE, "a sample has more than %d haplotypes", MOST_PLOIDY);
    genotypes->ploidy = pdx_max(genotypes->ploidy, most);
    genotypes->calls.count = genotypes->ploidy * samples;
    if (!check_alleles(genotypes, most * samples, header, record, error) ||
        !pdx_reserve(&genotypes->calls, genotypes->calls.count, error))
        return false;
    const phase_sets sets = most > 0 ? phase_sets_of(genotypes, header, record) : (phase_sets){0};
    for (size_t sample = 0; genotypes->ploidy > 0 && sample < samples; sample++)
        call_sample(genotypes, sample, genotype_at(genotypes->written + sample * most, most),
                    &sets);
    return true;
}

void pdx_genotypes_free(pdx_genotypes *genotypes) {
    pdx_free(genotypes->samples.items);
    pdx_free(genotypes->calls.items);
    free(genotypes->written);
    free(genotypes->phase_sets);
}
