/*
 * The starts of the modes `all` and `maximal`, for DNA. A match of min_length holds a window that
 * lies a little after its start, so one window serves several positions. From each hit, the query
 * is followed to the left, as far as the first of those positions.
 */
#include "index/mem/search/light_windows.h"
#include "index/mem/search/longest_extension.h"
#include "index/mem/search/start_cache.h"
#include "index/mem/search/window.h"

enum { ALLOWANCE = 1024, OPEN_WINDOWS = 16, MOST_CONSIDERED = 1024 /* windows, for one batch */ };

typedef struct seeder {
    mem_hits hits;
    mem_frontier frontier;
    size_t spacing; /* the positions that one window serves */
    mem_start_cache cache;

    const mem_group *group;
    /* The next position to serve. */
    size_t query, x;
    mem_range stretch;
    size_t next, next_hit; /* of the batch */
    size_t first_start;    /* of the window `next` */
    /* The next windows of the batch that need more than their light buckets. */
    size_t open_count, next_open;
    mem_window open[OPEN_WINDOWS];
    mem_light_windows batch;
} seeder;

static bool is_short(const mem_context *context) {
    return context->options.min_length < mem_window_length(&context->index->seeds.settings);
}

/* No more positions than the flanks of a key can rule out. */
static size_t spacing_for(const mem_context *context) {
    const mem_seed_settings *settings = &context->index->seeds.settings;
    size_t slack =
        is_short(context) ? 0 : context->options.min_length - mem_window_length(settings);
    return pdx_min(slack + 1, MEM_KEY_FLANK + 1 - settings->stride);
}

static void begin(void *state, mem_context *context, const mem_group *group, size_t x) {
    seeder *all = state;
    if (all->spacing == 0) {
        all->spacing = spacing_for(context);
        mem_light_windows_init(&all->batch, context, all->spacing);
    }
    all->group = group;
    all->query = all->batch.count = all->next = 0;
    /* The letter before x decides whether a row starts there. */
    all->stretch = mem_query_stretch(&group->queries[0], x - pdx_min(x, 1));
    all->x = pdx_max(x, all->stretch.begin);
}

/* Moves on to a position from which a match fits into its stretch. */
static bool find_position(seeder *all, size_t min_length) {
    while (all->query < all->group->count) {
        if (all->x + min_length <= all->stretch.end)
            return true;
        size_t from = all->stretch.end;
        if (from == all->group->queries[all->query].length) {
            from = 0;
            if (++all->query == all->group->count)
                break;
        }
        all->stretch = mem_query_stretch(&all->group->queries[all->query], from);
        all->x = all->stretch.begin;
    }
    return false;
}

static inline bool may_hold_start(mem_start_filter filter, const mem_spaced_window *window) {
    return filter.count == 0 || window->earliest == window->stretch.begin ||
           mem_start_filter_passes(
               filter, mem_packed_from(window->query->strands[0], MEM_PAD - 1 + window->earliest),
               window->x + 1 - window->earliest);
}

static void fill_batch(seeder *all, mem_context *context) {
    const size_t min_length = context->options.min_length;
    const size_t stride = context->index->seeds.settings.stride;
    const size_t most = MEM_LIGHT_LOOKUPS / stride;
    const size_t spacing = all->spacing;
    const mem_start_filter filter =
        min_length >= MEM_FILTER_LETTERS ? context->index->start_filter : (mem_start_filter){0};
    size_t count = 0;
    size_t left = MOST_CONSIDERED;
    while (count < most && left > 0 && find_position(all, min_length)) {
        mem_spaced_window window = {&all->group->queries[all->query], all->stretch,
                                    .is_heavy = is_short(context)};
        size_t x = all->x;
        for (size_t last = window.stretch.end - min_length; count < most && left > 0 && x <= last;
             x = window.x + 1, left--) {
            window.earliest = (uint32_t)x;
            window.x = (uint32_t)pdx_min(x + spacing - 1, last);
            if (may_hold_start(filter, &window))
                all->batch.windows[count++] = window;
        }
        all->x = x;
    }
    all->batch.count = count;
    all->batch.has_heavy = is_short(context);
    all->next = all->next_hit = all->open_count = all->next_open = all->batch.hit_count = 0;
    context->work_left -= (int64_t)(count * stride + (MOST_CONSIDERED - left) / 4);
    if (!is_short(context))
        mem_light_windows_look_up(&all->batch, context);
}

static bool needs_opening(const mem_context *context, const mem_spaced_window *window) {
    return window->is_heavy || (context->index->seed_list.count > 0 &&
                                mem_window_may_be_listed(context, window->query, window->x));
}

static void open_windows(seeder *all, const mem_context *context) {
    size_t count = 0;
    for (size_t w = all->next; w < all->batch.count && count < OPEN_WINDOWS; w++) {
        const mem_spaced_window *spaced = &all->batch.windows[w];
        if (!needs_opening(context, spaced))
            continue;
        mem_window *window = &all->open[count++];
        window->query = spaced->query;
        window->stretch = spaced->stretch;
        window->core =
            (mem_range){spaced->x, (uint32_t)(spaced->earliest + context->options.min_length)};
        window->x = spaced->x;
        window->earliest = spaced->earliest;
        mem_window_open(window, context);
    }
    for (size_t i = 0; i < count; i++)
        mem_window_locate(&all->open[i], context);
    for (size_t i = 0; i < count; i++)
        mem_window_descend(&all->open[i], context);
    all->open_count = count;
    all->next_open = 0;
}

/* A walk to the left is one along strand 1, so its positions count from the query's end. */
typedef struct leftward {
    seeder *all;
    mem_context *context;
    const mem_spaced_window *window;
    mem_starts *starts;
    size_t limit;
} leftward;

/* A walk that is alone, and has one way on, needs no frontier. */
static bool enter(const leftward *left, size_t from, mem_place place, bool is_alone) {
    mem_context *context = left->context;
    const mem_spaced_window *window = left->window;
    const mem_query *query = window->query;
    for (;;) {
        size_t room = mem_room(context->graph, place);
        size_t length =
            mem_match_length(context, query, 1, from, place, pdx_min(room, left->limit - from));
        from += length;
        size_t x = query->length - from;
        if (length == 0 || x < window->earliest)
            return true;
        mem_matching_edges before = {0};
        if (length == room && from < left->limit)
            before = mem_edges_matching(context, place.step,
                                        mem_query_code(context->graph, query, 1, from));
        if (x <= window->x && mem_can_start(context, before)) {
            const mem_start start = {(uint32_t)(query - left->all->group->queries), (uint32_t)x,
                                     window->stretch.end, mem_flip(mem_move(place, length - 1))};
            if (!pdx_push(left->starts, start, context->error))
                return false;
        }
        if (before.end == 0 || x == window->earliest)
            return true;
        if (!is_alone || before.end - before.first > 1 ||
            !mem_may_take(context, 1, before.entry.step))
            return mem_frontier_push(&left->all->frontier, from, place.step, context->error);
        place = before.entry;
    }
}

static bool extend_left(const leftward *left, uint32_t at, uint32_t x) {
    mem_context *context = left->context;
    const mem_query *query = left->window->query;
    mem_frontier *frontier = &left->all->frontier;
    mem_place place;
    context->work_left--;
    bool ok = !mem_hit_place(context, query, at, x, &place) ||
              enter(left, query->length - 1 - x, mem_flip(place), true);
    while (ok && frontier->count > 0) {
        uint64_t next = mem_frontier_pop(frontier);
        const mem_edges edges = mem_edges_of(context->graph, pdx_arc_head(next));
        const mem_matching_edges matching =
            mem_edges_matching(context, pdx_arc_head(next),
                               mem_query_code(context->graph, query, 1, pdx_arc_tail(next)));
        context->work_left -= matching.end - matching.first;
        for (size_t edge = matching.first; ok && edge < matching.end; edge++)
            ok = !mem_may_take(context, 1, mem_edge_head(&edges, edge)) ||
                 enter(left, pdx_arc_tail(next), mem_entry_place(context->graph, &edges, edge),
                       false);
    }
    return ok;
}

static bool crowd_window(const seeder *all, const mem_context *context, mem_starts *starts) {
    const mem_spaced_window *window = &all->batch.windows[all->next];
    starts->count = all->first_start;
    for (size_t x = window->earliest; x <= window->x; x++)
        if (!pdx_push(starts,
                      mem_crowded_start((size_t)(window->query - all->group->queries), x,
                                        window->stretch.end),
                      context->error))
            return false;
    return true;
}

static bool take_cached(const leftward *left, const mem_cached_starts *cached) {
    const seeder *all = left->all;
    const mem_spaced_window *window = left->window;
    left->context->work_left -= 1 + cached->count;
    if (cached->is_crowded)
        return crowd_window(all, left->context, left->starts);
    for (size_t i = 0; i < cached->count; i++) {
        const mem_start start = {(uint32_t)(window->query - all->group->queries), window->x,
                                 window->stretch.end, all->cache.places.items[cached->first + i]};
        if (!pdx_push(left->starts, start, left->context->error))
            return false;
    }
    return true;
}

/* PDX_PAUSED if the window has more. */
static pdx_event take_hits(seeder *all, const leftward *left) {
    mem_context *context = left->context;
    mem_harvest harvest = {.hits = &all->hits, .allowance = ALLOWANCE};
    all->hits.count = 0;
    pdx_event event = mem_window_collect(&all->open[all->next_open], context, &harvest);
    context->work_left -= 1 + (ALLOWANCE - harvest.allowance) / MEM_HIT_COST;
    const mem_hit *hits = all->hits.items;
    for (size_t i = 0; i < all->hits.count; i++)
        mem_hit_prefetch_text(context->graph, &hits[i]);
    for (size_t i = 0; context->graph->links > 0 && i < all->hits.count; i++)
        mem_hit_prefetch_nodes(context->graph, &hits[i]);
    for (size_t i = 0; event != PDX_FAILED && i < all->hits.count; i++)
        if (!extend_left(left, hits[i].at, hits[i].x))
            return PDX_FAILED;
    return event;
}

/* PDX_PAUSED if the window has more. A match shorter than the stride may hold no seed. */
static pdx_event take_open_window(seeder *all, const leftward *left) {
    mem_context *context = left->context;
    const mem_spaced_window *window = left->window;
    const size_t min_length = context->options.min_length;
    if (min_length < context->index->seeds.settings.stride)
        return crowd_window(all, context, left->starts) ? PDX_DONE : PDX_FAILED;
    if (all->next_open == all->open_count)
        open_windows(all, context);
    const bool may_cache = is_short(context);
    const uint64_t key =
        may_cache ? mem_start_cache_key(window->query, window->stretch, window->x, min_length) : 0;
    const mem_cached_starts *cached = may_cache ? mem_start_cache_find(&all->cache, key) : NULL;
    if (cached != NULL) {
        all->next_open++;
        return take_cached(left, cached) ? PDX_DONE : PDX_FAILED;
    }
    pdx_event event = take_hits(all, left);
    if (event != PDX_FAILED && left->starts->count - all->first_start > context->most_starts) {
        if (may_cache)
            mem_start_cache_keep_crowded(&all->cache, key);
        event = crowd_window(all, context, left->starts) ? PDX_DONE : PDX_FAILED;
    } else if (event == PDX_DONE && may_cache &&
               !mem_start_cache_keep(&all->cache, key, left->starts, all->first_start,
                                     context->error)) {
        return PDX_FAILED;
    }
    all->next_open += event == PDX_DONE;
    return event;
}

static pdx_event take_window(seeder *all, mem_context *context, mem_starts *starts) {
    const mem_light_windows *batch = &all->batch;
    const mem_spaced_window *window = &batch->windows[all->next];
    size_t leftmost = window->earliest - (window->earliest > window->stretch.begin);
    const leftward left = {all, context, window, starts, window->query->length - leftmost};
    for (; all->next_hit < batch->hit_count && batch->hits[all->next_hit].window == all->next;
         all->next_hit++)
        if (!extend_left(&left, batch->hits[all->next_hit].at, batch->hits[all->next_hit].x))
            return PDX_FAILED;
    pdx_event event = needs_opening(context, window) ? take_open_window(all, &left) : PDX_DONE;
    if (event != PDX_DONE)
        return event;
    if (starts->count > all->first_start + 1)
        mem_starts_sort(starts, all->first_start);
    all->first_start = starts->count;
    return PDX_DONE;
}

/* PDX_DONE at the end of the batch, or of a window once there are enough starts. */
static pdx_event take_windows(seeder *all, mem_context *context, mem_starts *starts) {
    enum { ENOUGH_STARTS = 1024 };
    const mem_light_windows *batch = &all->batch;
    const bool may_open = batch->has_heavy || context->index->seed_list.count > 0;
    while (all->first_start < ENOUGH_STARTS) {
        size_t next_with_hit =
            all->next_hit < batch->hit_count ? batch->hits[all->next_hit].window : batch->count;
        size_t next = may_open ? all->next : next_with_hit;
        while (next < next_with_hit && !needs_opening(context, &batch->windows[next]))
            next++;
        all->next = next;
        if (next == batch->count)
            break;
        pdx_event event = context->work_left > 0 ? take_window(all, context, starts) : PDX_PAUSED;
        if (event != PDX_DONE)
            return event;
        all->next++;
    }
    return PDX_DONE;
}

static pdx_event advance(void *state, mem_context *context, mem_starts *starts) {
    seeder *all = state;
    if (starts->count == 0)
        all->first_start = 0;
    while (context->work_left > 0) {
        if (all->next == all->batch.count)
            fill_batch(all, context);
        if (all->batch.count == 0 && all->query == all->group->count)
            return PDX_DONE;
        pdx_event event = take_windows(all, context, starts);
        if (event == PDX_FAILED)
            return event;
        if (event == PDX_DONE && starts->count > 0)
            return PDX_FOUND;
    }
    return PDX_PAUSED;
}

static size_t bytes_held(const void *state) {
    const seeder *all = state;
    return all->hits.capacity * sizeof(mem_hit) + all->frontier.capacity * sizeof(uint64_t) +
           all->cache.places.capacity * sizeof(mem_place);
}

static void release(void *state) {
    seeder *all = state;
    pdx_free(all->hits.items);
    pdx_free(all->frontier.items);
    pdx_free(all->cache.places.items);
}

const mem_seeder mem_window_seeder = {
    sizeof(seeder), offsetof(seeder, group), begin, advance, bytes_held, release};
