#include "index/formats/sequences/fasta.h"

#include "index/formats/sequences/alignment.h"
#include "index/formats/sequences/unread_formats.h"

/* Of a byte that is no letter. */
static bool append_mark(pdx_fasta *fasta, pdx_span mark, pdx_buffer *sequence, pdx_error *error) {
    char c = mark.data[0];
    bool is_unknown = c == '?' || (c == '.' && fasta->is_fastq);
    bool is_gap = !is_unknown && pdx_is_gap(fasta->alphabet, c);
    if (is_gap && fasta->gap_line == 0)
        fasta->gap_line = fasta->lines->number;
    if (fasta->allow_marks && (is_gap || is_unknown || c == '*'))
        pdx_buffer_put(sequence, (char)(c == '~' ? '-' : c));
    else if (is_unknown)
        pdx_buffer_put(sequence, fasta->alphabet == PDX_DNA ? 'N' : 'X');
    else if (is_gap && fasta->allow_gaps)
        pdx_buffer_append(sequence, &c, !fasta->drop_gaps);
    else if (!pdx_is_blank(c))
        return pdx_lines_fail(fasta->lines, error, "'%s' is %s", PDX_SHOW(mark),
                              is_gap ? "an alignment gap; remove the gaps"
                              : c == '*'
                                  ? "not a letter of DNA; for proteins, use --alphabet protein"
                              : c == '>' ? "not a letter of a sequence; a header must start a line"
                                         : "not a letter of a sequence");
    return true;
}

pdx_span pdx_fasta_without_count(pdx_span line) {
    size_t size = line.size;
    while (size > 0 && pdx_is_digit(line.data[size - 1]))
        size--;
    return size > 0 && pdx_is_blank(line.data[size - 1]) ? (pdx_span){line.data, size} : line;
}

/* GenBank starts a line with the position of its first letter. */
static pdx_span without_position(pdx_span line) {
    pdx_span rest = line;
    return pdx_parse_number(pdx_span_word(&rest), &(uint64_t){0}) && rest.size > 0 ? rest : line;
}

bool pdx_fasta_append(pdx_fasta *fasta, pdx_span line, pdx_buffer *sequence, pdx_error *error) {
    size_t letters = pdx_count_letters_of(fasta->alphabet, line);
    if (letters < line.size && fasta->alphabet != PDX_TEXT)
        line = pdx_fasta_without_count(without_position(line));
    pdx_buffer_append(sequence, line.data, letters);
    for (size_t i = letters; i < line.size; i++) {
        if (pdx_is_letter_of(fasta->alphabet, line.data[i]))
            pdx_buffer_put(sequence, line.data[i]);
        else if (!append_mark(fasta, (pdx_span){line.data + i, 1}, sequence, error))
            return false;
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

static bool check_length(const pdx_fasta *fasta, size_t letters, pdx_error *error) {
    if (letters <= fasta->longest || fasta->longest == 0)
        return true;
    pdx_error_set(error, PDX_TOO_LARGE, "'%s' has more than %zu letters",
                  PDX_SHOW(pdx_buffer_view(&fasta->name)), (size_t)fasta->longest);
    return pdx_lines_locate(fasta->lines, fasta->line, error);
}

static bool read_text_body(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error) {
    size_t start = sequence->size;
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next(fasta->lines, &line, error)) == PDX_READ_ONE) {
        if (pdx_span_starts_with(line, ">")) {
            pdx_lines_unread(fasta->lines);
            break;
        }
        if (!pdx_fasta_append(fasta, line, sequence, error) ||
            !check_length(fasta, sequence->size - start, error))
            return false;
    }
    return read != PDX_READ_FAILED;
}

static bool read_body(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error) {
    bool fastq = fasta->is_fastq;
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
        bool is_text = fasta->alphabet == PDX_TEXT && line.data[0] == '#';
        if ((is_text || !pdx_fasta_is_comment(line)) &&
            !(pdx_fasta_append(fasta, line, sequence, error) &&
              check_length(fasta, sequence->size - start, error)))
            return false;
    }
    if (read == PDX_READ_FAILED)
        return false;
    return !fastq || pdx_lines_fail_at(fasta->lines, fasta->line, error,
                                       "read '%s' has no '+' line and no qualities",
                                       PDX_SHOW(pdx_buffer_view(&fasta->name)));
}

static void keep_name(pdx_fasta *fasta, pdx_span header) {
    pdx_buffer *name = &fasta->name;
    size_t plain = 0;
    while (plain < header.size && header.data[plain] > ' ' && header.data[plain] <= '~')
        plain++;
    if (plain == header.size || pdx_is_blank(header.data[plain])) {
        pdx_buffer_append(name, header.data, plain);
        return;
    }
    pdx_span word = pdx_span_word(&header);
    if (!fasta->escape_names) {
        pdx_buffer_span(name, word);
    } else if (pdx_buffer_reserve(name, 4 * word.size + 16)) {
        pdx_escape(word, name->data, name->capacity);
        name->size = strlen(name->data);
    }
}

bool pdx_fasta_set_name(pdx_fasta *fasta, pdx_span header, pdx_error *error) {
    fasta->name.size = 0;
    keep_name(fasta, header);
    return pdx_buffer_ok(&fasta->name, error);
}

static bool read_record(pdx_fasta *fasta, pdx_span header, pdx_buffer *sequence, pdx_error *error) {
    char mark = header.data[0];
    if (fasta->line == 0 && mark != '>' && !pdx_refuse_unread_format(fasta->lines, header, error))
        return false;
    if (mark != '>' && mark != '@')
        return pdx_lines_fail(fasta->lines, error,
                              "expected a FASTA ('>') or FASTQ ('@') header, found '%s'",
                              PDX_SHOW(header));
    header = pdx_span_trim(pdx_span_skip(header, 1));
    fasta->line = fasta->lines->number;
    fasta->is_fastq = mark == '@';
    fasta->has_qualities |= fasta->is_fastq;
    fasta->header.size = 0;
    if (fasta->keep_header)
        pdx_buffer_span(&fasta->header, header);
    if (!pdx_fasta_set_name(fasta, header, error) || !pdx_buffer_ok(&fasta->header, error))
        return false;
    if (fasta->name.size == 0)
        return pdx_lines_fail(fasta->lines, error, "the header has no name after '%c'", mark);
    fasta->lines->keeps_bytes = fasta->alphabet == PDX_TEXT;
    bool ok = mark == '>' && fasta->alphabet == PDX_TEXT ? read_text_body(fasta, sequence, error)
                                                         : read_body(fasta, sequence, error);
    fasta->lines->keeps_bytes = false;
    return ok;
}

pdx_read pdx_fasta_next(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(fasta->lines, &line, error)) == PDX_READ_ONE)
        if (!pdx_fasta_is_comment(line))
            return read_record(fasta, line, sequence, error) ? PDX_READ_ONE : PDX_READ_FAILED;
    return read;
}

static bool is_sequence(pdx_span line) {
    for (size_t i = 0; i < line.size; i++)
        if (!pdx_is_letter(line.data[i]) && !pdx_is_one_of(line.data[i], "-.~*?"))
            return false;
    return true;
}

/*
 * After its '@' line: lines of letters and then a '+', or else a '+' and then the next record. A
 * patch or a chat has such lines too, but its '+' is neither alone nor before the name again.
 */
static bool goes_on_as_fastq(pdx_lines *lines, pdx_span header, pdx_error *error) {
    char name[64];
    header = pdx_span_skip(header, 1);
    pdx_span word = pdx_span_word(&header);
    size_t size = pdx_min(word.size, sizeof name);
    memcpy(name, word.data, size);
    pdx_span line;
    pdx_read read;
    size_t count = 0;
    bool is_usual = false;
    while ((read = pdx_lines_next_filled(lines, &line, error)) == PDX_READ_ONE && is_sequence(line))
        is_usual = count++ == 0 && pdx_count_letters(line) == line.size;
    return read == PDX_READ_ONE && line.data[0] == '+' &&
           (is_usual || line.size == 1 ||
            (line.size > size && memcmp(line.data + 1, name, size) == 0)) &&
           (count > 0 ||
            (pdx_lines_next_filled(lines, &line, error) == PDX_READ_ONE && line.data[0] == '@'));
}

/* After its '>' line: nothing but lines of letters, up to the next record. */
static bool goes_on_as_fasta(pdx_lines *lines, pdx_error *error) {
    pdx_span line;
    pdx_read read;
    size_t count = 0;
    while ((read = pdx_lines_next_filled(lines, &line, error)) == PDX_READ_ONE && is_sequence(line))
        count++;
    return count > 0 && read != PDX_READ_FAILED &&
           (read == PDX_READ_END || line.data[0] == '>' || pdx_fasta_is_comment(line));
}

bool pdx_fasta_recognise(pdx_lines *lines, pdx_error *error) {
    pdx_span line;
    bool may_be_markdown = false;
    do {
        if (pdx_lines_next_filled(lines, &line, error) != PDX_READ_ONE ||
            pdx_span_starts_with(line, "#!/"))
            return false;
        may_be_markdown |= line.data[0] == '#';
    } while (pdx_fasta_is_comment(line));
    if (line.data[0] == '>')
        return !may_be_markdown ||
               (line.size > 1 && !pdx_is_blank(line.data[1]) && goes_on_as_fasta(lines, error));
    return line.data[0] == '@' && goes_on_as_fastq(lines, line, error);
}

void pdx_fasta_note_empty(const pdx_lines *lines, uint64_t line, pdx_span name) {
    pdx_lines_note(lines, line, "'%s' has no letters and is left out", PDX_SHOW(name));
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
