/*
 * A search joins two halves: a seeder gives the starts (starts.h), and the graph carries each on
 * (walk.h). It is a state machine and not a recursion, so it can stop after any row and go on.
 *
 * With max_hits, the starts of an SMEM are walked twice: to count its rows, and to list them.
 *
 * The matches are those of Rizzo, Caceres and Makinen, Finding maximal exact matches in graphs,
 * Algorithms for Molecular Biology 2024, Definition 1.
 */
#include <stdalign.h>

#include "index/mem/search/extend.h"
#include "index/mem/search/text_scan.h"

enum { WORK_BETWEEN_PAUSES = 4096 };

/* A position is crowded only if scanning the text costs little for each of its starts. */
enum { ALWAYS_HELD_STARTS = 2048, SCANNED_LETTERS_A_START = 512 };

/* A mark is these numbers, and then that of the walk. A row without a path has none of those. */
enum { MARK_LAYOUT, MARK_QUERY, MARK_X, MARK_PLACE, MARK_WALK };

/* No mark of an older layout starts with it. */
#define LAYOUT (UINT64_C(1) << 40)

typedef enum search_stage {
    NEXT_START,
    NEXT_ROW,
    NEXT_HITS, /* counting the rows of an SMEM, for max_hits */
} search_stage;

struct pdx_mem_search {
    mem_scope scope;
    const pdx_span *batch;
    size_t batch_size;
    const mem_seeder *seeder;
    search_stage stage;
    bool is_counting;
    mem_starts starts;
    size_t ready, next; /* starts that the seeder has finished, and the next to walk */
    mem_text_scan scan; /* if the next is crowded */
    mem_place place;    /* of the start that is being walked */
    /* For max_hits: the starts of the present SMEM, and the walk's rows before it. */
    size_t smem_begin, smem_end;
    uint64_t rows_before;
    bool is_capped; /* the row just found stands for all of an SMEM's */
    pdx_u64s mark;  /* to go on from; empty once it is reached */
    mem_walk walk;
    mem_group group;
    alignas(max_align_t) char seeder_state[];
};

static bool check_request(const pdx_mem_options *options, const pdx_span *queries, size_t count,
                          pdx_error *error) {
    if (options->min_length == 0)
        return pdx_fail_argument(error, "min_length must be at least 1");
    if (options->max_hits > 0 && options->mode != PDX_MEM_SMEM)
        return pdx_fail_argument(error, "max_hits needs the mode smem");
    for (size_t i = 0; i < count; i++)
        if (queries[i].size > PDX_MEM_MAX_QUERY)
            return pdx_fail(error, PDX_TOO_LARGE, "a query has more than %d letters",
                            PDX_MEM_MAX_QUERY);
    return true;
}

pdx_mem_search *pdx_mem_search_open(const pdx_mem *index, const pdx_mem_options *options,
                                    const pdx_span *queries, size_t count, pdx_error *error) {
    if (!check_request(options, queries, count, error))
        return NULL;
    const mem_seeder *seeder = !mem_is_dna(&index->graph)      ? &mem_suffix_seeder
                               : options->mode == PDX_MEM_SMEM ? &mem_smem_seeder
                                                               : &mem_window_seeder;
    /* Most of it is scratch, and a search of one read should not pay for zeroing that. */
    pdx_mem_search *search = pdx_allocate(1, sizeof *search + seeder->size, error);
    if (!search)
        return NULL;
    memset(search, 0, offsetof(pdx_mem_search, group.queries));
    memset(search->seeder_state, 0, seeder->zeroed);
    mem_scope *scope = &search->scope;
    scope->index = index;
    scope->graph = &index->graph;
    scope->vectors = mem_vectors_for(options->without_vectors);
    scope->options = *options;
    scope->options.min_length = pdx_min(options->min_length, PDX_MEM_MAX_QUERY + (size_t)1);
    scope->options.forward_only |= !mem_is_dna(&index->graph);
    scope->work_left = WORK_BETWEEN_PAUSES;
    scope->most_starts =
        options->most_starts > 0
            ? options->most_starts
            : pdx_max(ALWAYS_HELD_STARTS, index->graph.text_size / SCANNED_LETTERS_A_START);
    search->batch = queries;
    search->batch_size = count;
    search->seeder = seeder;
    return search;
}

void pdx_mem_search_close(pdx_mem_search *search) {
    if (!search)
        return;
    search->seeder->release(search->seeder_state);
    mem_walk_free(&search->walk);
    pdx_free(search->starts.items);
    pdx_free(search->mark.items);
    pdx_free(search->group.bytes.items);
    pdx_free(search);
}

size_t pdx_mem_search_bytes(const pdx_mem_search *search) {
    return sizeof *search + search->seeder->size +
           search->seeder->bytes_held(search->seeder_state) +
           search->starts.capacity * sizeof(mem_start) + search->group.bytes.capacity +
           search->walk.text.capacity + search->walk.frames.capacity * sizeof(mem_frame) +
           search->walk.memo.slot_count * sizeof(mem_memo_entry);
}

static bool load_group(pdx_mem_search *search, size_t first, size_t x) {
    enum { LETTERS_A_UNIT = 128 };
    mem_scope *scope = &search->scope;
    mem_group *group = &search->group;
    if (!mem_group_load(group, scope->graph->alphabet, scope->vectors, search->batch, first,
                        search->batch_size, scope->error))
        return false;
    for (size_t i = 0; i < group->count; i++)
        scope->work_left -= 1 + (int64_t)group->queries[i].length / LETTERS_A_UNIT;
    scope->long_matches = (mem_long_matches){0};
    search->walk.query = NULL;
    search->seeder->begin(search->seeder_state, scope, group, x);
    return true;
}

/* Replaces the starts, which have all been walked. */
static pdx_event find_starts(pdx_mem_search *search) {
    const mem_group *group = &search->group;
    if (search->ready > 0)
        search->starts.count = search->ready = search->next = search->smem_end = 0;
    for (;;) {
        pdx_event event =
            group->count == 0
                ? PDX_DONE
                : search->seeder->advance(search->seeder_state, &search->scope, &search->starts);
        if (event == PDX_FOUND)
            search->ready = search->starts.count;
        if (event != PDX_DONE || group->first + group->count == search->batch_size)
            return event;
        if (!load_group(search, group->first + group->count, 0))
            return PDX_FAILED;
    }
}

static void turn_to_query(pdx_mem_search *search) {
    const mem_query *query = &search->group.queries[search->starts.items[search->next].query];
    if (search->walk.query != query)
        mem_walk_new_query(&search->walk, query);
}

/* PDX_DONE if the next start was crowded, and has no further place. */
static pdx_event begin_walk(pdx_mem_search *search, bool is_counting) {
    mem_start start = search->starts.items[search->next];
    turn_to_query(search);
    if (mem_is_crowded(&start)) {
        pdx_event event =
            mem_text_scan_next(&search->scan, &search->scope, search->walk.query, &start);
        if (event == PDX_DONE) {
            search->scan = (mem_text_scan){0};
            search->next++;
        }
        if (event != PDX_FOUND)
            return event;
    } else {
        search->next++;
    }
    search->place = start.place;
    search->walk.counting = is_counting;
    return mem_walk_begin(&search->walk, &search->scope, &start) ? PDX_FOUND : PDX_FAILED;
}

/* Finds the starts that share their query and position with the next. */
static void delimit_smem(pdx_mem_search *search) {
    const mem_start *starts = search->starts.items;
    size_t end = search->smem_begin = search->next;
    while (end < search->ready && starts[end].query == starts[search->next].query &&
           starts[end].x == starts[search->next].x)
        end++;
    search->smem_end = end;
}

static void begin_counting_hits(pdx_mem_search *search) {
    mem_walk *walk = &search->walk;
    delimit_smem(search);
    turn_to_query(search);
    search->stage = NEXT_HITS;
    search->rows_before = walk->rows;
    uint64_t max_hits = pdx_min(search->scope.options.max_hits, PDX_MEM_MAX_COUNT);
    walk->most_rows = pdx_min(walk->rows + max_hits, PDX_MEM_MAX_COUNT);
}

/* PDX_FOUND if the SMEM has too many rows, and PDX_DONE if they are to be listed. */
static pdx_event count_hits(pdx_mem_search *search) {
    mem_walk *walk = &search->walk;
    for (;;) {
        pdx_event event = mem_walk_next(walk, &search->scope);
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event;
        if (walk->rows > walk->most_rows || search->next == search->smem_end)
            break;
        event = search->scope.work_left > 0 ? begin_walk(search, true) : PDX_PAUSED;
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event;
    }
    search->scan = (mem_text_scan){0};
    search->is_capped = walk->rows > walk->most_rows;
    search->next = search->is_capped ? search->smem_end : search->smem_begin;
    search->stage = NEXT_START;
    walk->rows_at_start = search->rows_before;
    walk->rows = search->rows_before + search->is_capped;
    walk->most_rows = PDX_MEM_MAX_COUNT;
    return search->is_capped ? PDX_FOUND : PDX_DONE;
}

static pdx_event fail_stale(pdx_error *error) {
    pdx_error_set(error, PDX_STALE_PAGE,
                  "'after' leads to no row of this query; start again without it");
    return PDX_FAILED;
}

/* The seeder has begun at the marked position, so its first starts must be of that. */
static pdx_event go_to_mark(pdx_mem_search *search) {
    const uint64_t *mark = search->mark.items;
    const mem_start *starts = search->starts.items;
    size_t walk_size = search->mark.count - MARK_WALK;
    search->mark.count = 0;
    if (search->group.first + starts[0].query != mark[MARK_QUERY] || starts[0].x != mark[MARK_X])
        return fail_stale(search->scope.error);
    if (walk_size == 0)
        return PDX_FOUND;
    delimit_smem(search);
    search->scan.rank = mem_is_crowded(&starts[0]) ? mark[MARK_PLACE] : 0;
    while (search->next + 1 < search->smem_end &&
           mem_place_rank(starts[search->next].place) < mark[MARK_PLACE])
        search->next++;
    search->stage = NEXT_ROW;
    pdx_event event = begin_walk(search, false);
    if (event == PDX_FOUND && mem_place_rank(search->place) != mark[MARK_PLACE])
        event = PDX_DONE;
    if (event == PDX_FOUND)
        event = mem_walk_resume(&search->walk, &search->scope, mark + MARK_WALK, walk_size);
    return event == PDX_FOUND || event == PDX_FAILED ? event : fail_stale(search->scope.error);
}

/* PDX_FOUND once the search has moved on, and PDX_DONE if no start is left. */
static pdx_event take_start(pdx_mem_search *search) {
    if (search->next == search->ready) {
        pdx_event event = find_starts(search);
        if (event != PDX_FOUND)
            return event == PDX_DONE && search->mark.count > 0 ? fail_stale(search->scope.error)
                                                               : event;
        if (search->mark.count > 0)
            return go_to_mark(search);
    }
    if (search->scope.work_left <= 0)
        return PDX_PAUSED;
    if (search->scope.options.max_hits > 0 && search->next >= search->smem_end) {
        begin_counting_hits(search);
        return PDX_FOUND;
    }
    pdx_event event = begin_walk(search, search->is_counting);
    search->stage = event == PDX_FOUND ? NEXT_ROW : NEXT_START;
    return event == PDX_DONE ? PDX_FOUND : event;
}

static pdx_event find_row(pdx_mem_search *search, pdx_error *error) {
    pdx_event event = PDX_DONE;
    search->scope.error = error;
    search->is_capped = false;
    while (event == PDX_DONE) {
        if (search->stage == NEXT_ROW) {
            event = mem_walk_next(&search->walk, &search->scope);
            search->stage = event == PDX_DONE ? NEXT_START : NEXT_ROW;
        } else if (search->stage == NEXT_HITS) {
            event = count_hits(search);
        } else if ((event = take_start(search)) == PDX_FOUND) {
            event = PDX_DONE;
        } else {
            break;
        }
    }
    if (event == PDX_PAUSED)
        search->scope.work_left = WORK_BETWEEN_PAUSES;
    return event;
}

pdx_event pdx_mem_search_next(pdx_mem_search *search, pdx_mem_row *row, pdx_error *error) {
    const mem_walk *walk = &search->walk;
    pdx_event event = find_row(search, error);
    if (event != PDX_FOUND)
        return event;
    *row = (pdx_mem_row){walk->query->number, walk->x, walk->end, 0, 0};
    if (!search->is_capped) {
        const mem_frame *last = &walk->frames.items[walk->frames.count - 1];
        *row = (pdx_mem_row){row->query, walk->x, last->y, last->path_length, walk->path_start};
    }
    return event;
}

pdx_event pdx_mem_search_count(pdx_mem_search *search, pdx_mem_tally *tally, pdx_error *error) {
    const mem_walk *walk = &search->walk;
    search->is_counting = true;
    pdx_event event = find_row(search, error);
    *tally = (pdx_mem_tally){walk->query ? walk->query->number : 0, 0};
    if (event == PDX_FOUND) {
        tally->rows = walk->rows - walk->rows_at_start;
        search->stage = NEXT_START;
    }
    return event;
}

bool pdx_mem_search_path(pdx_mem_search *search, pdx_span *path, pdx_error *error) {
    enum { NODES_A_UNIT = 16 };
    if (search->is_capped) {
        *path = pdx_span_of(PDX_MEM_NO_PATH);
        return true;
    }
    search->scope.work_left -= (int64_t)(search->walk.frames.count / NODES_A_UNIT);
    return mem_walk_path(&search->walk, &search->scope.index->names, path, error);
}

bool pdx_mem_search_mark(const pdx_mem_search *search, pdx_u64s *mark, pdx_error *error) {
    const uint64_t numbers[MARK_WALK] = {LAYOUT, search->walk.query->number, search->walk.x,
                                         search->is_capped ? 0 : mem_place_rank(search->place)};
    for (size_t i = 0; i < MARK_WALK; i++)
        if (!pdx_push(mark, numbers[i], error))
            return false;
    return search->is_capped || mem_walk_mark(&search->walk, mark, error);
}

bool pdx_mem_search_resume(pdx_mem_search *search, const pdx_u64s *mark, pdx_error *error) {
    const uint64_t *numbers = mark->items;
    if (mark->count < MARK_WALK + (search->scope.options.max_hits == 0) ||
        numbers[MARK_LAYOUT] != LAYOUT || numbers[MARK_QUERY] >= search->batch_size ||
        numbers[MARK_X] >= search->batch[numbers[MARK_QUERY]].size)
        return fail_stale(error) != PDX_FAILED;
    for (size_t i = 0; i < mark->count; i++)
        if (!pdx_push(&search->mark, numbers[i], error))
            return false;
    search->scope.error = error;
    return load_group(search, numbers[MARK_QUERY], numbers[MARK_X]);
}
