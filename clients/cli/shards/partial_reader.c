#include "clients/cli/shards/partial_reader.h"

#include "index/mem/mem.h"

static bool take_number(pdx_span *rest, uint64_t *number) {
    return pdx_parse_number(pdx_span_cut(rest, '\t'), number);
}

/* Blank lines, as an editor or a job's script adds, are skipped. At the end, `line` is empty. */
static pdx_read next_line(partial_reader *reader, pdx_span *line, pdx_error *error) {
    pdx_read read;
    do
        read = pdx_lines_next(&reader->lines, line, error);
    while (read == PDX_READ_ONE && pdx_span_trim(*line).size == 0);
    if (read != PDX_READ_ONE)
        *line = pdx_span_of("");
    return read;
}

static bool is_header(pdx_span line, uint64_t *header) {
    pdx_span title = pdx_span_cut(&line, '\t');
    bool has_cap = pdx_span_is(title, PARTIAL_CAPPED_TITLE);
    bool sound = has_cap || pdx_span_is(title, PARTIAL_TITLE);
    header[PARTIAL_MAX_HITS] = 0;
    for (size_t i = 0; sound && i < PARTIAL_MAX_HITS + (size_t)has_cap; i++)
        sound = take_number(&line, &header[i]);
    return sound && line.size == 0 && header[PARTIAL_SHARDS] <= PDX_MEM_MAX_SHARDS &&
           header[PARTIAL_SLICES] <= PARTIAL_MAX_SLICES &&
           header[PARTIAL_SHARD] - 1 < header[PARTIAL_SHARDS] &&
           header[PARTIAL_SLICE] - 1 < header[PARTIAL_SLICES];
}

bool partial_open(partial_reader *reader, const char *path, pdx_error *error) {
    pdx_span line;
    if (!pdx_lines_open(&reader->lines, path, NULL, error))
        return false;
    reader->lines.keeps_bytes = true;
    if (next_line(reader, &line, error) == PDX_READ_FAILED)
        return false;
    if (!is_header(line, reader->header))
        return pdx_lines_fail_at(
            &reader->lines, 1, error,
            "this is no partial result; 'pathdex mem --partial 1/1' writes one");
    return partial_advance(reader, error);
}

static bool fail_damaged(const partial_reader *reader, pdx_error *error) {
    return pdx_lines_fail(&reader->lines, error,
                          "the partial result is damaged or cut short; make it again");
}

static bool take_end(partial_reader *reader, pdx_span rest, pdx_error *error) {
    if (!take_number(&rest, &reader->reads) || !pdx_parse_number(rest, &reader->hash) ||
        (reader->line.text.data && reader->line.read >= reader->reads))
        return fail_damaged(reader, error);
    reader->line.read = PARTIAL_ENDED;
    pdx_read read = next_line(reader, &rest, error);
    return read == PDX_READ_END ||
           (read == PDX_READ_ONE &&
            pdx_lines_fail(&reader->lines, error,
                           "there is more after the end; give each partial result as a file"));
}

bool partial_advance(partial_reader *reader, pdx_error *error) {
    const uint64_t *header = reader->header;
    const partial_line *last = &reader->line;
    partial_line next = {0};
    if (next_line(reader, &next.text, error) == PDX_READ_FAILED)
        return false;
    pdx_span first = pdx_span_cut(&next.text, '\t');
    if (pdx_span_is(first, PARTIAL_END))
        return take_end(reader, next.text, error);
    if (!pdx_parse_number(first, &next.read) || !take_number(&next.text, &next.start) ||
        !take_number(&next.text, &next.end) || !take_number(&next.text, &next.rows) ||
        next.read == PARTIAL_ENDED ||
        next.read % header[PARTIAL_SLICES] != header[PARTIAL_SLICE] - 1 || next.read < last->read ||
        (next.read == last->read && next.start < last->start) ||
        next.rows > (header[PARTIAL_MAX_HITS] > 0 ? PARTIAL_CAPPED
                     : header[PARTIAL_COUNT]      ? PDX_MEM_MAX_COUNT
                                                  : 1))
        return fail_damaged(reader, error);
    reader->line = next;
    return true;
}
