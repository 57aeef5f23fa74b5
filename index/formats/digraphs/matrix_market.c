/* Matrix Market, in which the entry of row i and column j is an arc from i to j. */
#include <inttypes.h>

#include "index/formats/digraphs/numbered_lines.h"
#include "index/formats/tables/other_graphs.h"

typedef struct matrix {
    numbered_parser lines;
    bool is_dense, is_symmetric, lacks_diagonal;
    size_t values; /* of an entry */
    bool noted_zero;
} matrix;

static bool take_word(matrix *self, pdx_span *banner, const char *choices, const char *what,
                      pdx_span *word) {
    *word = pdx_span_word(banner);
    return pdx_span_is_any(*word, choices) ||
           graph_fail(self->lines.reader, word->data, "expected %s, found %s", what,
                      pdx_found_at(word->data).text);
}

static bool take_banner(matrix *self) {
    const char *text = self->lines.rest.data;
    const char *at = pdx_matrix_market_banner(text);
    if (!at)
        return graph_fail(self->lines.reader, text,
                          "expected a line like '%%%%MatrixMarket matrix coordinate real general'");
    pdx_span banner = pdx_span_between(at + strspn(at, "% "), strchrnul(at, '\n'));
    pdx_span layout;
    pdx_span field;
    pdx_span symmetry;
    pdx_span_word(&banner);
    if (!take_word(self, &banner, "matrix", "the word matrix", &layout) ||
        !take_word(self, &banner, "coordinate array", "coordinate or array", &layout) ||
        !take_word(self, &banner, "real double integer unsigned-integer complex pattern",
                   "real, integer, complex or pattern", &field) ||
        !take_word(self, &banner, "general symmetric skew-symmetric hermitian",
                   "general, symmetric, skew-symmetric or hermitian", &symmetry))
        return false;
    self->is_dense = pdx_span_is_any(layout, "array");
    self->values = pdx_span_is_any(field, "complex")
                       ? 2
                       : self->is_dense || !pdx_span_is_any(field, "pattern");
    self->is_symmetric = !pdx_span_is_any(symmetry, "general");
    self->lacks_diagonal = pdx_span_is_any(symmetry, "skew-symmetric");
    return true;
}

static bool take_size(matrix *self) {
    numbered_parser *lines = &self->lines;
    uint64_t columns;
    if (!numbered_next_filled_line(lines, "%#"))
        return graph_fail(lines->reader, lines->rest.data,
                          "the file ends before the matrix's size");
    if (!numbered_take(lines, "the number of rows", &lines->count) ||
        !numbered_take(lines, "the number of columns", &columns) ||
        (!self->is_dense && !numbered_take(lines, "the number of entries", &lines->announced)))
        return false;
    if (columns != lines->count)
        return graph_fail(lines->reader, lines->place,
                          "the matrix has %" PRIu64 " rows and %" PRIu64
                          " columns, and that of a graph is square",
                          lines->count, columns);
    if (self->is_dense)
        lines->announced = !self->is_symmetric    ? columns * columns
                           : self->lacks_diagonal ? columns * (columns - 1) / 2
                                                  : columns * (columns + 1) / 2;
    return numbered_add_vertices(lines);
}

/* Only whether it is 0 counts, so it is not converted. */
static bool take_value(matrix *self, bool *is_zero) {
    *is_zero = self->values > 0;
    for (size_t i = 0; i < self->values; i++) {
        pdx_span word = pdx_span_word(&self->lines.line);
        size_t size = strspn(word.data, "0123456789+-.eEdD");
        if (word.size == 0 || (size < word.size && !pdx_span_mentions(word, "inf nan")))
            return graph_fail(self->lines.reader, word.data, "expected a value, found %s",
                              pdx_found_at(word.data).text);
        size = strspn(word.data, "+-0.");
        *is_zero &= size == word.size || pdx_is_one_of(word.data[size], "eEdD");
    }
    return true;
}

/* A dense matrix lists its entries column by column, and `at` is the place of the next. */
static bool take_entry(matrix *self, uint64_t *at) {
    numbered_parser *lines = &self->lines;
    bool is_zero;
    if ((!self->is_dense &&
         !(numbered_take_vertex(lines, &at[0]) && numbered_take_vertex(lines, &at[1]))) ||
        !take_value(self, &is_zero))
        return false;
    if (is_zero && !self->is_dense && !self->noted_zero && at[0] != at[1]) {
        self->noted_zero = true;
        pdx_document_note(lines->reader->document, lines->place,
                          "an entry that is listed is an arc even if it is 0; remove it if not");
    }
    bool ok = (is_zero && self->is_dense) ||
              (numbered_add_arc(lines, at[0], at[1]) &&
               (!self->is_symmetric || at[0] == at[1] || numbered_add_arc(lines, at[1], at[0])));
    if (self->is_dense && ++at[0] > lines->count) {
        at[1]++;
        at[0] = self->is_symmetric ? at[1] + self->lacks_diagonal : 1;
    }
    return ok;
}

static bool take_entries(matrix *self) {
    numbered_parser *lines = &self->lines;
    const char *header = lines->place;
    uint64_t at[] = {self->lacks_diagonal ? 2 : 1, 1};
    while (numbered_next_filled_line(lines, "%#"))
        if (lines->found++ < lines->announced && !take_entry(self, at))
            return false;
    return lines->found == lines->announced ||
           graph_fail(lines->reader, header,
                      "this announces %" PRIu64 " entries, and the file has %" PRIu64,
                      lines->announced, lines->found);
}

bool read_matrix_market(digraph_reader *reader) {
    matrix self = {.lines = numbered_parser_for(reader)};
    bool ok = take_banner(&self) && take_size(&self) && take_entries(&self);
    pdx_free(self.lines.ids);
    return ok;
}
