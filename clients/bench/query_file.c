#include "clients/bench/query_file.h"

#include "clients/cli/input/query_words.h"

static pdx_item_type type_of(const bench_queries *file) {
    return file->request->method->item_type;
}

static cli_cells cells_of(const bench_queries *file) {
    switch (type_of(file)) {
    case PDX_ITEM_VERTEX:
    case PDX_ITEM_TWO_VERTICES:
    case PDX_ITEM_VERTICES:
        return file->request->has_ids ? CLI_PLAIN : CLI_NAMES;
    case PDX_ITEM_NUMBER:
    case PDX_ITEM_STRETCH:
    case PDX_ITEM_TWO_STRINGS:
        return CLI_PLAIN;
    default:
        return CLI_PATTERNS;
    }
}

/* The cells of a row, or 0 if the items make no table. A vertex for each graph is as the first. */
static size_t width_of(pdx_item_type type, size_t first_row) {
    switch (type) {
    case PDX_ITEM_VERTEX:
    case PDX_ITEM_NUMBER:
        return 1;
    case PDX_ITEM_TWO_NODES:
    case PDX_ITEM_TWO_VERTICES:
        return 2;
    case PDX_ITEM_STRETCH:
        return 3;
    case PDX_ITEM_TWO_RANGES:
    case PDX_ITEM_TWO_STRINGS:
        return 4;
    default:
        return type == PDX_ITEM_VERTICES ? first_row : 0;
    }
}

static bool count_vertices(const bench_queries *file, const pdx_span *names, size_t count,
                           size_t *known, pdx_error *error) {
    pdx_buffer params = {0};
    msgpack_packer packer = pdx_packer(&params);
    msgpack_object result;
    pdx_buffer_span(&params, pdx_buffer_view(&file->request->head));
    msgpack_pack_array(&packer, count);
    for (size_t i = 0; i < count; i++)
        pdx_pack_span(&packer, names[i]);
    bool ok = pdx_buffer_ok(&params, error) &&
              shell_call(&file->state->daemon, pdx_methods[PDX_METHOD_JOIN_IDS].name, 2,
                         pdx_buffer_view(&params), &result, error);
    for (size_t i = 0; ok && i < shell_items_of(&result).size; i++)
        *known += pdx_is_number(&result.via.array.ptr[i]);
    pdx_buffer_free(&params);
    return ok;
}

static bool count_sound(const bench_queries *file, const pdx_span *cells, size_t count,
                        size_t *sound, pdx_error *error) {
    if (cells_of(file) == CLI_NAMES)
        return count == 0 || count_vertices(file, cells, count, sound, error);
    for (size_t i = 0; i < count; i++)
        *sound += type_of(file) == PDX_ITEM_STRETCH && i == 0
                      ? cells[0].size > 0 && pdx_is_one_of(cells[0].data[0], "<>")
                  : type_of(file) == PDX_ITEM_TWO_STRINGS
                      ? (i | 1) < count && pdx_span_is_any(cells[i | 1], "inf sup")
                      : pdx_parse_number(cells[i], &(uint64_t){0});
    return true;
}

static bool count_for_table(void *context, const pdx_span *cells, size_t count, size_t *sound,
                            pdx_error *error) {
    const bench_queries *file = context;
    *sound = file->starts_with_items ? count : 0;
    return file->starts_with_items || count_sound(file, cells, count, sound, error);
}

static bool are_whole_items(const bench_queries *file, const shell_line *line) {
    shell_arguments words = {line->words.items, line->words.count};
    for (size_t size; words.count > 0; words = shell_skip(words, size))
        if ((size = shell_item_size(type_of(file), words)) > words.count)
            return false;
    return true;
}

/* Whether the index can answer the first of the words, which make whole items. */
static bool test_words(const bench_queries *file, const shell_line *line, bool *are_sound,
                       pdx_error *error) {
    pdx_span words[8];
    size_t count =
        cells_of(file) == CLI_PATTERNS ? 0 : pdx_min(line->words.count, PDX_COUNT(words));
    size_t sound = 0;
    for (size_t i = 0; i < count; i++)
        words[i] = pdx_span_of(line->words.items[i].text);
    bool ok = count_sound(file, words, count, &sound, error);
    *are_sound = sound == count;
    return ok;
}

/* Reads the first line that is no comment, and goes back. */
static bool judge_start(bench_queries *file, size_t *cells, pdx_error *error) {
    pdx_span text;
    pdx_read read;
    pdx_table row = {0};
    shell_line line = {0};
    file->lines.holds = true;
    while ((read = pdx_lines_next_filled(&file->lines, &text, error)) == PDX_READ_ONE &&
           text.data[0] == '#')
        continue;
    bool ok = read != PDX_READ_FAILED;
    if (read == PDX_READ_ONE) {
        ok = pdx_table_split(&row, text.data, cli_separator_in(text), error) &&
             (shell_split(&line, text, error)
                  ? !are_whole_items(file, &line) ||
                        test_words(file, &line, &file->starts_with_items, error)
                  : error->status != PDX_NO_MEMORY);
    }
    *cells = row.fields.count;
    shell_line_free(&line);
    pdx_table_close(&row);
    pdx_lines_rewind(&file->lines);
    file->lines.holds = false;
    return ok;
}

bool bench_queries_open(bench_queries *file, const char *path, shell *state,
                        const shell_request *request, pdx_error *error) {
    const pdx_method *method = request->method;
    *file = (bench_queries){.state = state, .request = request};
    if (!pdx_lines_open(&file->lines, path, &cli_notes, error))
        return false;
    file->lines.keeps_bytes =
        !method || strcmp(method->kind, "st") == 0 || strcmp(method->kind, "mem") == 0;
    if (!method || width_of(method->item_type, 1) == 0)
        return true;
    size_t cells;
    if (!judge_start(file, &cells, error))
        return false;
    cli_shape shape = {.width = width_of(method->item_type, cells),
                       .cells = cells_of(file),
                       .expects_more = true,
                       .refuses_more = method->item_type == PDX_ITEM_VERTICES,
                       .context = file};
    if (file->starts_with_items || shape.cells == CLI_NAMES ||
        method->item_type == PDX_ITEM_TWO_STRINGS || method->item_type == PDX_ITEM_STRETCH)
        shape.count_sound = count_for_table;
    return shape.width == 0 || (shape.cells == CLI_PATTERNS && file->starts_with_items) ||
           cli_table_open(&file->table, &file->lines, shape, error);
}

void bench_queries_close(bench_queries *file) {
    pdx_lines_close(&file->lines);
    cli_table_close(&file->table);
}

pdx_read bench_queries_next(bench_queries *file, pdx_span *text, pdx_error *error) {
    return file->table.lines ? cli_table_next(&file->table, text, error)
                             : pdx_lines_next_filled(&file->lines, text, error);
}

static bool are_same(const cli_table *table, const shell_line *line) {
    bool same = line->words.count == table->count;
    for (size_t i = 0; same && i < table->count; i++)
        same = pdx_span_is(table->cells[i], line->words.items[i].text);
    return same;
}

/* For a line that is both whole items and a row. The first that the index tells apart decides. */
static bool choose_reading(bench_queries *file, const shell_line *line, pdx_error *error) {
    const cli_table *table = &file->table;
    size_t sound = 0;
    if (file->has_items || file->has_rows || are_same(table, line))
        return true;
    bool ok = test_words(file, line, &file->has_items, error) &&
              count_sound(file, table->cells, table->count, &sound, error);
    file->has_rows = !file->has_items && sound == table->count;
    return ok;
}

static bool copy_cells(const cli_table *table, pdx_span text, shell_line *line, pdx_error *error) {
    shell_line_free(line);
    *line = (shell_line){.bytes = pdx_allocate(text.size + 1, 1, error)};
    char *out = line->bytes;
    for (size_t i = 0; out && i < table->count; i++) {
        if (!pdx_push(&line->words, ((shell_word){out, false}), error))
            return false;
        out = mempcpy(out, table->cells[i].data, table->cells[i].size);
        *out++ = 0;
    }
    return out != NULL;
}

bool bench_queries_split(bench_queries *file, pdx_span text, shell_line *line, pdx_error *error) {
    const cli_table *table = &file->table;
    bool is_split = shell_split(line, text, error);
    if (!table->lines || table->count != table->shape.width)
        return is_split;
    if (is_split && !table->has_header && are_whole_items(file, line)) {
        if (line->words.count == 0 || (cli_separator_in(text) == ' ' && table->count > 1))
            return true;
        if (!choose_reading(file, line, error))
            return false;
        if (!file->has_rows)
            return true;
    }
    return copy_cells(table, text, line, error);
}
