#include "index/formats/tables/column_headings.h"

#include <strings.h>

#include "index/formats/tables/survey.h"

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

/* Whether a run of letters in it is one of the words. */
static bool has_word(pdx_span cell, const char *words) {
    for (size_t start = 0, end = 0; start < cell.size; start = end + 1) {
        for (end = start; end < cell.size && pdx_is_letter(cell.data[end]);)
            end++;
        if (end > start && is_headed((pdx_span){cell.data + start, end - start}, words))
            return true;
    }
    return false;
}

bool pdx_sounds_like_heading(pdx_span cell) {
    return has_word(cell, PDX_TAIL_HEADINGS
                    " " PDX_HEAD_HEADINGS
                    " id ids name names node nodes vertex vertices query queries item label"
                    " parent child ancestor descendant predecessor successor term gene"
                    " protein package dependency depends pattern patterns outer inner"
                    " start end stop first second side graph regulator regulated tf ligand"
                    " receptor bait prey interactor upstream downstream caller callee citing"
                    " cited sender receiver");
}

/* Its letters and digits, so that "p.value", "P-value" and "p_value" are one. */
static pdx_span squeeze(pdx_span cell, pdx_excerpt *room) {
    size_t size = 0;
    for (size_t i = 0; i < cell.size && size < sizeof room->text; i++)
        if (pdx_is_letter(cell.data[i]) || pdx_is_digit(cell.data[i]))
            room->text[size++] = cell.data[i];
    return (pdx_span){room->text, size};
}

pdx_measure pdx_measure_headed(pdx_span cell) {
    static const struct {
        const char *words;
        pdx_measure measure;
    } known[] = {
        {"log log2 log10 logp neglog10p logfc log2fc log2foldchange", {2, false, false, false}},
        {"rank ranking", {7, true, true, true}},
        {"position place", {6, true, true, true}},
        {"score scores", {5, false, false, false}},
        {"pvalue pval evalue", {4, false, true, true}},
        {"padj padjust adjpval pvaladj pvalsadj qvalue qval fdr", {3, false, true, true}},
        {"stat statistic nes foldchange zscore points votes rating count frequency importance "
         "pagerank",
         {2, false, false, false}},
        {"price cost time distance error loss", {1, false, true, false}},
    };
    pdx_excerpt room;
    pdx_span whole = squeeze(cell, &room);
    for (size_t i = 0; i < PDX_COUNT(known); i++)
        if (pdx_span_is_any(whole, known[i].words))
            return known[i].measure;
    for (size_t i = 0; i < PDX_COUNT(known); i++)
        if (has_word(cell, known[i].words)) {
            pdx_measure measure = known[i].measure;
            measure.is_certain = false;
            return measure;
        }
    return (pdx_measure){0};
}

bool pdx_heads_measure(const pdx_table *table) {
    for (size_t c = 0; c < pdx_min(table->fields.count, PDX_SURVEY_COLUMNS); c++)
        if (pdx_measure_headed(table->fields.items[c]).priority > 2)
            return true;
    return false;
}
