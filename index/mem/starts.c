#include "index/mem/starts.h"

#include "index/base/sort.h"

/* Walks to the left that need more than this are in a tangle, where a look-up is cheaper. */
enum { MAX_PENDING = 256, MAX_LEFT_STEPS = 2048 };

static uint64_t listing_of(size_t offset, mem_place place) {
    return (uint64_t)offset << 33 | (uint64_t)place.reverse << 32 | place.at;
}

static size_t offset_of(uint64_t listing) {
    return listing >> 33;
}

static mem_place place_of(uint64_t listing) {
    return (mem_place){(uint32_t)listing, listing >> 32 & 1};
}

void mem_starts_init(mem_starts *starts, const mem_scope *scope, const pdx_span *batch,
                     size_t count) {
    starts->batch = batch;
    starts->batch_size = count;
    starts->group.first = starts->group.count = 0;
    memset(&starts->group.bytes, 0, sizeof starts->group.bytes);
    mem_seeds_init(&starts->seeds, scope);
    starts->next_window = starts->listed_count = starts->next = starts->last = 0;
    starts->dense = false;
    starts->query_number = SIZE_MAX;
}

void mem_starts_free(mem_starts *starts) {
    pdx_free(starts->group.bytes.items);
}

/* Walks that wait to go further left, each as a listing. */
typedef struct left_walks {
    uint64_t pending[MAX_PENDING];
    size_t count, steps;
} left_walks;

/* Queues the last places of the steps before `first` that match the letter before `offset`. */
static bool cross_links(const mem_starts *starts, const mem_scope *scope, left_walks *walks,
                        size_t offset, mem_place first) {
    const mem_graph *graph = &scope->index->graph;
    uint8_t letter = starts->query->forward[starts->window_x + offset - 1];
    uint32_t back = mem_step_at(graph, mem_flip(first));
    for (size_t e = graph->edge_starts[back]; e < graph->edge_starts[back + 1]; e++) {
        if (++walks->steps > MAX_LEFT_STEPS || walks->count == MAX_PENDING)
            return false;
        mem_place last = mem_flip(mem_entry_place(graph, e));
        if (mem_set_has(mem_set_at(graph, last), letter))
            walks->pending[walks->count++] = listing_of(offset - 1, last);
    }
    return true;
}

/* Lists the starts in the window from which the query leads to the hit. False if too many. */
static bool walk_left(mem_starts *starts, const mem_scope *scope, left_walks *walks,
                      mem_place place) {
    const mem_graph *graph = &scope->index->graph;
    const mem_query *query = starts->query;
    size_t offset = starts->seeds.width - 1;
    for (;;) {
        size_t back = mem_match_before(graph, query, starts->window_x + offset, place, offset + 1);
        if (back <= offset && !(place.reverse && scope->options.forward_only)) {
            offset -= back;
            place = mem_flip(mem_move(mem_flip(place), back));
            size_t x = starts->window_x + offset;
            unsigned before = mem_set_before(graph, place);
            if (x < starts->window_end && mem_can_start(&scope->options, query, x, before)) {
                if (starts->listed_count == MEM_MAX_LISTED)
                    return false;
                starts->listed[starts->listed_count++] = listing_of(offset, place);
            }
            if (offset > 0 && mem_set_has(before, query->forward[x - 1]) &&
                !cross_links(starts, scope, walks, offset, place))
                return false;
        }
        if (walks->count == 0)
            return true;
        uint64_t next = walks->pending[--walks->count];
        offset = offset_of(next);
        place = place_of(next);
    }
}

static bool list_starts(mem_starts *starts, mem_scope *scope, size_t hit, size_t end) {
    left_walks walks;
    walks.count = walks.steps = 0;
    bool fits = true;
    for (; fits && hit < end; hit++)
        fits = walk_left(starts, scope, &walks, starts->seeds.hits[hit]);
    scope->fuel -= (int64_t)walks.steps;
    if (starts->listed_count > 1)
        starts->listed_count = pdx_sort_unique(starts->listed, starts->listed_count);
    return fits;
}

/* Other modes leave `longest` at zeros. */
static bool may_start_rows(const mem_starts *starts) {
    return starts->longest.reach < starts->query->length &&
           starts->longest.first < starts->window_end;
}

/* Opens the next window that has starts or is dense. False after the last that is looked up. */
static bool open_window(mem_starts *starts, mem_scope *scope) {
    const mem_seeds *seeds = &starts->seeds;
    size_t hit = starts->next_window > 0 ? seeds->windows[starts->next_window - 1].hits_end : 0;
    starts->listed_count = starts->last = 0;
    starts->dense = false;
    while (starts->next_window < seeds->count) {
        const mem_window *window = &seeds->windows[starts->next_window++];
        if (hit == window->hits_end && !window->dense)
            continue;
        starts->query = &starts->group.queries[window->query];
        if (starts->query_number != starts->group.first + window->query)
            starts->longest = (mem_longest){0};
        starts->query_number = starts->group.first + window->query;
        starts->window_x = starts->next_x = window->x;
        starts->window_end = pdx_min(window->x + seeds->width,
                                     starts->query->length - scope->options.min_length + 1);
        starts->dense = may_start_rows(starts) &&
                        (window->dense || !list_starts(starts, scope, hit, window->hits_end));
        if (starts->dense || starts->listed_count > 0)
            return true;
        hit = window->hits_end;
    }
    return false;
}

static bool look_up(mem_starts *starts, mem_scope *scope) {
    size_t least = scope->options.mode == PDX_MEM_SMEM && scope->index->contexts.count == 0
                       ? mem_longest_from(&starts->longest, scope, starts->query, starts->x)
                       : scope->options.min_length;
    return least > 0 && mem_lookup_begin(&starts->lookup, scope, starts->query, starts->x, least);
}

static bool next_position(mem_starts *starts, mem_scope *scope) {
    if (starts->dense) {
        while (starts->next_x < starts->window_end) {
            starts->x = starts->next_x++;
            if (look_up(starts, scope))
                return true;
        }
        return false;
    }
    if (starts->last == starts->listed_count)
        return false;
    size_t offset = offset_of(starts->listed[starts->last]);
    starts->first = starts->next = starts->last;
    while (starts->last < starts->listed_count && offset_of(starts->listed[starts->last]) == offset)
        starts->last++;
    starts->x = starts->window_x + offset;
    return true;
}

static bool load_group(mem_starts *starts, mem_scope *scope, size_t first, pdx_error *error) {
    enum { LETTERS_PER_UNIT = 32 };
    if (!mem_group_load(&starts->group, scope->index->graph.alphabet, starts->batch, first,
                        starts->batch_size, error))
        return false;
    for (size_t i = 0; i < starts->group.count; i++)
        scope->fuel -= 1 + (int64_t)starts->group.queries[i].length / LETTERS_PER_UNIT;
    mem_seeds_init(&starts->seeds, scope);
    return true;
}

pdx_event mem_starts_advance(mem_starts *starts, mem_scope *scope, pdx_error *error) {
    while (!next_position(starts, scope)) {
        if (scope->fuel <= 0)
            return PDX_PAUSED;
        if (open_window(starts, scope))
            continue;
        if (starts->seeds.query == starts->group.count) {
            size_t first = starts->group.first + starts->group.count;
            if (first == starts->batch_size)
                return PDX_DONE;
            if (!load_group(starts, scope, first, error))
                return PDX_FAILED;
        }
        mem_seeds_fill(&starts->seeds, scope, &starts->group);
        starts->next_window = 0;
    }
    return PDX_FOUND;
}

pdx_event mem_starts_next(mem_starts *starts, mem_scope *scope, mem_place *start) {
    if (starts->dense)
        return mem_lookup_next(&starts->lookup, scope, start);
    if (starts->next == starts->last)
        return PDX_DONE;
    *start = place_of(starts->listed[starts->next++]);
    return PDX_FOUND;
}

void mem_starts_rewind(mem_starts *starts) {
    if (starts->dense)
        mem_lookup_seek(&starts->lookup, 0, starts->lookup.ranges[0].begin);
    else
        starts->next = starts->first;
}

void mem_starts_mark(const mem_starts *starts, uint64_t *mark) {
    mark[0] = starts->query_number;
    mark[1] = starts->x;
    mark[2] = starts->dense ? starts->lookup.range : 0;
    mark[3] = (starts->dense ? starts->lookup.rank : starts->next) - 1;
}

pdx_event mem_starts_resume(mem_starts *starts, mem_scope *scope, const uint64_t *mark,
                            pdx_error *error) {
    size_t x = mark[1];
    if (mark[0] >= starts->batch_size || x >= starts->batch[mark[0]].size)
        return PDX_DONE;
    if (!load_group(starts, scope, mark[0], error))
        return PDX_FAILED;
    starts->seeds.x = x - x % starts->seeds.width;
    mem_seeds_fill(&starts->seeds, scope, &starts->group);
    if (!open_window(starts, scope) || starts->query_number != mark[0])
        return PDX_DONE;
    do {
        if (!next_position(starts, scope) || starts->x > x)
            return PDX_DONE;
    } while (starts->x < x);
    starts->next = mark[3];
    bool exists = starts->dense ? mem_lookup_seek(&starts->lookup, mark[2], mark[3])
                                : mark[3] >= starts->first && mark[3] < starts->last;
    return exists ? PDX_FOUND : PDX_DONE;
}
