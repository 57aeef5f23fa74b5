#include "index/formats/tables/query_columns.h"

#include "index/formats/tables/column_headings.h"
#include "index/formats/tables/data_frames.h"

static bool all_sound_like_headings(const pdx_table *table, size_t count, size_t first,
                                    size_t width) {
    for (size_t c = first; c < first + width; c++)
        if (c >= count || !(pdx_sounds_like_heading(table->fields.items[c]) ||
                            (width > 1 && pdx_span_is_any(table->fields.items[c], "u v"))))
            return false;
    return true;
}

bool pdx_find_query_columns(const pdx_table *table, size_t count, pdx_query_columns wanted,
                            size_t *columns) {
    size_t width = wanted.width;
    size_t first = count > 0 ? pdx_index_columns(table) : 0;
    if (width == 2 && pdx_find_arc_columns(table, columns))
        return true;
    columns[0] = pdx_column_headed(table, "u");
    columns[1] = pdx_column_headed(table, "v");
    if (width == 2 && columns[0] != SIZE_MAX && columns[1] != SIZE_MAX)
        return true;
    size_t named =
        pdx_column_headed(table, wanted.are_names ? "vertex node name query" : "id node");
    columns[0] = width == 1 && named != SIZE_MAX ? named : first;
    columns[1] = columns[0] + 1;
    if (count >= first + width && pdx_heads_index(table))
        return true;
    /* A mistyped name of one word, such as "protein-x", must stay an error. */
    if (width == 1 && count == 1 && wanted.may_be_words)
        return pdx_column_headed(table, "vertex vertices node nodes name names query queries "
                                        "id ids item term gene package") == 0;
    return all_sound_like_headings(table, count, columns[0], width);
}
