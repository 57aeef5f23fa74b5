#include "index/formats/sequences/path_pieces.h"

#include "index/base/sort.h"

typedef struct splitter {
    pdx_sequence_graph *graph;
    pdx_sequence_graph whole; /* has only the paths as they were */
    pdx_buffer name;
    pdx_error *error;
} splitter;

static bool add_piece(splitter *split, size_t path, size_t number, size_t end) {
    split->name.size = 0;
    pdx_buffer_span(&split->name, pdx_names_at(&split->whole.paths, path));
    pdx_buffer_put(&split->name, '#');
    pdx_buffer_number(&split->name, number);
    return pdx_buffer_ok(&split->name, split->error) &&
           pdx_sequence_graph_end_path(split->graph, pdx_buffer_view(&split->name), end,
                                       split->error);
}

/* `cuts` are those inside the path. */
static bool add_pieces(splitter *split, size_t path, const uint64_t *cuts, size_t count) {
    const pdx_sequence_graph *whole = &split->whole;
    const size_t end = whole->path_ends.items[path];
    if (count == 0)
        return pdx_sequence_graph_end_path(split->graph, pdx_names_at(&whole->paths, path), end,
                                           split->error) &&
               (path >= whole->origins.count ||
                pdx_sequence_graph_set_origin(split->graph, whole->origins.items[path],
                                              split->error));
    for (size_t i = 0; i < count; i++)
        if (!add_piece(split, path, i + 1, cuts[i]))
            return false;
    return add_piece(split, path, count + 1, end);
}

bool pdx_split_paths(pdx_sequence_graph *graph, pdx_u64s *cuts, pdx_error *error) {
    if (cuts->count == 0)
        return true;
    splitter split = {
        .graph = graph,
        .whole = {.paths = graph->paths, .path_ends = graph->path_ends, .origins = graph->origins},
        .error = error};
    graph->paths = (pdx_names){0};
    graph->path_ends = (pdx_u64s){0};
    memset(&graph->origins, 0, sizeof graph->origins);
    cuts->count = pdx_sort_unique(cuts->items, cuts->count);
    bool ok = true;
    for (size_t path = 0, first = 0; ok && path < split.whole.path_ends.count; path++) {
        const size_t next =
            pdx_lower_bound_u64(cuts->items, first, cuts->count, split.whole.path_ends.items[path]);
        ok = add_pieces(&split, path, cuts->items + first, next - first);
        first = next;
    }
    pdx_sequence_graph_free(&split.whole);
    pdx_buffer_free(&split.name);
    return ok || pdx_fail_in(error, "in naming the pieces of a split path");
}
