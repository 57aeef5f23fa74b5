#include "clients/shell/result_table.h"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#include <wchar.h>

#include "clients/cli/cli.h"
#include "clients/cli/json.h"

/* A longer cell is printed whole, and pushes the rest of its row along. */
enum { WIDEST_COLUMN = 60 };

static size_t width_of(pdx_span text) {
    size_t width = 0;
    for (size_t size; text.size > 0; text = pdx_span_skip(text, size)) {
        wchar_t character;
        size = pdx_max(pdx_utf8_size(text), 1);
        int cells =
            mbrtowc(&character, text.data, size, &(mbstate_t){0}) == size ? wcwidth(character) : 1;
        width += cells < 0 ? 1 : (size_t)cells;
    }
    return width;
}

/* Takes what `cell` holds. */
static void add_cell(shell_table *table, pdx_span name, bool is_text) {
    pdx_error ignored;
    size_t column = table->column++;
    pdx_span text = pdx_buffer_view(&table->cell);
    if (column >= SHELL_MAX_COLUMNS || (table->has_names && column >= table->names.ends.count)) {
        table->failed = true;
        return;
    }
    table->has_text[column] |= is_text;
    table->widths[column] = pdx_max(table->widths[column], pdx_min(width_of(text), WIDEST_COLUMN));
    table->failed |= !pdx_texts_add(&table->cells, text, &ignored);
    table->cell.size = 0;
    if (!table->has_names) {
        cli_tsv_field(&table->cell, name);
        table->widths[column] = pdx_max(table->widths[column], table->cell.size);
        table->failed |= !pdx_texts_add(&table->names, pdx_buffer_view(&table->cell), &ignored);
        table->cell.size = 0;
    }
}

void shell_table_text(shell_table *table, const char *name, pdx_span text) {
    cli_tsv_field(&table->cell, text);
    add_cell(table, pdx_span_of(name), true);
}

void shell_table_value(shell_table *table, pdx_span name, const msgpack_object *value) {
    cli_tsv_value(&table->cell, value);
    add_cell(table, name,
             !pdx_is_number(value) && value->type != MSGPACK_OBJECT_NEGATIVE_INTEGER &&
                 value->type != MSGPACK_OBJECT_NIL);
}

void shell_table_end_row(shell_table *table) {
    while (table->has_names && table->column < table->names.ends.count)
        add_cell(table, pdx_span_of(""), false);
    table->has_names = table->column > 0;
    table->column = 0;
}

static void put_many(pdx_buffer *out, char c, size_t count) {
    while (count-- > 0)
        pdx_buffer_put(out, c);
}

/* Without `cells`, the rule under the names. */
static void put_row(const shell_table *table, const pdx_texts *cells, size_t row, pdx_buffer *out) {
    size_t columns = table->names.ends.count;
    for (size_t c = 0; c < columns; c++) {
        pdx_span text = cells ? pdx_texts_at(cells, row * columns + c) : pdx_span_of("");
        bool is_aligned = table->mode == SHELL_TABLE;
        size_t padding =
            is_aligned ? table->widths[c] - pdx_min(table->widths[c], width_of(text)) : 0;
        pdx_buffer_text(out, c == 0 ? "" : is_aligned ? "  " : "\t");
        if (!cells || !table->has_text[c])
            put_many(out, cells ? ' ' : '-', padding);
        pdx_buffer_span(out, text);
        if (cells && table->has_text[c] && c + 1 < columns)
            put_many(out, ' ', padding);
    }
    pdx_buffer_put(out, '\n');
}

/* One key, without echo. Ctrl-C is a key here, and a failure counts as 'q'. */
static char read_key(void) {
    struct termios old;
    char key = 'q';
    if (tcgetattr(STDIN_FILENO, &old) != 0)
        return key;
    struct termios raw = old;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    raw.c_cc[VMIN] = 1;
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    fputs("-- more: space for a page, a for all, q to stop --", stdout);
    fflush(stdout);
    while (read(STDIN_FILENO, &key, 1) == 1 && !pdx_is_one_of(key, " \r\naq\003\004"))
        key = 'q';
    tcsetattr(STDIN_FILENO, TCSANOW, &old);
    fputs("\r\033[K", stdout);
    fflush(stdout);
    return key;
}

/* Writes a row's text, after a pause if the screen has no room for it. */
static bool show(shell_table *table, pdx_buffer *text, pdx_error *error) {
    struct winsize screen = {0};
    if (!table->pauses)
        return text->size < BUFSIZ || cli_write(text, error);
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &screen) != 0 || screen.ws_row < 4 || screen.ws_col == 0)
        screen = (struct winsize){.ws_row = 24, .ws_col = 80};
    size_t lines = 0;
    for (pdx_span rest = pdx_buffer_view(text); rest.size > 0;)
        lines += 1 + (pdx_max(width_of(pdx_span_cut(&rest, '\n')), 1) - 1) / screen.ws_col;
    if (table->screen_lines > 0 && table->screen_lines + lines + 1 >= screen.ws_row) {
        char key = read_key();
        table->pauses = key != 'a';
        table->is_stopped = !pdx_is_one_of(key, " \r\na");
        table->screen_lines = 0;
    }
    table->screen_lines += lines;
    text->size = table->is_stopped ? 0 : text->size;
    return cli_write(text, error);
}

bool shell_table_flush(shell_table *table, pdx_error *error) {
    if (table->failed || table->cell.failed)
        return pdx_fail(error, PDX_INTERNAL, "the answer does not fit a table; try 'mode json'");
    size_t rows = table->has_names ? table->cells.ends.count / table->names.ends.count : 0;
    pdx_buffer text = {0};
    bool ok = true;
    for (size_t row = 0; ok && row < rows && !table->is_stopped; row++) {
        if (table->rows == 0 && table->mode == SHELL_TABLE) {
            put_row(table, &table->names, 0, &text);
            put_row(table, NULL, 0, &text);
        }
        put_row(table, &table->cells, row, &text);
        ok = show(table, &text, error);
        table->rows += !table->is_stopped;
    }
    ok = ok && cli_write(&text, error);
    pdx_buffer_free(&text);
    table->cells.bytes.size = table->cells.ends.count = 0;
    return ok;
}

void shell_table_free(shell_table *table) {
    pdx_texts_free(&table->names);
    pdx_texts_free(&table->cells);
    pdx_buffer_free(&table->cell);
}
