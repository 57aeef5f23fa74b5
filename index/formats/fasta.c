#include "index/formats/fasta.h"

#include "index/formats/alignment.h"

bool pdx_fasta_append(pdx_fasta *fasta, pdx_span line, pdx_buffer *sequence, pdx_error *error) {
    size_t letters = pdx_count_letters_of(fasta->alphabet, line);
    pdx_buffer_append(sequence, line.data, letters);
    for (size_t i = letters; i < line.size; i++) {
        char c = line.data[i];
        bool gap = pdx_is_gap(fasta->alphabet, c);
        if (pdx_is_letter_of(fasta->alphabet, c) ||
            (fasta->allow_marks && pdx_is_one_of(c, "-.*?"))) {
            pdx_buffer_put(sequence, c);
        } else if (fasta->allow_gaps && gap) {
            pdx_buffer_put(sequence, c);
            fasta->gap_line = fasta->gap_line > 0 ? fasta->gap_line : fasta->lines->number;
        } else if (fasta->allow_gaps && c == '?') {
            pdx_buffer_put(sequence, fasta->alphabet == PDX_DNA ? 'N' : 'X');
        } else if (!pdx_is_blank(c)) {
            return pdx_lines_fail(
                fasta->lines, error, "'%s' is %s", PDX_SHOW(((pdx_span){line.data + i, 1})),
                gap        ? "an alignment gap; remove the gaps"
                : c == '*' ? "not a letter of DNA; for proteins, use --alphabet protein"
                           : "not a letter of a sequence");
        }
    }
    return pdx_buffer_ok(sequence, error);
}

/* Qualities are counted, not recognised, because they may start with '@' or '>'. */
static bool skip_qualities(const pdx_fasta *fasta, size_t letters, pdx_error *error) {
    uint64_t first = fasta->lines->number + 1;
    size_t qualities = 0;
    pdx_read read = PDX_READ_ONE;
    for (pdx_span line; qualities < letters &&
                        (read = pdx_lines_next_filled(fasta->lines, &line, error)) == PDX_READ_ONE;)
        qualities += line.size;
    if (read == PDX_READ_FAILED)
        return false;
    return qualities == letters ||
           pdx_lines_fail_at(fasta->lines, first, error,
                             "read '%s' has %zu letters but not as many qualities",
                             PDX_SHOW(pdx_buffer_view(&fasta->name)), letters);
}

static bool read_text_body(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next(fasta->lines, &line, error)) == PDX_READ_ONE) {
        if (pdx_span_starts_with(line, ">")) {
            pdx_lines_unread(fasta->lines);
            break;
        }
        if (!pdx_fasta_append(fasta, line, sequence, error))
            return false;
    }
    return read != PDX_READ_FAILED;
}

static bool read_body(pdx_fasta *fasta, bool fastq, pdx_buffer *sequence, pdx_error *error) {
    size_t start = sequence->size;
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(fasta->lines, &line, error)) == PDX_READ_ONE) {
        if (fastq && line.data[0] == '+')
            return skip_qualities(fasta, sequence->size - start, error);
        if (line.data[0] == '>' || line.data[0] == '@') {
            pdx_lines_unread(fasta->lines);
            break;
        }
        if (line.data[0] != ';' && line.data[0] != '#' &&
            !pdx_fasta_append(fasta, line, sequence, error))
            return false;
    }
    if (read == PDX_READ_FAILED)
        return false;
    return !fastq || pdx_lines_fail_at(fasta->lines, fasta->line, error,
                                       "read '%s' has no '+' line and no qualities",
                                       PDX_SHOW(pdx_buffer_view(&fasta->name)));
}

static bool read_record(pdx_fasta *fasta, pdx_span header, pdx_buffer *sequence, pdx_error *error) {
    char mark = header.data[0];
    if (mark != '>' && mark != '@')
        return pdx_lines_fail(fasta->lines, error,
                              "expected a FASTA ('>') or FASTQ ('@') header, found '%s'",
                              PDX_SHOW(header));
    header = pdx_span_skip(header, 1);
    fasta->line = fasta->lines->number;
    fasta->has_qualities |= mark == '@';
    fasta->name.size = fasta->header.size = 0;
    pdx_buffer_span(&fasta->header, pdx_span_trim(header));
    pdx_buffer_span(&fasta->name, pdx_span_word(&header));
    if (!pdx_buffer_ok(&fasta->name, error) || !pdx_buffer_ok(&fasta->header, error))
        return false;
    if (fasta->name.size == 0)
        return pdx_lines_fail(fasta->lines, error, "the header has no name after '%c'", mark);
    fasta->lines->keeps_bytes = fasta->alphabet == PDX_TEXT;
    bool ok = mark == '>' && fasta->alphabet == PDX_TEXT
                  ? read_text_body(fasta, sequence, error)
                  : read_body(fasta, mark == '@', sequence, error);
    fasta->lines->keeps_bytes = false;
    return ok;
}

pdx_read pdx_fasta_next(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(fasta->lines, &line, error)) == PDX_READ_ONE)
        if (line.data[0] != ';' && line.data[0] != '#')
            return read_record(fasta, line, sequence, error) ? PDX_READ_ONE : PDX_READ_FAILED;
    return read;
}

void pdx_fasta_note_empty(const pdx_lines *lines, uint64_t line, pdx_span name) {
    pdx_error note;
    pdx_lines_set_error(lines, line, &note, "'%s' has no letters and is left out", PDX_SHOW(name));
    pdx_note(lines->monitor, note.message);
}

pdx_read pdx_fasta_next_filled(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error) {
    size_t before = sequence->size;
    pdx_read read;
    while ((read = pdx_fasta_next(fasta, sequence, error)) == PDX_READ_ONE &&
           sequence->size == before)
        pdx_fasta_note_empty(fasta->lines, fasta->line, pdx_buffer_view(&fasta->name));
    return read;
}

void pdx_fasta_free(pdx_fasta *fasta) {
    pdx_buffer_free(&fasta->name);
    pdx_buffer_free(&fasta->header);
}
