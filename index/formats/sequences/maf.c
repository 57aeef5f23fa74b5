#include "index/formats/sequences/maf.h"

#include <inttypes.h>

#include "index/formats/sequences/open_rows.h"

typedef struct reader {
    pdx_open_rows rows;
    pdx_buffer name;
    size_t blocks;
    pdx_error *error;
} reader;

#define fail(in, ...) pdx_lines_fail((in)->rows.fasta.lines, (in)->error, __VA_ARGS__)

bool pdx_is_maf_title(pdx_span line) {
    const pdx_span first = pdx_span_word(&line);
    return pdx_span_is(first, "##maf") ||
           (pdx_span_is(first, "track") && pdx_span_find(line, "name=")) ||
           (pdx_span_is(first, "a") && (line.size == 0 || pdx_span_has(line, '=')));
}

/* A further piece of the same sequence is SOURCE:START-END, as in a GFA. */
static pdx_open_row *add_row(reader *in, pdx_span source, uint64_t start, uint64_t size) {
    uint32_t id;
    in->name.size = 0;
    pdx_buffer_span(&in->name, source);
    if (pdx_names_find(&in->rows.names, source, &id)) {
        pdx_buffer_put(&in->name, ':');
        pdx_buffer_number(&in->name, start);
        pdx_buffer_put(&in->name, '-');
        pdx_buffer_number(&in->name, start + size);
    }
    return pdx_buffer_ok(&in->name, in->error)
               ? pdx_open_row_named(&in->rows, pdx_buffer_view(&in->name), 0, in->error)
               : NULL;
}

static bool read_row(reader *in, pdx_span line) {
    enum { SOURCE, START, SIZE, STRAND, SOURCE_SIZE, TEXT, FIELDS };
    pdx_span fields[FIELDS];
    uint64_t start;
    uint64_t size;
    for (size_t i = 0; i < FIELDS; i++)
        fields[i] = pdx_span_word(&line);
    if (!pdx_parse_number(fields[START], &start) || !pdx_parse_number(fields[SIZE], &size) ||
        !pdx_span_is_any(fields[STRAND], "+ -") || fields[TEXT].size == 0 || line.size > 0)
        return fail(in, "an s line of MAF needs a source, a start, a size, a strand, the source's "
                        "size and the letters");
    size_t letters = 0;
    for (size_t i = 0; i < fields[TEXT].size; i++)
        letters += !pdx_is_gap(in->rows.fasta.alphabet, fields[TEXT].data[i]);
    if (letters != size)
        return fail(in,
                    "row '%s' has %zu letters, but its size is %" PRIu64 "; is the file cut short?",
                    PDX_SHOW(fields[SOURCE]), letters, size);
    pdx_open_row *row = add_row(in, fields[SOURCE], start, size);
    return row && pdx_open_row_append(&in->rows, row, fields[TEXT], in->error);
}

/* The other lines tell of qualities, and of what lies around the block. */
static bool read_line(reader *in, pdx_span line) {
    const pdx_span type = pdx_span_word(&line);
    if (pdx_span_is(type, "s"))
        return read_row(in, line);
    if (pdx_span_is(type, "a"))
        return ++in->blocks == 1 ||
               fail(in,
                    "this MAF has more than one block, and no match would cross from one to the "
                    "next; 'msa_view FILE --in-format MAF' of PHAST joins them as FASTA");
    return type.data[0] == '#' || pdx_span_is_any(type, "i e q p track") ||
           fail(in, "a line of MAF starts with a, s, i, e or q, not '%s'", PDX_SHOW(type));
}

bool pdx_maf_read(pdx_alignment *alignment, pdx_lines *lines, pdx_error *error) {
    reader in = {.rows = pdx_open_rows_of(alignment, lines), .error = error};
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(lines, &line, error)) == PDX_READ_ONE &&
           read_line(&in, line))
        continue;
    const bool ok = read == PDX_READ_END && pdx_open_rows_finish(&in.rows, alignment, error);
    pdx_open_rows_free(&in.rows);
    pdx_buffer_free(&in.name);
    return ok;
}
