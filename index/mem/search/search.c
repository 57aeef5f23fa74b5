/*
 * A search joins two halves: the suffix tree gives the starts (starts.h), and the graph carries
 * each on (walk.h). It is a state machine and not a recursion, so it can stop after any row and go
 * on. For SMEMs each position is walked twice: to see how far its matches reach, and, if that is
 * further than any earlier position's, to report those that do.
 *
 * The matches are those of Rizzo, Caceres and Makinen, Finding maximal exact matches in graphs,
 * Algorithms for Molecular Biology 2024, Definition 1.
 */
#include "index/mem/search/walk.h"
#include "index/mem/starts.h"

enum { FUEL = 4096 };

typedef enum search_stage { NEXT_POSITION, NEXT_START, NEXT_ROW } search_stage;

struct pdx_mem_search {
    mem_scope scope;
    search_stage stage;
    size_t query_number;  /* that `walk` is set up for */
    size_t earlier_reach; /* of the positions before the current one */
    mem_walk walk;
    mem_starts starts;
};

pdx_mem_search *pdx_mem_search_open(const pdx_mem *index, const pdx_mem_options *options,
                                    const pdx_span *queries, size_t count, pdx_error *error) {
    if (options->min_length == 0) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "min_length must be at least 1");
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        if (queries[i].size > PDX_MEM_MAX_QUERY) {
            pdx_error_set(error, PDX_TOO_LARGE, "a query has more than %d letters",
                          PDX_MEM_MAX_QUERY);
            return NULL;
        }
    }
    /* Not zeroed: most of it is scratch, and a search of one read should not pay for that. */
    pdx_mem_search *search = pdx_allocate(1, sizeof *search, error);
    if (!search)
        return NULL;
    search->scope = (mem_scope){index, *options, FUEL};
    search->scope.options.forward_only |= !mem_is_dna(&index->graph);
    search->stage = NEXT_POSITION;
    search->query_number = SIZE_MAX;
    search->walk = (mem_walk){0};
    mem_starts_init(&search->starts, &search->scope, queries, count);
    return search;
}

void pdx_mem_search_close(pdx_mem_search *search) {
    if (!search)
        return;
    mem_walk_free(&search->walk);
    mem_starts_free(&search->starts);
    pdx_free(search);
}

size_t pdx_mem_search_bytes(const pdx_mem_search *search) {
    return sizeof *search + search->starts.group.bytes.capacity + search->walk.text.capacity +
           search->walk.frames.capacity * sizeof(mem_frame) +
           search->walk.memo.slot_count * sizeof(mem_memo_entry);
}

static void enter_position(pdx_mem_search *search) {
    if (search->query_number != search->starts.query_number) {
        search->query_number = search->starts.query_number;
        mem_walk_new_query(&search->walk, search->starts.query);
    }
    search->walk.probing = search->scope.options.mode == PDX_MEM_SMEM;
    search->earlier_reach = search->walk.reach;
    search->stage = NEXT_START;
}

static void leave_position(pdx_mem_search *search) {
    if (search->walk.probing && search->walk.reach > search->earlier_reach) {
        search->walk.probing = false;
        mem_starts_rewind(&search->starts);
    } else {
        search->starts.longest.reach = search->walk.reach;
        search->stage = NEXT_POSITION;
    }
}

static pdx_event begin_walk(pdx_mem_search *search, pdx_error *error) {
    mem_place start;
    pdx_event event = mem_starts_next(&search->starts, &search->scope, &start);
    if (event != PDX_FOUND)
        return event;
    search->stage = NEXT_ROW;
    return mem_walk_begin(&search->walk, &search->scope, search->starts.x, start, error)
               ? PDX_FOUND
               : PDX_FAILED;
}

static pdx_event find_row(pdx_mem_search *search, pdx_error *error) {
    for (;;) {
        pdx_event event;
        if (search->stage == NEXT_ROW) {
            event = mem_walk_next(&search->walk, &search->scope, error);
            if (event != PDX_DONE)
                return event;
            search->stage = NEXT_START;
        }
        if (search->stage == NEXT_POSITION) {
            event = mem_starts_advance(&search->starts, &search->scope, error);
            if (event != PDX_FOUND)
                return event;
            enter_position(search);
        }
        event = begin_walk(search, error);
        if (event == PDX_DONE)
            leave_position(search);
        else if (event != PDX_FOUND)
            return event;
    }
}

pdx_event pdx_mem_search_next(pdx_mem_search *search, pdx_mem_row *row, pdx_error *error) {
    pdx_event event = find_row(search, error);
    if (event == PDX_PAUSED)
        search->scope.fuel = FUEL;
    if (event == PDX_FOUND) {
        const mem_walk *walk = &search->walk;
        const mem_frame *last = &walk->frames.items[walk->frames.count - 1];
        *row = (pdx_mem_row){search->query_number, walk->x, last->y, last->path_length,
                             walk->path_start};
    }
    return event;
}

pdx_event pdx_mem_search_count(pdx_mem_search *search, pdx_mem_tally *tally, pdx_error *error) {
    mem_walk *walk = &search->walk;
    walk->counting = true;
    pdx_event event = find_row(search, error);
    if (event == PDX_PAUSED)
        search->scope.fuel = FUEL;
    *tally = (pdx_mem_tally){search->query_number, 0};
    if (event == PDX_FOUND) {
        tally->rows = walk->rows - walk->rows_at_start;
        search->stage = NEXT_START;
    }
    return event;
}

bool pdx_mem_search_path(pdx_mem_search *search, pdx_span *path, pdx_error *error) {
    enum { NODES_PER_UNIT = 16 };
    search->scope.fuel -= (int64_t)(search->walk.frames.count / NODES_PER_UNIT);
    return mem_walk_path(&search->walk, &search->scope.index->graph, path, error);
}

/* A mark is that of the starts, the reach, then that of the walk. */
bool pdx_mem_search_mark(const pdx_mem_search *search, pdx_u64s *mark, pdx_error *error) {
    if (!pdx_reserve(mark, mark->count + MEM_STARTS_MARK, error))
        return false;
    mem_starts_mark(&search->starts, mark->items + mark->count);
    mark->count += MEM_STARTS_MARK;
    return pdx_push(mark, search->walk.reach, error) &&
           mem_walk_mark(&search->walk, &search->scope.index->graph, mark, error);
}

static pdx_event seek(pdx_mem_search *search, const pdx_u64s *mark, pdx_error *error) {
    enum { WALK_MARK = MEM_STARTS_MARK + 1 };
    if (mark->count < WALK_MARK)
        return PDX_DONE;
    pdx_event event = mem_starts_resume(&search->starts, &search->scope, mark->items, error);
    if (event != PDX_FOUND)
        return event;
    enter_position(search);
    search->walk.probing = false;
    search->walk.reach = mark->items[MEM_STARTS_MARK];
    search->scope.fuel = FUEL;
    event = begin_walk(search, error);
    if (event != PDX_FOUND)
        return event;
    return mem_walk_resume(&search->walk, &search->scope, mark->items + WALK_MARK,
                           mark->count - WALK_MARK, error);
}

bool pdx_mem_search_resume(pdx_mem_search *search, const pdx_u64s *mark, pdx_error *error) {
    pdx_event event = seek(search, mark, error);
    if (event == PDX_FOUND || event == PDX_FAILED)
        return event == PDX_FOUND;
    return pdx_fail(error, PDX_STALE_PAGE,
                    "'after' leads to no row of this query; start again without it");
}
