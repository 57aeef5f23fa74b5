/*
 * A PHYLIP file does not say how it is laid out. So its lines are kept, and each layout is tried on
 * them: it fits if it gives every row just the columns that the first line announces.
 */
#include "index/formats/sequences/phylip.h"

#include <inttypes.h>

#include "index/formats/sequences/open_rows.h"

enum { NAME_COLUMNS = 10 };

typedef struct layout {
    bool is_interleaved;
    bool has_fixed_names; /* of NAME_COLUMNS, which may hold blanks and touch the letters */
    bool repeats_names;   /* in every paragraph */
} layout;

typedef struct title {
    uint64_t rows, columns;
    pdx_phylip_order order;
    bool has_genes; /* the option G of PAML, which adds lines of its own */
} title;

typedef struct reader {
    pdx_alphabet alphabet;
    pdx_lines *lines;
    title title;
    pdx_texts texts; /* the lines after it that are not blank */
    pdx_u64s numbers;
    pdx_open_rows *rows; /* NULL while a layout is only tried */
    size_t reached;      /* the text at which the last try ended */
    pdx_error *error;
} reader;

/* PHYLIP 3.5 and PAML put letters for options after the numbers. */
static bool parse_title(pdx_span line, title *out) {
    *out = (title){0};
    if (!pdx_parse_number(pdx_span_word(&line), &out->rows) ||
        !pdx_parse_number(pdx_span_word(&line), &out->columns))
        return false;
    line = pdx_span_trim(line);
    out->order = pdx_span_is_any(line, "I")   ? PDX_PHYLIP_INTERLEAVED
                 : pdx_span_is_any(line, "S") ? PDX_PHYLIP_SEQUENTIAL
                                              : PDX_PHYLIP_EITHER;
    out->has_genes = pdx_span_is_any(line, "G GC GI GS");
    return out->rows > 0 && out->columns > 0 &&
           (line.size == 0 || out->has_genes || out->order != PDX_PHYLIP_EITHER);
}

bool pdx_is_phylip_title(pdx_span line) {
    return parse_title(line, &(title){0});
}

/* Up to the title of a further alignment, as seqboot writes them. */
static bool keep_lines(reader *in) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next(in->lines, &line, in->error)) == PDX_READ_ONE) {
        if (pdx_is_phylip_title(line)) {
            pdx_lines_unread(in->lines);
            break;
        }
        if (pdx_span_trim(line).size > 0 && !(pdx_texts_add(&in->texts, line, in->error) &&
                                              pdx_push(&in->numbers, in->lines->number, in->error)))
            return false;
    }
    return read != PDX_READ_FAILED;
}

static pdx_span take_name(pdx_span *line, layout how) {
    if (!how.has_fixed_names)
        return pdx_span_word(line);
    size_t size = 0;
    for (size_t column = 0; column < NAME_COLUMNS && size < line->size; column++)
        size += pdx_max(pdx_utf8_size(pdx_span_skip(*line, size)), 1);
    const pdx_span name = {line->data, size};
    *line = pdx_span_skip(*line, size);
    return pdx_span_trim(name);
}

static pdx_excerpt name_at(const reader *in, size_t text, layout how) {
    pdx_span line = pdx_texts_at(&in->texts, text);
    return pdx_excerpt_of(take_name(&line, how));
}

#define misfit(in, ...) pdx_fail((in)->error, PDX_BAD_INPUT, __VA_ARGS__)

static bool count_columns(const reader *in, pdx_span letters, size_t *columns) {
    const size_t plain = pdx_count_letters(letters);
    *columns += plain;
    for (size_t i = plain; i < letters.size; i++) {
        const char c = letters.data[i];
        if (pdx_is_blank(c))
            continue;
        if (!pdx_is_letter_of(in->alphabet, c) && !pdx_is_gap(in->alphabet, c) && c != '?')
            return misfit(
                in, "'%s' is not a letter of %s",
                PDX_SHOW(((pdx_span){letters.data + i,
                                     pdx_max(pdx_utf8_size(pdx_span_skip(letters, i)), 1)})),
                c == '*' ? "DNA; for proteins, use --alphabet protein" : "a sequence");
        ++*columns;
    }
    return true;
}

/* Takes a text as part of the row whose first text is `first`. */
static bool take_text(reader *in, layout how, size_t first, size_t text, size_t *columns) {
    pdx_span line = pdx_texts_at(&in->texts, text);
    pdx_span first_line = pdx_texts_at(&in->texts, first);
    const pdx_span name = take_name(&first_line, how);
    in->reached = text;
    if (name.size == 0 ||
        ((text == first || how.repeats_names) && !pdx_span_equal(take_name(&line, how), name)))
        return misfit(in, "the line does not start with the name of its row");
    if (!count_columns(in, line, columns))
        return false;
    if (!in->rows)
        return true;
    in->lines->number = in->numbers.items[text];
    if (text == first && !pdx_open_row_named(in->rows, name, 0, in->error))
        return false;
    return pdx_open_row_append(in->rows, &in->rows->all.items[in->rows->all.count - 1], line,
                               in->error);
}

static bool check_columns(const reader *in, layout how, size_t first, size_t columns) {
    return columns == in->title.columns ||
           misfit(in, "row '%s' has %zu columns, but the first line announces %" PRIu64 "%s",
                  name_at(in, first, how).text, columns, in->title.columns,
                  columns < in->title.columns ? "; is the file cut short?" : "");
}

static bool take_rows(reader *in, layout how) {
    const size_t texts = in->numbers.count;
    const size_t stride = how.is_interleaved ? in->title.rows : 1;
    size_t text = 0;
    for (size_t row = 0; row < in->title.rows; row++) {
        const size_t first = text = how.is_interleaved ? row : text;
        size_t columns = 0;
        if (first == texts)
            return misfit(in,
                          "there are %zu rows, but the first line announces %" PRIu64
                          "; is the file cut short?",
                          row, in->title.rows);
        for (; text < texts && (how.is_interleaved || columns < in->title.columns);
             text += pdx_min(stride, texts))
            if (!take_text(in, how, first, text, &columns))
                return false;
        if (!check_columns(in, how, first, columns))
            return false;
    }
    in->reached = pdx_min(text, texts - 1);
    return text >= texts ||
           misfit(in, "the line comes after the %" PRIu64 " rows that the first line announces",
                  in->title.rows);
}

static bool is_allowed(const reader *in, layout how) {
    return in->title.order == PDX_PHYLIP_EITHER ||
           how.is_interleaved == (in->title.order == PDX_PHYLIP_INTERLEAVED);
}

/* If none fits, the error is that of the layout which got furthest. */
static bool choose_layout(reader *in, layout *chosen) {
    static const layout layouts[] = {{true, false, false},  {true, true, false},
                                     {true, false, true},   {true, true, true},
                                     {false, false, false}, {false, true, false}};
    const bool can_differ = in->title.rows > 1 && in->numbers.count > in->title.rows;
    pdx_error furthest = {PDX_OK, ""};
    size_t reached = 0;
    bool has_fit = false;
    for (const layout *how = layouts; how < layouts + PDX_COUNT(layouts); how++) {
        if (!is_allowed(in, *how) ||
            (has_fit && (!can_differ || how->is_interleaved == chosen->is_interleaved)))
            continue;
        const bool fits = take_rows(in, *how);
        if (fits && has_fit)
            return pdx_lines_fail_at(in->lines, in->numbers.items[0], in->error,
                                     "the rows may be sequential or interleaved; say which with "
                                     "--format phylip-sequential or phylip-interleaved");
        if (fits) {
            *chosen = *how;
            has_fit = true;
        } else if (furthest.status == PDX_OK || in->reached > reached) {
            furthest = *in->error;
            reached = in->reached;
        }
    }
    return has_fit || pdx_lines_fail_at(in->lines, in->numbers.items[reached], in->error,
                                        "no layout of PHYLIP fits: %s", furthest.message);
}

static bool read_rows(reader *in, pdx_alignment *alignment) {
    const uint64_t number = in->lines->number;
    layout how = {0};
    if (in->numbers.count == 0)
        return pdx_lines_fail(in->lines, in->error, "no rows follow the first line of PHYLIP");
    pdx_open_rows rows = pdx_open_rows_of(alignment, in->lines);
    bool ok = choose_layout(in, &how);
    in->rows = &rows;
    ok = ok && take_rows(in, how);
    in->rows = NULL;
    in->lines->number = number;
    pdx_texts_free(&in->texts);
    if (ok && rows.all.count > 1 && in->alphabet != PDX_TEXT &&
        !pdx_span_has(pdx_buffer_view(&rows.all.items[0].letters), '.') &&
        pdx_open_rows_copy_first(&rows))
        pdx_lines_note(in->lines, in->numbers.items[0],
                       "a '.' is read as the letter of the first row; write '-' for a gap");
    ok = ok && pdx_open_rows_finish(&rows, alignment, in->error);
    pdx_open_rows_free(&rows);
    return ok;
}

pdx_read pdx_phylip_read(pdx_alignment *alignment, pdx_phylip_order order, pdx_lines *lines,
                         pdx_error *error) {
    reader in = {.alphabet = alignment->alphabet, .lines = lines, .error = error};
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(lines, &line, error)) == PDX_READ_ONE &&
           pdx_fasta_is_comment(line))
        continue;
    if (read != PDX_READ_ONE)
        return read;
    bool ok =
        (parse_title(line, &in.title) ||
         pdx_lines_fail(lines, error,
                        "PHYLIP starts with the numbers of rows and columns, not '%s'",
                        PDX_SHOW(line))) &&
        (!in.title.has_genes || pdx_lines_fail(lines, error,
                                               "the option G of PAML is not read; remove it, and "
                                               "the lines that assign the columns to genes")) &&
        keep_lines(&in);
    in.title.order = order == PDX_PHYLIP_EITHER ? in.title.order : order;
    ok = ok && read_rows(&in, alignment);
    pdx_texts_free(&in.texts);
    pdx_free(in.numbers.items);
    return ok ? PDX_READ_ONE : PDX_READ_FAILED;
}
