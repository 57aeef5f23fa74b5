/* It follows Maddison, Swofford and Maddison, "NEXUS: an extensible file format", 1997. */
#include "index/formats/sequences/nexus_matrix.h"

#include <inttypes.h>

#include "index/formats/sequences/nexus_words.h"
#include "index/formats/sequences/open_rows.h"

/* What a block's commands say of its matrix. Zeros stand for what they do not. */
typedef struct matrix_format {
    uint64_t rows, columns;
    bool is_interleaved;
    char gap, missing, match;
} matrix_format;

typedef struct reader {
    pdx_nexus_words words;
    bool in_characters; /* the block */
    matrix_format format;
    bool has_matrix;
    pdx_open_rows rows;
    pdx_names keys; /* of the rows: their names with '_' for a blank, which NEXUS takes as equal */
    char closer;    /* of the set of letters that is open, or 0 */
    pdx_buffer letters;
    pdx_error *error;
} reader;

#define fail(in, ...) pdx_lines_fail((in)->words.lines, (in)->error, __VA_ARGS__)

bool pdx_is_nexus_title(pdx_span line) {
    pdx_span word = pdx_span_word(&line);
    return pdx_span_is_any(pdx_span_cut(&word, '['), "#NEXUS");
}

static bool next(reader *in) {
    return pdx_nexus_next(&in->words, in->error);
}

typedef enum setting {
    NTAX,
    NCHAR,
    GAP,
    MISSING,
    MATCHCHAR,
    DATATYPE,
    INTERLEAVE,
    LABELS,
    UNREAD,
    OTHER
} setting;

static setting setting_of(const pdx_nexus_words *words) {
    static const char *const names[] = {[NTAX] = "ntax",
                                        [NCHAR] = "nchar",
                                        [GAP] = "gap",
                                        [MISSING] = "missing",
                                        [MATCHCHAR] = "matchchar",
                                        [DATATYPE] = "datatype",
                                        [INTERLEAVE] = "interleave interleaved",
                                        [LABELS] = "labels",
                                        [UNREAD] = "transpose nolabels tokens"};
    setting which = NTAX;
    while (which < OTHER && !pdx_nexus_is(words, names[which]))
        which++;
    return which;
}

/* `value` is empty for a setting that has none. */
static bool apply(reader *in, setting which, pdx_span value) {
    matrix_format *format = &in->format;
    const bool is_on = !pdx_span_is_any(value, "no");
    switch (which) {
    case NTAX:
    case NCHAR:
        return pdx_parse_number(value, which == NTAX ? &format->rows : &format->columns) ||
               fail(in, "NTAX and NCHAR must be numbers, not '%s'", PDX_SHOW(value));
    case GAP:
    case MISSING:
    case MATCHCHAR:
        if (value.size != 1)
            return fail(in, "GAP, MISSING and MATCHCHAR must be one character, not '%s'",
                        PDX_SHOW(value));
        *(which == GAP       ? &format->gap
          : which == MISSING ? &format->missing
                             : &format->match) = pdx_upper(value.data[0]);
        return true;
    case DATATYPE:
        return pdx_span_mentions(value, "dna rna nucleotide protein mixed") ||
               fail(in, "this NEXUS matrix has the datatype '%s', and holds no sequences",
                    PDX_SHOW(value));
    case INTERLEAVE:
        format->is_interleaved = is_on;
        return true;
    case LABELS:
    case UNREAD:
        return is_on == (which == LABELS) ||
               fail(in, "a NEXUS matrix with TRANSPOSE, NOLABELS or TOKENS is not read; save it "
                        "without them, or as FASTA");
    default:
        return true;
    }
}

/* Of DIMENSIONS and FORMAT: NAME or NAME=VALUE, up to the ';'. */
static bool read_settings(reader *in) {
    bool ok = next(in);
    while (ok && !pdx_nexus_ends_command(&in->words)) {
        const setting which = setting_of(&in->words);
        ok = next(in);
        if (ok && pdx_nexus_is(&in->words, "="))
            ok = next(in) && apply(in, which, in->words.word) &&
                 (pdx_nexus_ends_command(&in->words) || next(in));
        else
            ok = ok && apply(in, which, pdx_span_of(""));
    }
    return ok;
}

/* The format's own symbols become those of aligned FASTA, and a set like {AG} an unknown letter. */
static void put_symbol(reader *in, char c) {
    const matrix_format *format = &in->format;
    const char upper = pdx_upper(c);
    if (in->closer) {
        in->closer = (char)(c == in->closer ? 0 : in->closer);
        return;
    }
    in->closer = (char)(c == '{' ? '}' : c == '(' ? ')' : 0);
    if (upper == format->gap)
        pdx_buffer_put(&in->letters, '-');
    else if (upper == format->missing || in->closer)
        pdx_buffer_put(&in->letters, '?');
    else if (upper == format->match)
        pdx_buffer_put(&in->letters, '.');
    else
        pdx_buffer_put(&in->letters, (char)(c == '.' && format->match ? '-' : c));
}

static bool append_word(reader *in, pdx_open_row *row) {
    in->letters.size = 0;
    for (size_t i = 0; i < in->words.word.size; i++)
        put_symbol(in, in->words.word.data[i]);
    return pdx_buffer_ok(&in->letters, in->error) &&
           pdx_open_row_append(&in->rows, row, pdx_buffer_view(&in->letters), in->error);
}

/* A row that is not interleaved may run over several lines, until it has all its columns. */
static bool starts_row(const reader *in, const pdx_open_row *row) {
    if (!row || in->closer)
        return !row;
    return in->format.is_interleaved || in->format.columns == 0
               ? in->words.starts_line
               : row->letters.size >= in->format.columns;
}

static bool check_sizes(const reader *in) {
    const matrix_format *format = &in->format;
    for (size_t i = 0; format->columns > 0 && i < in->rows.all.count; i++) {
        const pdx_open_row *row = &in->rows.all.items[i];
        if (row->letters.size != format->columns)
            return pdx_lines_fail_at(
                in->words.lines, row->first_line, in->error,
                "row '%s' has %zu columns, but NCHAR is %" PRIu64 "%s",
                PDX_SHOW(pdx_names_at(&in->rows.names, i)), row->letters.size, format->columns,
                format->is_interleaved ? "" : "; an interleaved matrix needs INTERLEAVE");
    }
    return format->rows == 0 || format->rows == in->rows.all.count ||
           fail(in, "the matrix has %zu rows, but NTAX is %" PRIu64, in->rows.all.count,
                format->rows);
}

/* Or NULL. A row keeps the spelling that it had first. */
static pdx_open_row *row_of_word(reader *in) {
    pdx_span name = in->words.word;
    uint32_t id;
    in->letters.size = 0;
    for (size_t i = 0; i < name.size; i++)
        pdx_buffer_put(&in->letters, (char)(name.data[i] == ' ' ? '_' : name.data[i]));
    if (!pdx_buffer_ok(&in->letters, in->error) ||
        !pdx_names_add(&in->keys, pdx_buffer_view(&in->letters), &id, in->error))
        return NULL;
    if (id < in->rows.all.count && in->format.is_interleaved)
        return &in->rows.all.items[id];
    return pdx_open_row_named(&in->rows, name, 0, in->error);
}

static bool read_matrix(reader *in) {
    pdx_open_row *row = NULL;
    if (in->has_matrix)
        return fail(in, "this NEXUS file has more than one matrix; give each a file, or join them");
    in->has_matrix = true;
    while (next(in)) {
        if (in->words.has_ended)
            return fail(in, "no ';' ends the matrix; is the file cut short?");
        if (pdx_nexus_ends_command(&in->words))
            return check_sizes(in);
        const bool is_name = starts_row(in, row);
        row = is_name ? row_of_word(in) : row;
        if (!row || (!is_name && !append_word(in, row)))
            return false;
    }
    return false;
}

static bool begin_block(reader *in) {
    if (!next(in))
        return false;
    in->in_characters = pdx_nexus_is(&in->words, "data characters");
    if (in->in_characters && !in->has_matrix)
        in->format = (matrix_format){0};
    return true;
}

/* From its first word to its ';'. */
static bool read_command(reader *in) {
    bool ok = true;
    if (pdx_nexus_is(&in->words, "#NEXUS"))
        return true;
    if (pdx_nexus_is(&in->words, "begin"))
        ok = begin_block(in);
    else if (pdx_nexus_is(&in->words, "end endblock"))
        in->in_characters = false;
    else if (in->in_characters && pdx_nexus_is(&in->words, "dimensions format"))
        ok = read_settings(in);
    else if (in->in_characters && pdx_nexus_is(&in->words, "matrix"))
        ok = read_matrix(in);
    while (ok && !pdx_nexus_ends_command(&in->words))
        ok = next(in);
    return ok;
}

bool pdx_nexus_matrix_read(pdx_alignment *alignment, pdx_lines *lines, pdx_error *error) {
    reader in = {.words.lines = lines, .rows = pdx_open_rows_of(alignment, lines), .error = error};
    bool ok = true;
    while (ok && !in.words.has_ended)
        ok = next(&in) && read_command(&in);
    if (ok && !in.has_matrix)
        ok = pdx_lines_fail_at(lines, 1, error,
                               "this NEXUS file has no matrix of a DATA or CHARACTERS block; "
                               "'pathdex build paths' reads its trees");
    if (ok && in.format.match)
        pdx_open_rows_copy_first(&in.rows);
    ok = ok && pdx_open_rows_finish(&in.rows, alignment, error);
    pdx_open_rows_free(&in.rows);
    pdx_names_free(&in.keys);
    pdx_buffer_free(&in.letters);
    pdx_buffer_free(&in.words.unquoted);
    return ok;
}
