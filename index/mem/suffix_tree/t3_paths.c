#include "index/mem/suffix_tree/t3_paths.h"

/* The steps that follow one. */
typedef struct neighbours {
    double count, letters;
} neighbours;

static neighbours neighbours_of(const mem_graph *graph, uint32_t step) {
    const mem_edges edges = mem_edges_of(graph, step);
    neighbours all = {(double)edges.count, 0};
    for (size_t edge = 0; edge < edges.count; edge++)
        all.letters += (double)mem_label_length(graph, mem_edge_head(&edges, edge) >> 1);
    return all;
}

/* Each path is counted at its second node, or at its only one. */
mem_t3_size mem_t3_measure(const mem_graph *graph, bool strand) {
    mem_t3_size size = {.paper = 1};
    for (uint32_t step = strand; step < 2 * graph->node_count; step += 2) {
        const neighbours before = neighbours_of(graph, step ^ 1);
        const neighbours after = neighbours_of(graph, step);
        const double own = (double)mem_label_length(graph, step >> 1);
        const double is_sink = after.count == 0;
        const double ways_on = after.count + is_sink;
        const double letters = before.letters * ways_on + before.count * ways_on * (own + 1) +
                               before.count * after.letters;
        size.paper += after.count > 0 ? letters : 0;
        size.paths += before.count * ways_on + is_sink;
        size.letters += letters + is_sink * (own + 1);
        size.suffixes += before.letters * ways_on + is_sink * own;
    }
    return size;
}

/* The steps that may follow, or PDX_NONE alone where there is none. */
static mem_edges ways_on(const mem_graph *graph, uint32_t step) {
    return step != PDX_NONE && mem_degree(graph, step) > 0
               ? mem_edges_of(graph, step)
               : (mem_edges){.count = 1, .near = {PDX_NONE}};
}

static uint64_t length_of(const mem_graph *graph, const uint32_t *steps) {
    uint64_t length = 0;
    for (size_t i = 0; i < MEM_PATH_NODES && steps[i] != PDX_NONE; i++)
        length += mem_label_length(graph, steps[i] >> 1);
    return length;
}

bool mem_t3_list(const mem_graph *graph, bool strand, mem_t3_paths *paths, pdx_error *error) {
    mem_t3_path *items =
        pdx_allocate((size_t)mem_t3_measure(graph, strand).paths, sizeof *items, error);
    *paths = (mem_t3_paths){items, 0};
    for (uint32_t first = strand; items && first < 2 * graph->node_count; first += 2) {
        const mem_edges seconds = ways_on(graph, first);
        for (size_t i = 0; i < seconds.count; i++) {
            const mem_edges thirds = ways_on(graph, mem_edge_head(&seconds, i));
            for (size_t j = 0; j < thirds.count; j++) {
                mem_t3_path *path = &items[paths->count++];
                *path = (mem_t3_path){
                    .steps = {first, mem_edge_head(&seconds, i), mem_edge_head(&thirds, j)}};
                path->length = (uint32_t)length_of(graph, path->steps);
            }
        }
    }
    for (size_t i = 0; items && i < paths->count; i++)
        items[i].onward = mem_t3_paths_from(paths, items[i].steps[1], items[i].steps[2]);
    return items != NULL;
}

/* How many paths start with a pair of steps that is below this one, or with `or_equal` not above.
 */
static uint32_t paths_before(const mem_t3_paths *paths, uint64_t pair, bool or_equal) {
    size_t low = 0;
    for (size_t high = paths->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        uint64_t own = pdx_arc(paths->items[middle].steps[0], paths->items[middle].steps[1]);
        if (own < pair || (or_equal && own == pair))
            low = middle + 1;
        else
            high = middle;
    }
    return (uint32_t)low;
}

mem_range mem_t3_paths_from(const mem_t3_paths *paths, uint32_t first, uint32_t second) {
    const uint64_t pair = pdx_arc(first, second);
    return (mem_range){paths_before(paths, pair, false), paths_before(paths, pair, true)};
}

bool mem_t3_path_is_sound(const mem_t3_paths *paths, const mem_graph *graph, size_t path) {
    const mem_t3_path *own = &paths->items[path];
    for (size_t i = 0; i < MEM_PATH_NODES; i++)
        if (own->steps[i] == PDX_NONE ? i == 0
                                      : own->steps[i] >> 1 >= graph->node_count ||
                                            (i > 0 && own->steps[i - 1] == PDX_NONE))
            return false;
    return own->length == length_of(graph, own->steps) && own->onward.begin <= own->onward.end &&
           own->onward.end <= paths->count;
}
