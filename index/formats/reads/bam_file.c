/*
 * htslib looks for the reference of a CRAM by the tags M5 and UR of its header: at a public server,
 * or at any URL. So those tags are taken out before a record is decoded, and it is given only the
 * absolute path of a regular file.
 */
#include "index/formats/reads/bam_file.h"

#include <htslib/cram.h>
#include <htslib/faidx.h>
#include <htslib/sam.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "index/base/memory.h"
#include "index/formats/variants/hts_stream.h"

struct pdx_bam_file {
    pdx_hts_stream stream;
    sam_hdr_t *header;
    bam1_t *record;
    bool is_cram, has_reference;
    char reference[PATH_MAX];
    pdx_buffer letters;
};

/* A fault of the compression is the cause of whatever htslib has found. */
static bool fail_as(pdx_bam_file *file, const char *cause, pdx_error *error) {
    pdx_hts_stream_close(&file->stream);
    if (file->stream.failure.status == PDX_OK)
        return pdx_fail(error, PDX_BAD_INPUT, "%s", cause);
    *error = file->stream.failure;
    return false;
}

static bool is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* What follows HTS_IDX_DELIM in a name would be opened as a URL. */
static bool use_reference(pdx_bam_file *file, const char *path, int index_flags) {
    if (!realpath(path, file->reference) || !is_regular(file->reference) ||
        strstr(file->reference, HTS_IDX_DELIM) ||
        pdx_span_ends_with(pdx_span_of(file->reference), ".fai"))
        return false;
    faidx_t *index = fai_load3(file->reference, NULL, NULL, index_flags);
    if (!index)
        return false;
    fai_destroy(index);
    file->has_reference = hts_set_opt(file->stream.file, CRAM_OPT_REFERENCE, file->reference) == 0;
    return file->has_reference;
}

/* No index is made for it, since an input must not cause a file to be written. */
static void use_named_reference(pdx_bam_file *file) {
    kstring_t tag = KS_INITIALIZE;
    if (sam_hdr_find_tag_pos(file->header, "SQ", 0, "UR", &tag) == 0 && tag.s) {
        const char *path =
            tag.s + (strncmp(tag.s, "file:", strlen("file:")) == 0 ? strlen("file:") : 0);
        use_reference(file, path, 0);
    }
    ks_free(&tag);
}

static bool remove_tag(sam_hdr_t *header, const char *sequence, const char *tag) {
    int removed;
    while ((removed = sam_hdr_remove_tag_id(header, "SQ", "SN", sequence, tag)) > 0)
        continue;
    return removed == 0;
}

static bool prepare_cram(pdx_bam_file *file, const char *reference, pdx_error *error) {
    htsFile *cram = file->stream.file;
    sam_hdr_t *decoders = cram_fd_get_header(cram->fp.cram);
    for (int i = 0; i < sam_hdr_nref(decoders); i++) {
        const char *sequence = sam_hdr_tid2name(decoders, i);
        if (!sequence || !remove_tag(decoders, sequence, "M5") ||
            !remove_tag(decoders, sequence, "UR"))
            return fail_as(file, "the CRAM header is damaged", error);
    }
    hts_set_opt(cram, CRAM_OPT_REQUIRED_FIELDS, SAM_QNAME | SAM_FLAG | SAM_CIGAR | SAM_SEQ);
    hts_set_opt(cram, CRAM_OPT_DECODE_MD, 0);
    if (!reference)
        use_named_reference(file);
    return !reference || use_reference(file, reference, FAI_CREATE) ||
           pdx_fail(error, PDX_BAD_INPUT,
                    "cannot use %s as its reference; that must be a FASTA, plain or from bgzip, "
                    "which 'samtools faidx' can index",
                    reference);
}

static bool read_header(pdx_bam_file *file, pdx_source *source, const char *reference,
                        pdx_error *error) {
    hts_set_log_level(HTS_LOG_OFF);
    if (!(file->record = bam_init1()))
        return pdx_fail_memory(error);
    const bool is_open = pdx_hts_stream_open(&file->stream, source, error);
    if (!is_open && error->status != PDX_BAD_INPUT)
        return false;
    if (!is_open || !(file->header = sam_hdr_read(file->stream.file)))
        return fail_as(file, "the header of the BAM or CRAM is damaged or cut short", error);
    file->is_cram = hts_get_format(file->stream.file)->format == cram;
    return !file->is_cram || prepare_cram(file, reference, error);
}

pdx_bam_file *pdx_bam_open(pdx_source *source, const char *reference, pdx_error *error) {
    pdx_bam_file *file = pdx_allocate_zeroed(1, sizeof *file, error);
    if (!file || read_header(file, source, reference, error))
        return file;
    pdx_bam_close(file);
    return NULL;
}

void pdx_bam_close(pdx_bam_file *file) {
    if (!file)
        return;
    pdx_hts_stream_close(&file->stream);
    sam_hdr_destroy(file->header);
    bam_destroy1(file->record);
    pdx_buffer_free(&file->letters);
    pdx_free(file);
}

static bool unpack(pdx_bam_file *file, pdx_sam_record *record, pdx_error *error) {
    const bam1_t *packed = file->record;
    const size_t length = (size_t)packed->core.l_qseq;
    const uint8_t *codes = bam_get_seq(packed);
    if (!pdx_buffer_reserve(&file->letters, length))
        return pdx_buffer_ok(&file->letters, error);
    char *letters = file->letters.data;
    for (size_t i = 0; i < length; i++)
        letters[i] = seq_nt16_str[bam_seqi(codes, i)];
    *record = (pdx_sam_record){
        .name = {bam_get_qname(packed), strnlen(bam_get_qname(packed), packed->core.l_qname)},
        .letters = {letters, length},
        .flags = packed->core.flag};
    for (size_t i = 0; i < packed->core.n_cigar; i++)
        record->is_hard_clipped |= bam_cigar_op(bam_get_cigar(packed)[i]) == BAM_CHARD_CLIP;
    return true;
}

static const char *cause_of_failure(const pdx_bam_file *file) {
    if (!file->is_cram)
        return "the BAM is damaged or cut short";
    if (sam_hdr_nref(file->header) <= 0)
        return "the CRAM is damaged or cut short";
    return file->has_reference
               ? "the CRAM was written against another reference, or is damaged or cut short; "
                 "--cram-reference FASTA names the right one"
               : "the CRAM needs its reference, or is damaged or cut short; pathdex downloads "
                 "none, "
                 "so give the FASTA with --cram-reference";
}

pdx_read pdx_bam_next(pdx_bam_file *file, uint64_t most_bytes, pdx_sam_record *record,
                      pdx_error *error) {
    enum { END_OF_FILE = -1, LACKS_END = 2 };
    if (most_bytes > 0 && !file->is_cram)
        pdx_hts_stream_allow(&file->stream, most_bytes);
    const int result = sam_read1(file->stream.file, file->header, file->record);
    if (result >= 0)
        return unpack(file, record, error) ? PDX_READ_ONE : PDX_READ_FAILED;
    const bool is_cut = file->is_cram && cram_eof(file->stream.file->fp.cram) == LACKS_END;
    pdx_hts_stream_close(&file->stream);
    if (result == END_OF_FILE && !is_cut && file->stream.failure.status == PDX_OK)
        return PDX_READ_END;
    fail_as(file,
            is_cut ? "the CRAM is cut short: it lacks its end marker" : cause_of_failure(file),
            error);
    return PDX_READ_FAILED;
}
