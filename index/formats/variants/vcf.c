#include "index/formats/variants/vcf.h"

#include "index/formats/sequences/alphabet.h"
#include "index/formats/variants/genotypes.h"
#include "index/formats/variants/vcf_file.h"

struct pdx_vcf {
    pdx_vcf_file file;
    int32_t contig; /* of the last record, as htslib numbers them */
    PDX_VECTOR(pdx_allele) alts;
    pdx_genotypes genotypes;
};

pdx_vcf *pdx_vcf_open(const char *path, const pdx_progress *progress, pdx_error *error) {
    pdx_vcf *vcf = pdx_allocate_zeroed(1, sizeof *vcf, error);
    if (!vcf)
        return NULL;
    vcf->contig = -1;
    if (pdx_vcf_file_open(&vcf->file, path, progress, error))
        return vcf;
    pdx_vcf_close(vcf);
    return NULL;
}

void pdx_vcf_close(pdx_vcf *vcf) {
    if (!vcf)
        return;
    pdx_vcf_file_close(&vcf->file);
    pdx_genotypes_free(&vcf->genotypes);
    pdx_free(vcf->alts.items);
    pdx_free(vcf);
}

size_t pdx_vcf_samples(const pdx_vcf *vcf) {
    return (size_t)bcf_hdr_nsamples(vcf->file.header);
}

pdx_span pdx_vcf_sample(const pdx_vcf *vcf, size_t sample) {
    return pdx_span_of(vcf->file.header->samples[sample]);
}

bool pdx_vcf_locate(const pdx_vcf *vcf, pdx_error *error) {
    return pdx_vcf_file_locate(&vcf->file, error);
}

/* A symbol may have subtypes, as <DEL:ME:ALU> does. */
static pdx_allele_kind kind_of(pdx_span written) {
    if (written.size > 0 && pdx_count_letters(written) == written.size)
        return PDX_ALLELE_LETTERS;
    if (pdx_span_is_any(written, "* . <*> <non_ref> <x>"))
        return PDX_ALLELE_NO_CHANGE;
    const pdx_span symbol = {written.data, pdx_min(written.size, strlen("<DEL>"))};
    if (pdx_span_is_any(symbol, "<del> <del:"))
        return PDX_ALLELE_DELETION;
    return pdx_span_is_any(symbol, "<inv> <inv:") ? PDX_ALLELE_INVERSION : PDX_ALLELE_UNKNOWN;
}

/* The size of a field's first number, or -1. It is text if the header does not define the field. */
static int64_t info_number(const pdx_vcf_file *file, const char *key) {
    const bcf_info_t *field = bcf_get_info(file->header, file->record, key);
    uint8_t *end;
    if (!field || !field->vptr || field->len < 1)
        return -1;
    if (field->type >= BCF_BT_INT8 && field->type <= BCF_BT_INT32) {
        static const int64_t missing[] = {[BCF_BT_INT8] = bcf_int8_missing,
                                          [BCF_BT_INT16] = bcf_int16_missing,
                                          [BCF_BT_INT32] = bcf_int32_missing};
        const int64_t value = bcf_dec_int1(field->vptr, field->type, &end);
        return value == missing[field->type] ? -1 : value < 0 ? -value : value;
    }
    pdx_span rest = {(const char *)field->vptr, (size_t)field->len};
    const pdx_span first = pdx_span_cut(&rest, ',');
    uint64_t value;
    return field->type == BCF_BT_CHAR &&
                   pdx_parse_number(pdx_span_skip(first, pdx_span_starts_with(first, "-")),
                                    &value) &&
                   value <= UINT32_MAX
               ? (int64_t)value
               : -1;
}

/* -1 if the record does not say. */
static int64_t symbolic_end(const pdx_vcf_file *file) {
    const int64_t end = info_number(file, "END");
    const int64_t length = end < 0 ? info_number(file, "SVLEN") : -1;
    return length >= 0 ? file->record->pos + 1 + length : end;
}

static bool read_alleles(pdx_vcf *vcf, pdx_variant *variant, pdx_error *error) {
    bcf1_t *record = vcf->file.record;
    bool has_symbol = false;
    vcf->alts.count = 0;
    for (int i = 1; i < record->n_allele; i++) {
        pdx_allele alt = {.letters = pdx_span_of(record->d.allele[i])};
        alt.kind = kind_of(alt.letters);
        alt.is_anchored =
            alt.kind == PDX_ALLELE_DELETION ||
            (alt.kind == PDX_ALLELE_LETTERS && alt.letters.size != variant->ref.size &&
             (bcf_get_variant_type(record, i) & VCF_INDEL) &&
             pdx_upper(alt.letters.data[0]) == pdx_upper(variant->ref.data[0]));
        has_symbol |= alt.kind != PDX_ALLELE_LETTERS && alt.kind != PDX_ALLELE_NO_CHANGE;
        if (!pdx_push(&vcf->alts, alt, error))
            return false;
    }
    variant->alts = vcf->alts.items;
    variant->alt_count = vcf->alts.count;
    variant->end = variant->position + (int64_t)variant->ref.size;
    const int64_t end = has_symbol ? symbolic_end(&vcf->file) : -1;
    variant->end = end > variant->end ? end : variant->end;
    return true;
}

static bool read_record(pdx_vcf *vcf, pdx_variant *variant, pdx_error *error) {
    bcf1_t *record = vcf->file.record;
    const char *contig = bcf_seqname(vcf->file.header, record);
    if (!contig || record->n_allele == 0 || bcf_unpack(record, BCF_UN_STR) != 0)
        return pdx_fail(error, PDX_BAD_INPUT, "the record has no contig or no REF");
    *variant = (pdx_variant){.contig = pdx_span_of(contig),
                             .starts_contig = record->rid != vcf->contig,
                             .position = record->pos,
                             .ref = pdx_span_of(record->d.allele[0])};
    vcf->contig = record->rid;
    if (variant->ref.size == 0 || pdx_count_letters(variant->ref) < variant->ref.size)
        return pdx_fail(error, PDX_BAD_INPUT, "REF must be letters, not '%s'",
                        PDX_SHOW(variant->ref));
    if ((variant->starts_contig &&
         !pdx_genotypes_begin_contig(&vcf->genotypes, pdx_vcf_samples(vcf), error)) ||
        !read_alleles(vcf, variant, error) ||
        !pdx_genotypes_read(&vcf->genotypes, vcf->file.header, record, error))
        return false;
    variant->calls = vcf->genotypes.calls.items;
    variant->call_count = vcf->genotypes.calls.count;
    return true;
}

pdx_read pdx_vcf_next(pdx_vcf *vcf, pdx_variant *variant, pdx_error *error) {
    const pdx_read read = pdx_vcf_file_next(&vcf->file, error);
    if (read != PDX_READ_ONE || read_record(vcf, variant, error))
        return read;
    pdx_vcf_locate(vcf, error);
    return PDX_READ_FAILED;
}
