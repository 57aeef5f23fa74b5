#include "index/mem/haplotypes/inserted_paths.h"

#include "index/mem/haplotypes/record_encoder.h"

/* So many visits that go to a step, or that come from one. */
typedef struct tally {
    uint32_t step, count;
} tally;

/* Most have one or two items, so they start smaller than a PDX_VECTOR does. */
typedef struct tallies {
    tally *items;
    uint32_t count, capacity;
} tallies;

/* The visits that start here come first, and then those from each tail in its order. */
typedef struct growing_record {
    tallies runs;
    tallies tails; /* ascending */
    uint32_t started, visits;
} growing_record;

enum { STEP_BYTES = sizeof(growing_record) + 80 };

/* Moves the items from `at` on up by one. */
static bool open_gap(tallies *list, size_t at, pdx_error *error) {
    if (list->count == list->capacity) {
        const size_t capacity = 2 * (size_t)list->capacity + 1;
        tally *items = pdx_allocate(capacity, sizeof *items, error);
        if (!items)
            return false;
        for (size_t i = 0; i < list->count; i++)
            items[i] = list->items[i];
        pdx_free(list->items);
        *list = (tallies){items, list->count, (uint32_t)pdx_min(capacity, UINT32_MAX)};
    }
    memmove(list->items + at + 1, list->items + at, (list->count++ - at) * sizeof(tally));
    return true;
}

static bool insert_tally(tallies *list, size_t at, tally item, pdx_error *error) {
    if (!open_gap(list, at, error))
        return false;
    list->items[at] = item;
    return true;
}

/* Inserts a visit that goes to `head` at `*rank`, which becomes its rank among those that do. */
static bool insert_visit(tallies *runs, uint32_t head, uint32_t *rank, pdx_error *error) {
    uint32_t inside = *rank;
    size_t at = 0;
    for (*rank = 0; at < runs->count && inside >= runs->items[at].count;
         inside -= runs->items[at++].count)
        *rank += runs->items[at].step == head ? runs->items[at].count : 0;
    if (at < runs->count && runs->items[at].step == head) {
        *rank += inside;
        runs->items[at].count++;
        return true;
    }
    if (inside == 0 && at > 0 && runs->items[at - 1].step == head) {
        runs->items[at - 1].count++;
        return true;
    }
    if (inside > 0) {
        runs->items[at].count -= inside;
        if (!insert_tally(runs, at, (tally){runs->items[at].step, inside}, error))
            return false;
    }
    return insert_tally(runs, at + (inside > 0), (tally){head, 1}, error);
}

/* The rank of the first visit from a tail. `at` is where the tail is, or would be, in the list. */
static uint32_t first_from(const growing_record *record, uint32_t tail, size_t *at) {
    uint32_t rank = record->started;
    for (*at = 0; *at < record->tails.count && record->tails.items[*at].step < tail; ++*at)
        rank += record->tails.items[*at].count;
    return rank;
}

static bool arrive(growing_record *record, uint32_t tail, uint32_t *rank, pdx_error *error) {
    size_t at;
    *rank += first_from(record, tail, &at);
    if (at == record->tails.count || record->tails.items[at].step != tail)
        return insert_tally(&record->tails, at, (tally){tail, 1}, error);
    record->tails.items[at].count++;
    return true;
}

static bool insert_path(growing_record *records, pdx_run path, bool is_reverse,
                        pdx_encoded_paths *encoded, pdx_error *error) {
    uint32_t step = path.items[is_reverse ? path.count - 1 : 0] ^ is_reverse;
    uint32_t rank = records[step].started++;
    if (!pdx_push(&encoded->firsts, ((pdx_visit){step, rank}), error))
        return false;
    for (size_t next = 1; step != PDX_NONE; next++) {
        const uint32_t head =
            next < path.count ? path.items[is_reverse ? path.count - 1 - next : next] ^ is_reverse
                              : PDX_NONE;
        if (records[step].visits++ == UINT32_MAX)
            return mem_fail_too_many_visits(error);
        if (!insert_visit(&records[step].runs, head, &rank, error) ||
            (head != PDX_NONE && !arrive(&records[head], step, &rank, error)))
            return false;
        step = head;
    }
    return true;
}

static bool encode(const growing_record *records, uint32_t step, mem_record_encoder *record,
                   pdx_error *error) {
    const tallies *runs = &records[step].runs;
    mem_encoder_clear(record);
    for (const tally *run = runs->items; run < runs->items + runs->count; run++) {
        size_t edge = mem_encoder_find_edge(record, run->step);
        size_t at;
        if (edge == record->edges.count &&
            !mem_encoder_add_edge(
                record, run->step,
                run->step == PDX_NONE ? 0 : first_from(&records[run->step], step, &at), error))
            return false;
        if (!mem_encoder_add_run(record, edge, run->count, error))
            return false;
    }
    return true;
}

bool mem_insert_paths(const mem_budget *budget, pdx_encoded_paths *encoded,
                      const pdx_progress *progress, pdx_error *error) {
    const pdx_sequence_graph *input = budget->input;
    const size_t steps = 2 * input->label_ends.count;
    if (!mem_budget_require(budget, STEP_BYTES * steps, error))
        return false;
    growing_record *records = pdx_allocate_zeroed(steps, sizeof *records, error);
    mem_record_encoder record = {0};
    bool ok = records != NULL;
    for (size_t id = 0; ok && id < 2 * input->path_ends.count; id++) {
        pdx_report_progress(progress, "inserting haplotypes", id, 2 * input->path_ends.count);
        ok = insert_path(records, pdx_steps_of(input, id / 2), id % 2, encoded, error);
    }
    for (uint32_t step = 0; ok && step < steps; step++)
        ok = (records[step].visits == 0 || (encode(records, step, &record, error) &&
                                            mem_encoder_append(&record, step, encoded, error)));
    for (size_t step = 0; records && step < steps; step++) {
        pdx_free(records[step].runs.items);
        pdx_free(records[step].tails.items);
    }
    pdx_free(records);
    mem_encoder_free(&record);
    return ok;
}
