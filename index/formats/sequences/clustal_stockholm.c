#include "index/formats/sequences/clustal_stockholm.h"

#include "index/formats/sequences/open_rows.h"

typedef struct reader {
    pdx_open_rows rows;
    bool stockholm;
    uint64_t paragraph; /* the line before the present one's first */
    pdx_error *error;
} reader;

#define fail(in, ...) pdx_lines_fail((in)->rows.fasta.lines, (in)->error, __VA_ARGS__)

bool pdx_is_clustal_title(pdx_span line) {
    pdx_span rest = line;
    pdx_span program = pdx_span_word(&rest);
    return pdx_span_is_any(program, "CLUSTAL CLUSTALW CLUSTALX CLUSTALO") ||
           (pdx_span_is_any(program, "MUSCLE PROBCONS MSAPROBS Kalign Biopython") &&
            pdx_span_find(rest, "alignment"));
}

bool pdx_is_stockholm_title(pdx_span line) {
    return pdx_span_starts_with(line, "#") &&
           pdx_span_starts_with(pdx_span_trim(pdx_span_skip(line, 1)), "STOCKHOLM");
}

/* Clustal marks conserved columns under each paragraph. */
static bool is_only_marks(pdx_span line) {
    for (size_t i = 0; i < line.size; i++)
        if (!pdx_is_one_of(line.data[i], "*:. \t"))
            return false;
    return true;
}

static bool read_row(reader *in, pdx_span line) {
    pdx_span name = pdx_span_word(&line);
    pdx_span letters =
        pdx_span_trim(in->stockholm ? line : pdx_fasta_without_count(pdx_span_trim(line)));
    if (letters.size == 0)
        return fail(in, "expected a name, then blanks, then letters, found '%s'", PDX_SHOW(name));
    pdx_open_row *row = pdx_open_row_named(&in->rows, name, in->paragraph, in->error);
    return row && pdx_open_row_append(&in->rows, row, letters, in->error);
}

/* Clustal defines no comments, so there a # and two words are a row. */
static bool is_comment(const reader *in, pdx_span line) {
    if (line.data[0] != '#' || in->stockholm)
        return line.data[0] == '#';
    line = pdx_fasta_without_count(line);
    return pdx_span_word(&line).size == 1 || pdx_span_word(&line).size == 0 ||
           pdx_span_word(&line).size > 0;
}

static bool read_paragraphs(reader *in) {
    pdx_lines *lines = in->rows.fasta.lines;
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next(lines, &line, in->error)) == PDX_READ_ONE) {
        line = pdx_span_trim(line);
        if (line.size == 0 || (!in->stockholm && is_only_marks(line))) {
            in->paragraph = lines->number;
        } else if (in->stockholm ? pdx_is_stockholm_title(line) : pdx_is_clustal_title(line)) {
            if (in->rows.all.count > 0) {
                pdx_lines_unread(lines);
                break;
            }
        } else if (pdx_span_is(line, "//")) {
            if (in->rows.all.count > 0)
                return true;
        } else if (!is_comment(in, line) && !read_row(in, line)) {
            return false;
        }
    }
    return read != PDX_READ_FAILED &&
           (!in->stockholm || in->rows.all.count == 0 ||
            pdx_lines_fail_at(lines, in->rows.all.items[in->rows.all.count - 1].last_line,
                              in->error,
                              "no line '//' ends the alignment; is the file cut short?"));
}

bool pdx_clustal_stockholm_read(pdx_alignment *alignment, bool stockholm, pdx_lines *lines,
                                pdx_error *error) {
    reader in = {
        .rows = pdx_open_rows_of(alignment, lines), .stockholm = stockholm, .error = error};
    bool ok = read_paragraphs(&in) && pdx_open_rows_finish(&in.rows, alignment, error);
    pdx_open_rows_free(&in.rows);
    return ok;
}
