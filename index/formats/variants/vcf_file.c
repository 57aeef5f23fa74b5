#include "index/formats/variants/vcf_file.h"

#include <inttypes.h>

#include "index/formats/variants/variant_files.h"

enum { FIXED_COLUMNS = 8 };

bool pdx_vcf_file_locate(const pdx_vcf_file *file, pdx_error *error) {
    return file->is_binary
               ? pdx_fail_in(error, "%s: record %" PRIu64, file->lines.name, file->lines.number)
               : pdx_lines_locate(&file->lines, file->lines.number, error);
}

/* A fault of the compression is the cause of whatever htslib has found. */
static bool fail_binary(pdx_vcf_file *file, const char *part, pdx_error *error) {
    pdx_hts_stream_close(&file->stream);
    if (file->stream.failure.status != PDX_OK)
        *error = file->stream.failure;
    else
        pdx_error_set(error, PDX_BAD_INPUT, "the BCF %s is damaged or cut short", part);
    return file->lines.number > 0 ? pdx_vcf_file_locate(file, error)
                                  : pdx_fail_in(error, "%s", file->lines.name);
}

static bool append_line(kstring_t *text, pdx_span line, pdx_error *error) {
    return kputsn(line.data, line.size, text) >= 0 || pdx_fail_memory(error);
}

static bool read_text_header(pdx_vcf_file *file, pdx_error *error) {
    pdx_span line = {0};
    while (!pdx_span_starts_with(line, "#CHROM")) {
        pdx_read read = pdx_lines_next_filled(&file->lines, &line, error);
        if (read == PDX_READ_FAILED)
            return false;
        if (read == PDX_READ_END)
            return pdx_lines_fail_at(&file->lines, pdx_max(file->lines.number, 1), error,
                                     "the file ends before the #CHROM line of a VCF");
        if (line.data[0] != '#')
            return pdx_lines_fail(
                &file->lines, error,
                "expected the header of a VCF, which ends with a #CHROM line, and found '%s'",
                PDX_SHOW(line));
        bool is_kept = pdx_span_starts_with(line, "##") || pdx_span_starts_with(line, "#CHROM");
        if (is_kept && !(append_line(&file->line, line, error) &&
                         append_line(&file->line, pdx_span_of("\n"), error)))
            return false;
    }
    if (!(file->header = bcf_hdr_init("r")))
        return pdx_fail_memory(error);
    return bcf_hdr_parse(file->header, file->line.s) == 0 ||
           pdx_lines_fail(&file->lines, error,
                          "the header is malformed: the #CHROM line needs the columns of VCF, "
                          "separated by tabs, and each sample once");
}

bool pdx_vcf_file_open(pdx_vcf_file *file, const char *path, const pdx_progress *progress,
                       pdx_error *error) {
    pdx_span start;
    hts_set_log_level(HTS_LOG_OFF);
    *file = (pdx_vcf_file){0};
    if (!pdx_lines_open(&file->lines, path, progress, error))
        return false;
    if (!pdx_source_peek(file->lines.decoder.source, &start, error))
        return pdx_fail_in(error, "%s", file->lines.name);
    if (!(file->record = bcf_init()))
        return pdx_fail_memory(error);
    file->is_binary = pdx_starts_as_bcf(start);
    if (!file->is_binary)
        return read_text_header(file, error);
    return (pdx_hts_stream_open(&file->stream, file->lines.decoder.source, error) &&
            (file->header = bcf_hdr_read(file->stream.file))) ||
           fail_binary(file, "header", error);
}

void pdx_vcf_file_close(pdx_vcf_file *file) {
    pdx_hts_stream_close(&file->stream);
    pdx_lines_close(&file->lines);
    ks_free(&file->line);
    if (file->header)
        bcf_hdr_destroy(file->header);
    if (file->record)
        bcf_destroy(file->record);
}

/* htslib takes a line with too few columns, and a position that is no number, without a word. */
static bool check_columns(const pdx_vcf_file *file, pdx_span line, pdx_error *error) {
    const size_t samples = (size_t)bcf_hdr_nsamples(file->header);
    const size_t wanted = FIXED_COLUMNS + (samples > 0 ? 1 + samples : 0);
    size_t columns = 1;
    uint64_t position;
    for (size_t i = 0; i < line.size; i++)
        columns += line.data[i] == '\t';
    if (columns != wanted && (samples > 0 || columns < wanted))
        return pdx_lines_fail(
            &file->lines, error,
            "the record has %zu columns, but the #CHROM line has %zu; tabs separate them", columns,
            wanted);
    pdx_span_cut(&line, '\t');
    const pdx_span written = pdx_span_cut(&line, '\t');
    return (pdx_parse_number(written, &position) && position <= UINT32_MAX) ||
           pdx_lines_fail(&file->lines, error, "POS must be a number below 2^32, not '%s'",
                          PDX_SHOW(written));
}

static pdx_read next_line(pdx_vcf_file *file, pdx_error *error) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(&file->lines, &line, error)) == PDX_READ_ONE &&
           line.data[0] == '#') {
        if (pdx_span_starts_with(line, "#CHROM")) {
            pdx_lines_set_error(&file->lines, file->lines.number, error,
                                "a second header starts here; give each VCF as a file, or join "
                                "them with 'bcftools concat'");
            return PDX_READ_FAILED;
        }
    }
    if (read != PDX_READ_ONE)
        return read;
    file->line.l = 0;
    bool ok = check_columns(file, line, error) && append_line(&file->line, line, error) &&
              (vcf_parse(&file->line, file->header, file->record) == 0 ||
               pdx_lines_fail(&file->lines, error,
                              "the record is malformed: its INFO or its samples do not fit their "
                              "FORMAT and the header"));
    return ok ? PDX_READ_ONE : PDX_READ_FAILED;
}

static pdx_read next_binary(pdx_vcf_file *file, pdx_error *error) {
    enum { REPORT_EVERY = 1 << 12, END_OF_FILE = -1 };
    if (file->lines.number++ % REPORT_EVERY == 0)
        pdx_report_progress(file->lines.progress, "reading variants", file->lines.number, 0);
    const int result = bcf_read(file->stream.file, file->header, file->record);
    if (result == 0)
        return PDX_READ_ONE;
    pdx_hts_stream_close(&file->stream);
    if (result == END_OF_FILE && file->stream.failure.status == PDX_OK)
        return PDX_READ_END;
    fail_binary(file, "record", error);
    return PDX_READ_FAILED;
}

pdx_read pdx_vcf_file_next(pdx_vcf_file *file, pdx_error *error) {
    return file->is_binary ? next_binary(file, error) : next_line(file, error);
}
