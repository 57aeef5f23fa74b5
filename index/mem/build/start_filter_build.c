#include "index/mem/build/start_filter_build.h"

#include "index/mem/build/walk_strings.h"

enum { MOST_LETTERS = 1 << 17, MOST_STRINGS = 1 << 20, STRINGS_A_WORD = 4, FANOUT = 256 };

/* Without words it only counts. */
typedef struct filling {
    uint64_t *words;
    size_t count, strings;
    mem_spellings found;
} filling;

/* The one base that precedes the place on every walk, or PDX_NONE. No row starts after that base.
 */
static uint32_t sure_base_before(const mem_graph *graph, mem_place place) {
    const bool is_inside = mem_offset(graph, place) > 0;
    const mem_edges back = mem_edges_of(graph, place.step ^ 1);
    uint32_t sure = PDX_NONE;
    for (size_t i = 0; i < (is_inside ? 1 : back.count); i++) {
        mem_place before =
            mem_flip(is_inside ? mem_move(mem_flip(place), 1) : mem_entry_place(graph, &back, i));
        sure = i == 0 ? mem_code_at(graph, before) : sure;
        if (!mem_has_code(graph, before, sure))
            return PDX_NONE;
    }
    return sure;
}

/* False if the place has too many strings. */
static bool add_place(const mem_graph *graph, mem_place place, filling *filter) {
    const uint32_t sure = sure_base_before(graph, place);
    mem_spell(&filter->found, graph, place, MEM_FILTER_LETTERS, FANOUT);
    filter->strings += filter->found.count * (sure == PDX_NONE ? 4 : 3);
    for (size_t i = 0; filter->words && i < 4 * filter->found.count; i++) {
        mem_filter_spot spot =
            mem_filter_spot_of(filter->found.words[i / 4] << 2 | i % 4, filter->count);
        for (size_t bit = 0; i % 4 != sure && bit < PDX_COUNT(spot.bits); bit++)
            filter->words[spot.word] |= UINT64_C(1) << spot.bits[bit];
    }
    return filter->found.count > 0 && filter->strings <= MOST_STRINGS;
}

static bool add_places(const mem_graph *graph, filling *filter) {
    filter->strings = 0;
    for (uint32_t step = 0; step < 2 * graph->node_count; step++)
        for (size_t offset = 0; offset < mem_label_length(graph, step >> 1); offset++)
            if (!add_place(graph, mem_move(mem_first_place(graph, step), offset), filter))
                return false;
    return true;
}

bool mem_start_filter_write(const mem_graph *graph, pdx_writer *writer, pdx_error *error) {
    if (!mem_is_dna(graph) || graph->links == 0 || mem_graph_letters(graph) > MOST_LETTERS)
        return true;
    filling *filter = pdx_allocate(1, sizeof *filter, error);
    if (!filter)
        return false;
    bool ok = true;
    filter->words = NULL;
    if (add_places(graph, filter)) {
        filter->count = filter->strings / STRINGS_A_WORD + 1;
        filter->words = pdx_allocate_zeroed(filter->count, sizeof *filter->words, error);
        ok = filter->words && add_places(graph, filter) &&
             pdx_writer_add_array(writer, "start_filter", filter->words, filter->count, error);
    }
    pdx_free(filter->words);
    pdx_free(filter);
    return ok;
}
