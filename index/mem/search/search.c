/*
 * A search joins two halves: a seeder gives the starts (starts.h), and the graph carries each on
 * (extend.h). It is a state machine and not a recursion, so it can stop after any row and go on.
 *
 * With max_hits, the starts of an SMEM are walked twice: to count its rows, and to list them.
 *
 * The matches are those of Rizzo, Caceres and Makinen, Finding maximal exact matches in graphs,
 * Algorithms for Molecular Biology 2024, Definition 1.
 */
#include <stdalign.h>

#include "index/mem/search/path_text.h"
#include "index/mem/search/seeders.h"
#include "index/mem/search/text_scan.h"

/* A bookmark is these numbers, and then that of the extension. A row without a path has none of
 * those.
 */
enum { BOOKMARK_LAYOUT, BOOKMARK_QUERY, BOOKMARK_X, BOOKMARK_PLACE, BOOKMARK_EXTENSION };

/* No bookmark of an older layout starts with it. */
#define LAYOUT (UINT64_C(1) << 40)

typedef enum search_stage {
    NEXT_START,
    NEXT_ROW,
    NEXT_HITS, /* counting the rows of an SMEM, for max_hits */
} search_stage;

struct pdx_mem_search {
    mem_context context;
    const pdx_span *batch;
    size_t batch_size;
    mem_seeders seeders;
    /* The last start that was walked in this group, or else the position at which the group began.
     */
    mem_start walked;
    uint64_t first_unwalked; /* the least rank of a further start at that position */
    bool may_repeat;         /* a new seeder has begun there, and has not given starts yet */
    search_stage stage;
    bool is_counting;
    mem_starts starts;
    size_t ready, next; /* starts that the seeder has finished, and the next to walk */
    mem_text_scan scan; /* if the next is crowded */
    /* For max_hits: the starts of the present SMEM, and the extension's rows before it. */
    size_t smem_begin, smem_end;
    uint64_t rows_before;
    bool is_capped;    /* the row just found stands for all of an SMEM's */
    pdx_u64s bookmark; /* to go on from; empty once it is reached */
    mem_extension extension;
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
    const mem_seeder *seeder = mem_first_seeder(index, options);
    /* Most of it is scratch, and a search of one read should not pay for zeroing that. */
    pdx_mem_search *search = pdx_allocate(1, sizeof *search + seeder->size, error);
    if (!search)
        return NULL;
    memset(search, 0, offsetof(pdx_mem_search, group.queries));
    memset(search->seeder_state, 0, seeder->zeroed);
    mem_context_open(&search->context, index, options);
    search->batch = queries;
    search->batch_size = count;
    search->seeders = (mem_seeders){seeder, search->seeder_state, .deadline = INT64_MAX};
    return search;
}

void pdx_mem_search_close(pdx_mem_search *search) {
    if (!search)
        return;
    mem_seeders_release(&search->seeders);
    mem_extension_free(&search->extension);
    pdx_free(search->context.covers.blocks.items);
    pdx_free(search->starts.items);
    pdx_free(search->bookmark.items);
    pdx_free(search->group.bytes.items);
    pdx_free(search);
}

size_t pdx_mem_search_bytes(const pdx_mem_search *search) {
    return sizeof *search + mem_seeders_bytes(&search->seeders) +
           search->starts.capacity * sizeof(mem_start) + search->group.bytes.capacity +
           search->context.covers.blocks.capacity * sizeof(mem_cover) +
           search->extension.text.capacity + search->extension.frames.capacity * sizeof(mem_frame) +
           search->extension.memo.slot_count * sizeof(mem_memo_entry);
}

static bool load_group(pdx_mem_search *search, size_t first, size_t x) {
    enum { LETTERS_A_UNIT = 128 };
    mem_context *context = &search->context;
    mem_group *group = &search->group;
    if (!mem_group_load(group, context->graph->alphabet, context->vectors, search->batch, first,
                        search->batch_size, context->error))
        return false;
    for (size_t i = 0; i < group->count; i++)
        context->work_left -= 1 + (int64_t)group->queries[i].length / LETTERS_A_UNIT;
    context->tandem_repeats = context->chain_repeats = (mem_tandem_repeats){0};
    search->extension.query = NULL;
    context->covers.query = NULL;
    search->walked = (mem_start){.x = (uint32_t)x};
    search->first_unwalked = 0;
    search->may_repeat = false;
    return mem_seeders_begin(&search->seeders, context, group, x);
}

static bool is_at_walked(const pdx_mem_search *search) {
    return search->first_unwalked > 0 && search->next < search->ready &&
           search->starts.items[search->next].query == search->walked.query &&
           search->starts.items[search->next].x == search->walked.x;
}

/* Starts from the tree and those of an SMEM all have rows, so their position is finished first. */
static bool must_change_seeder(pdx_mem_search *search) {
    const bool all_have_rows =
        search->context.uses_tree || search->context.options.mode == PDX_MEM_SMEM;
    if (!all_have_rows && mem_is_crowded(&search->starts.items[search->next]))
        mem_end_first_turn(&search->seeders);
    return mem_turn_is_over(&search->seeders, &search->context) &&
           !(all_have_rows && is_at_walked(search));
}

static void drop_starts(pdx_mem_search *search) {
    if (search->first_unwalked > 0 && !is_at_walked(search))
        search->first_unwalked = UINT64_MAX;
    search->starts.count = search->ready = search->next = search->smem_end = 0;
    search->scan = (mem_text_scan){0};
}

/* The other seeder begins a group at the last walked position. The extension keeps its tally. */
static bool change_seeder(pdx_mem_search *search) {
    const uint64_t first_unwalked = search->first_unwalked;
    const bool is_same_query =
        search->extension.query == &search->group.queries[search->walked.query];
    search->starts.count = 0;
    search->seeders.turn++;
    if (!load_group(search, search->group.first + search->walked.query, search->walked.x))
        return false;
    search->extension.query = is_same_query ? &search->group.queries[0] : NULL;
    search->first_unwalked = first_unwalked;
    search->may_repeat = first_unwalked > 0;
    return true;
}

static void pass_walked_starts(pdx_mem_search *search) {
    search->may_repeat = false;
    for (; is_at_walked(search); search->next++) {
        const mem_start *start = &search->starts.items[search->next];
        if (search->first_unwalked == UINT64_MAX)
            continue;
        search->scan.rank = mem_is_crowded(start) ? search->first_unwalked : 0;
        if (mem_is_crowded(start) || mem_place_rank(start->place) >= search->first_unwalked)
            return;
    }
}

static pdx_event advance_seeder(pdx_mem_search *search) {
    mem_context *context = &search->context;
    const pdx_mem_options *options = &context->options;
    if (mem_turn_is_over(&search->seeders, context) && !change_seeder(search))
        return PDX_FAILED;
    const bool is_half_walked = search->may_repeat && search->first_unwalked < UINT64_MAX;
    context->takes_counts = search->is_counting && !is_half_walked && options->nodes == 0 &&
                            !options->haplotypes && options->max_hits == 0;
    pdx_event event = mem_seeders_advance(&search->seeders, context, &search->starts);
    if (event == PDX_FOUND)
        search->ready = search->starts.count;
    if (event == PDX_FOUND && search->may_repeat)
        pass_walked_starts(search);
    return event;
}

/* Replaces the starts, which have all been walked or are left to the other seeder. */
static pdx_event find_starts(pdx_mem_search *search) {
    const mem_group *group = &search->group;
    if (search->ready > 0)
        drop_starts(search);
    for (;;) {
        pdx_event event = group->count == 0 ? PDX_DONE : advance_seeder(search);
        if (event != PDX_DONE || group->first + group->count == search->batch_size)
            return event;
        search->seeders.turn = 0;
        if (!load_group(search, group->first + group->count, 0))
            return PDX_FAILED;
    }
}

static void turn_to_query(pdx_mem_search *search) {
    const mem_query *query = &search->group.queries[search->starts.items[search->next].query];
    if (search->extension.query != query)
        mem_extension_new_query(&search->extension, query);
}

/* PDX_DONE if the next start was crowded, and has no further place. */
static pdx_event begin_extension(pdx_mem_search *search, bool is_counting) {
    mem_start start = search->starts.items[search->next];
    turn_to_query(search);
    if (mem_is_crowded(&start)) {
        pdx_event event =
            mem_text_scan_next(&search->scan, &search->context, search->extension.query, &start);
        if (event == PDX_DONE) {
            search->scan = (mem_text_scan){0};
            search->next++;
        }
        if (event != PDX_FOUND)
            return event;
    } else {
        search->next++;
    }
    search->walked = start;
    search->first_unwalked = mem_place_rank(start.place) + 1;
    search->extension.counting = is_counting;
    return mem_extension_begin(&search->extension, &search->context, &start) ? PDX_FOUND
                                                                             : PDX_FAILED;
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
    mem_extension *extension = &search->extension;
    delimit_smem(search);
    turn_to_query(search);
    search->stage = NEXT_HITS;
    search->rows_before = extension->rows;
    uint64_t max_hits = pdx_min(search->context.options.max_hits, PDX_MEM_MAX_COUNT);
    extension->most_rows = pdx_min(extension->rows + max_hits, PDX_MEM_MAX_COUNT);
}

/* PDX_FOUND if the SMEM has too many rows, and PDX_DONE if they are to be listed. */
static pdx_event count_hits(pdx_mem_search *search) {
    mem_extension *extension = &search->extension;
    for (;;) {
        pdx_event event = mem_extension_next(extension, &search->context);
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event;
        if (extension->rows > extension->most_rows || search->next == search->smem_end)
            break;
        event = search->context.work_left > 0 ? begin_extension(search, true) : PDX_PAUSED;
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event;
    }
    search->scan = (mem_text_scan){0};
    search->is_capped = extension->rows > extension->most_rows;
    search->next = search->is_capped ? search->smem_end : search->smem_begin;
    search->stage = NEXT_START;
    extension->rows_at_start = search->rows_before;
    extension->rows = search->rows_before + search->is_capped;
    extension->most_rows = PDX_MEM_MAX_COUNT;
    return search->is_capped ? PDX_FOUND : PDX_DONE;
}

static pdx_event fail_stale(pdx_error *error) {
    pdx_error_set(error, PDX_STALE_PAGE,
                  "'after' leads to no row of this query; start again without it");
    return PDX_FAILED;
}

/* The seeder has begun at the bookmarked position, so its first starts must be of that. */
static pdx_event go_to_bookmark(pdx_mem_search *search) {
    const uint64_t *bookmark = search->bookmark.items;
    const mem_start *starts = search->starts.items;
    size_t walk_size = search->bookmark.count - BOOKMARK_EXTENSION;
    search->bookmark.count = 0;
    if (search->group.first + starts[0].query != bookmark[BOOKMARK_QUERY] ||
        starts[0].x != bookmark[BOOKMARK_X])
        return fail_stale(search->context.error);
    if (walk_size == 0)
        return PDX_FOUND;
    delimit_smem(search);
    search->scan.rank = mem_is_crowded(&starts[0]) ? bookmark[BOOKMARK_PLACE] : 0;
    while (search->next + 1 < search->smem_end &&
           mem_place_rank(starts[search->next].place) < bookmark[BOOKMARK_PLACE])
        search->next++;
    search->stage = NEXT_ROW;
    pdx_event event = begin_extension(search, false);
    if (event == PDX_FOUND && mem_place_rank(search->walked.place) != bookmark[BOOKMARK_PLACE])
        event = PDX_DONE;
    if (event == PDX_FOUND)
        event = mem_extension_resume(&search->extension, &search->context,
                                     bookmark + BOOKMARK_EXTENSION, walk_size);
    return event == PDX_FOUND || event == PDX_FAILED ? event : fail_stale(search->context.error);
}

/* PDX_FOUND once the search has moved on, and PDX_DONE if no start is left. */
static pdx_event take_start(pdx_mem_search *search) {
    if (search->next == search->ready || must_change_seeder(search)) {
        pdx_event event = find_starts(search);
        if (event != PDX_FOUND)
            return event == PDX_DONE && search->bookmark.count > 0
                       ? fail_stale(search->context.error)
                       : event;
        if (search->bookmark.count > 0)
            return go_to_bookmark(search);
        if (search->next == search->ready)
            return PDX_FOUND;
    }
    if (search->context.work_left <= 0)
        return PDX_PAUSED;
    if (search->context.options.max_hits > 0 && search->next >= search->smem_end) {
        begin_counting_hits(search);
        return PDX_FOUND;
    }
    pdx_event event = begin_extension(search, search->is_counting);
    search->stage = event == PDX_FOUND ? NEXT_ROW : NEXT_START;
    return event == PDX_DONE ? PDX_FOUND : event;
}

static pdx_event find_row(pdx_mem_search *search, pdx_error *error) {
    pdx_event event = PDX_DONE;
    search->context.error = error;
    search->is_capped = false;
    while (event == PDX_DONE) {
        if (search->stage == NEXT_ROW) {
            event = mem_extension_next(&search->extension, &search->context);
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
        mem_context_grant_work(&search->context);
    return event;
}

pdx_event pdx_mem_search_next(pdx_mem_search *search, pdx_mem_row *row, pdx_error *error) {
    const mem_extension *extension = &search->extension;
    pdx_event event = find_row(search, error);
    if (event != PDX_FOUND)
        return event;
    *row = (pdx_mem_row){extension->query->number, extension->x, extension->end, 0, 0};
    if (!search->is_capped) {
        const mem_frame *last = &extension->frames.items[extension->frames.count - 1];
        *row = (pdx_mem_row){row->query, extension->x, last->y, last->path_length,
                             extension->path_start};
    }
    return event;
}

pdx_event pdx_mem_search_count(pdx_mem_search *search, pdx_mem_tally *tally, pdx_error *error) {
    const mem_extension *extension = &search->extension;
    search->is_counting = true;
    pdx_event event = find_row(search, error);
    *tally = (pdx_mem_tally){extension->query ? extension->query->number : 0, 0};
    if (event == PDX_FOUND) {
        tally->rows = extension->rows - extension->rows_at_start;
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
    const mem_extension *extension = &search->extension;
    search->context.work_left -=
        extension->frames.items[extension->frames.count - 1].nodes / NODES_A_UNIT;
    return mem_extension_path(&search->extension, search->context.index, path, error);
}

bool pdx_mem_search_bookmark(const pdx_mem_search *search, pdx_u64s *bookmark, pdx_error *error) {
    const uint64_t numbers[BOOKMARK_EXTENSION] = {
        LAYOUT, search->extension.query->number, search->extension.x,
        search->is_capped ? 0 : mem_place_rank(search->walked.place)};
    for (size_t i = 0; i < BOOKMARK_EXTENSION; i++)
        if (!pdx_push(bookmark, numbers[i], error))
            return false;
    return search->is_capped || mem_extension_bookmark(&search->extension, bookmark, error);
}

bool pdx_mem_search_resume(pdx_mem_search *search, const pdx_u64s *bookmark, pdx_error *error) {
    const uint64_t *numbers = bookmark->items;
    if (bookmark->count < BOOKMARK_EXTENSION + (search->context.options.max_hits == 0) ||
        numbers[BOOKMARK_LAYOUT] != LAYOUT || numbers[BOOKMARK_QUERY] >= search->batch_size ||
        numbers[BOOKMARK_X] >= search->batch[numbers[BOOKMARK_QUERY]].size)
        return fail_stale(error) != PDX_FAILED;
    for (size_t i = 0; i < bookmark->count; i++)
        if (!pdx_push(&search->bookmark, numbers[i], error))
            return false;
    search->context.error = error;
    return load_group(search, numbers[BOOKMARK_QUERY], numbers[BOOKMARK_X]);
}
