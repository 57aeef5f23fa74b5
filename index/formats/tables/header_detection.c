#include "index/formats/tables/header_detection.h"

#include <strings.h>

#include "index/base/names.h"

/* False if it does not end in such a word, or is nothing else. */
static bool cut_tail(pdx_span *cell) {
    static const char *const tails[] = {"id", "node", "vertex", "name"};
    for (size_t i = 0; i < PDX_COUNT(tails); i++) {
        size_t size = strlen(tails[i]);
        if (cell->size <= size || strncasecmp(cell->data + cell->size - size, tails[i], size) != 0)
            continue;
        cell->size -= size;
        cell->size -= pdx_is_one_of(cell->data[cell->size - 1], " _-.");
        return true;
    }
    return false;
}

static bool is_headed(pdx_span cell, const char *words) {
    while (!pdx_span_is_any(cell, words))
        if (!cut_tail(&cell))
            return false;
    return true;
}

size_t pdx_column_headed(const pdx_table *table, const char *words) {
    for (size_t c = 0; c < table->fields.count; c++)
        if (pdx_span_is_any(table->fields.items[c], words))
            return c;
    for (size_t c = 0; c < table->fields.count; c++)
        if (is_headed(table->fields.items[c], words))
            return c;
    return SIZE_MAX;
}

/* Of child and parent, the first is the tail. */
static bool find_ends(const pdx_table *table, bool (*is)(pdx_span, const char *), const char *tails,
                      const char *heads, size_t *found) {
    found[0] = found[1] = SIZE_MAX;
    for (size_t c = 0; c < table->fields.count; c++) {
        pdx_span field = table->fields.items[c];
        bool is_kin = is(field, "child parent child_id parent_id");
        size_t end = is(field, heads) || (is_kin && found[0] != SIZE_MAX);
        if (found[end] == SIZE_MAX && (is_kin || end == 1 || is(field, tails)))
            found[end] = c;
    }
    return found[0] != SIZE_MAX && found[1] != SIZE_MAX;
}

/* The plainest headings go first, as a "source_name" or an "origin" may only describe an arc. */
bool pdx_find_arc_columns(const pdx_table *table, size_t *columns) {
    size_t found[2];
    if (!find_ends(table, pdx_span_is_any,
                   "from source src tail subject node1 id1 from_id source_id fromnodeid",
                   "to target dst dest destination head object node2 id2 to_id target_id tonodeid",
                   found))
        find_ends(table, is_headed, PDX_TAIL_HEADINGS, PDX_HEAD_HEADINGS, found);
    /* Such as child_id, child_name, parent_id and parent_name. */
    size_t child = pdx_column_headed(table, "child");
    size_t parent = pdx_column_headed(table, "parent");
    if (child != SIZE_MAX && parent != SIZE_MAX && found[0] == pdx_min(child, parent))
        found[1] = pdx_max(child, parent);
    bool has_both = found[0] != SIZE_MAX && found[1] != SIZE_MAX;
    columns[0] = has_both ? found[0] : 0;
    columns[1] = has_both ? found[1] : 1;
    return has_both;
}

bool pdx_sounds_like_heading(pdx_span cell) {
    static const char words[] =
        PDX_TAIL_HEADINGS " " PDX_HEAD_HEADINGS
                          " id ids name names node nodes vertex vertices query queries item label"
                          " parent child ancestor descendant predecessor successor term gene"
                          " protein package dependency depends pattern patterns outer inner"
                          " start end stop first second side graph";
    for (size_t start = 0, end = 0; start < cell.size; start = end + 1) {
        for (end = start; end < cell.size && pdx_is_letter(cell.data[end]);)
            end++;
        if (end > start && is_headed((pdx_span){cell.data + start, end - start}, words))
            return true;
    }
    return false;
}

bool pdx_is_rule(const pdx_table *table) {
    pdx_span last = pdx_table_field(table, table->fields.count - 1);
    for (size_t c = 0; c < table->fields.count; c++) {
        pdx_span cell = table->fields.items[c];
        /* Single signs that differ are names and letters. */
        if (cell.size == 1 && last.size == 1 && cell.data[0] != last.data[0])
            return false;
        for (size_t i = 0; i < cell.size; i++)
            if (!pdx_is_one_of(cell.data[i], "-= "))
                return false;
    }
    return true;
}

static bool is_word(pdx_span cell) {
    return cell.size > 0 && !pdx_parse_real(cell, &(double){0});
}

/* Whether each row from `first` to before `end` has words, none of which a later row has. */
static bool are_unique(pdx_table *table, const char *first, const char *end) {
    pdx_names words = {0};
    pdx_error error;
    uint32_t id;
    bool unique = true;
    for (table->next = first; unique && pdx_table_peek(table) == PDX_READ_ONE;) {
        size_t count = 0;
        for (size_t c = 0; unique && c < table->fields.count; c++)
            unique = !pdx_names_find(&words, table->fields.items[c], &id);
        for (size_t c = 0; unique && table->row < end && c < table->fields.count; c++) {
            if (!is_word(table->fields.items[c]))
                continue;
            count++;
            unique = pdx_names_add(&words, table->fields.items[c], &id, &error);
            table->document->lacked_memory |= !unique;
        }
        unique = unique && (count > 0 || table->row >= end);
    }
    pdx_names_free(&words);
    return unique;
}

bool pdx_row_is_unique(pdx_table *table) {
    return are_unique(table, table->row, table->next);
}

/* Unlike a row of data, it has a gap or another number of columns. */
static bool is_caption(const pdx_table *table, size_t width) {
    for (size_t c = 0; c < table->fields.count; c++)
        if (table->fields.items[c].size == 0)
            return true;
    return table->fields.count != width;
}

/* The rows from `start` to the header, which was just read. */
static bool are_titles(pdx_table *table, const char *start, pdx_header header) {
    const char *row = table->row;
    const char *after = table->next;
    size_t width = table->fields.count;
    const char *first_doubtful = NULL;
    for (table->next = start; pdx_table_peek(table) == PDX_READ_ONE && table->row < row;) {
        if (header != PDX_SURE_HEADER && !is_caption(table, width))
            return false;
        bool may_be_data = table->fields.count > 1 ||
                           (header != PDX_SURE_HEADER && is_word(table->fields.items[0]));
        first_doubtful = !first_doubtful && may_be_data ? table->row : first_doubtful;
    }
    return !first_doubtful || are_unique(table, first_doubtful, after);
}

static void read_again(pdx_table *table, const char *row) {
    table->next = row;
    pdx_table_peek(table);
}

static void pass_rule(pdx_table *table) {
    const char *header = table->row;
    const char *next = table->next;
    if (pdx_table_peek(table) == PDX_READ_ONE && pdx_is_rule(table))
        next = table->next;
    read_again(table, header);
    table->next = next;
}

bool pdx_table_pass_header(pdx_table *table, pdx_header_test *test, void *context) {
    const char *start = table->next;
    for (size_t rows = 0; rows < PDX_MOST_HEADINGS && pdx_table_peek(table) == PDX_READ_ONE;
         rows++) {
        const char *row = table->row;
        table->header = pdx_span_between(row, strchrnul(row, '\n'));
        pdx_header header = test(table, context);
        read_again(table, row);
        if (header != PDX_NO_HEADER && are_titles(table, start, header)) {
            if (header == PDX_LIKELY_HEADER || rows > 0)
                pdx_document_note(table->document, row, "this line is taken as a header%s",
                                  rows > 0 ? ", and what is above it as a title" : "");
            read_again(table, row);
            pass_rule(table);
            return true;
        }
        read_again(table, row);
        table->header.size = 0;
    }
    table->next = start;
    return false;
}
