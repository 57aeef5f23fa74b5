/* SAM is split here and not by htslib, which needs its header and names no line in an error. */
#include "index/formats/reads/sam_reads.h"

#include <htslib/sam.h>
#include <inttypes.h>

#include "index/formats/io/binary_formats.h"
#include "index/formats/sequences/unread_formats.h"

/* A record may hold qualities and kinetics too, of a byte or a few for each letter. */
enum { BYTES_A_LETTER = 4 };

bool pdx_sam_open(pdx_sam_reads *sam, pdx_lines *lines, const char *reference, pdx_error *error) {
    enum { MOST_BLANK_LINES = 100 };
    pdx_span start;
    *sam = (pdx_sam_reads){0};
    if (!pdx_source_peek(lines->decoder.source, &start, error))
        return pdx_lines_locate(lines, 1, error);
    if (pdx_starts_as_bam(start) || pdx_starts_as_cram(start)) {
        sam->bam = pdx_bam_open(lines->decoder.source, reference, error);
        sam->is_open = sam->bam != NULL;
        return sam->is_open || pdx_fail_in(error, "%s", lines->name);
    }
    lines->holds = true;
    pdx_read read;
    while ((read = pdx_lines_next(lines, &start, error)) == PDX_READ_ONE &&
           (start = pdx_span_trim(start)).size == 0 && lines->number < MOST_BLANK_LINES)
        continue;
    sam->is_open = read == PDX_READ_ONE && start.size > 0 && pdx_starts_sam(start);
    pdx_lines_rewind(lines);
    lines->holds = false;
    if (sam->is_open)
        lines->longest = pdx_min(BYTES_A_LETTER * lines->longest, PDX_MAX_LINE);
    return read != PDX_READ_FAILED;
}

void pdx_sam_close(pdx_sam_reads *sam) {
    pdx_bam_close(sam->bam);
    *sam = (pdx_sam_reads){0};
}

static bool parse_record(const pdx_lines *lines, pdx_span line, pdx_sam_record *record,
                         pdx_error *error) {
    enum { NAME, FLAG, CIGAR = 5, LETTERS = 9, QUALITIES };
    pdx_span fields[PDX_SAM_FIELDS];
    for (size_t i = 0; i < PDX_SAM_FIELDS; i++)
        if ((fields[i] = pdx_span_cut(&line, '\t')).size == 0)
            return pdx_lines_fail(lines, error,
                                  "a record of SAM has %d fields between tabs, and field %zu is "
                                  "missing",
                                  PDX_SAM_FIELDS, i + 1);
    *record = (pdx_sam_record){.name = fields[NAME],
                               .letters = fields[LETTERS],
                               .is_hard_clipped = pdx_span_has(fields[CIGAR], 'H')};
    if (pdx_span_is(record->letters, "*"))
        record->letters.size = 0;
    if (!pdx_parse_number(fields[FLAG], &record->flags))
        return pdx_lines_fail(lines, error, "FLAG must be a number, not '%s'",
                              PDX_SHOW(fields[FLAG]));
    return pdx_span_is(fields[QUALITIES], "*") || fields[QUALITIES].size == record->letters.size ||
           pdx_lines_fail(lines, error, "read '%s' has %zu letters but not as many qualities",
                          PDX_SHOW(record->name), record->letters.size);
}

static pdx_read next_line(pdx_lines *lines, pdx_sam_record *record, pdx_error *error) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(lines, &line, error)) == PDX_READ_ONE)
        if (line.data[0] != '@')
            return parse_record(lines, line, record, error) ? PDX_READ_ONE : PDX_READ_FAILED;
    return read;
}

static bool locate(const pdx_sam_reads *sam, const pdx_lines *lines, pdx_error *error) {
    return sam->bam ? pdx_fail_in(error, "%s: record %" PRIu64, lines->name, lines->number)
                    : pdx_lines_locate(lines, lines->number, error);
}

static pdx_read next_record(const pdx_sam_reads *sam, const pdx_fasta *fasta,
                            pdx_sam_record *record, pdx_error *error) {
    if (!sam->bam)
        return next_line(fasta->lines, record, error);
    fasta->lines->number++;
    const pdx_read read = pdx_bam_next(sam->bam, BYTES_A_LETTER * fasta->longest, record, error);
    if (read == PDX_READ_FAILED)
        locate(sam, fasta->lines, error);
    return read;
}

static bool append_letters(const pdx_sam_record *record, pdx_buffer *sequence, pdx_error *error) {
    const pdx_span stored = record->letters;
    for (size_t i = pdx_count_letters(stored); i < stored.size; i++)
        if (!pdx_is_letter(stored.data[i]) && stored.data[i] != '.')
            return pdx_fail(error, PDX_BAD_INPUT, "read '%s' holds '%s', which is %s",
                            PDX_SHOW(record->name), PDX_SHOW(((pdx_span){stored.data + i, 1})),
                            stored.data[i] == '=' ? "a letter of the reference; give a file in "
                                                    "which the reads have all their letters"
                                                  : "not a letter");
    if (!pdx_buffer_reserve(sequence, stored.size))
        return pdx_buffer_ok(sequence, error);
    const bool is_reversed = record->flags & BAM_FREVERSE;
    char *letters = sequence->data + sequence->size;
    for (size_t i = 0; i < stored.size; i++) {
        const char letter = stored.data[is_reversed ? stored.size - 1 - i : i];
        letters[i] = (char)(letter == '.' ? 'N' : is_reversed ? pdx_complement(letter) : letter);
    }
    sequence->size += stored.size;
    return true;
}

static void note_skipped(const pdx_sam_reads *sam, const pdx_lines *lines) {
    pdx_lines_note(lines, 0,
                   "%" PRIu64
                   " secondary or supplementary record%s skipped, so that each read counts once",
                   sam->skipped, sam->skipped == 1 ? " is" : "s are");
}

static void note_clip(pdx_sam_reads *sam, const pdx_lines *lines, pdx_span name) {
    pdx_lines_note(lines, 0,
                   "'%s', and perhaps further reads, lack their hard-clipped ends; positions count "
                   "in what is left",
                   PDX_SHOW(name));
    sam->noted_clip = true;
}

pdx_read pdx_sam_next(pdx_sam_reads *sam, pdx_fasta *fasta, pdx_buffer *sequence,
                      pdx_error *error) {
    pdx_sam_record record = {0};
    pdx_read read;
    while ((read = next_record(sam, fasta, &record, error)) == PDX_READ_ONE &&
           (record.flags & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY)))
        sam->skipped++;
    if (read == PDX_READ_END && sam->skipped > 0)
        note_skipped(sam, fasta->lines);
    if (read != PDX_READ_ONE)
        return read;
    if (record.is_hard_clipped && !sam->noted_clip)
        note_clip(sam, fasta->lines, record.name);
    const uint64_t ends = record.flags & (BAM_FREAD1 | BAM_FREAD2);
    sam->mate = ends == BAM_FREAD1 ? 1 : ends == BAM_FREAD2 ? 2 : 0;
    fasta->line = fasta->lines->number;
    return (pdx_fasta_set_name(fasta, record.name, error) &&
            append_letters(&record, sequence, error)) ||
                   locate(sam, fasta->lines, error)
               ? PDX_READ_ONE
               : PDX_READ_FAILED;
}
