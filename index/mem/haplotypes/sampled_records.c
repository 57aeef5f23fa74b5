#include "index/mem/haplotypes/sampled_records.h"

#include "index/base/sort.h"
#include "index/mem/haplotypes/parcels.h"
#include "index/mem/haplotypes/record_encoder.h"

typedef struct sampler {
    const mem_graph *graph;
    const pdx_encoded_paths *paths;
    size_t steps, id_bytes, interval;
    /* The result. */
    pdx_buffer records;
    uint64_t *bases;
    uint32_t *offsets;
    uint64_t *letters;
    uint64_t visits; /* that have been passed */

    uint64_t *firsts; /* the step and the number of each path, ascending */
    size_t next_first;
    mem_step_order part;
    mem_parcels parcels;
    mem_record_cursor cursor;
    pdx_u64s taken;
    pdx_u32s
        outgoing; /* by edge of the present record: the last parcel that took it, or PDX_NONE */
    pdx_error *error;
} sampler;

static size_t part_size(const sampler *all) {
    return all->part.steps.end - all->part.steps.begin;
}

/*
 * Gives each step the most steps since a sampled one, and so 0 if it is sampled itself. Every cycle
 * has an edge that goes back in the order, and its head is sampled.
 */
static void choose_samples(const sampler *all, uint16_t *distances) {
    const uint32_t begin = all->part.steps.begin;
    for (size_t turn = 0; turn < part_size(all); turn++) {
        const uint32_t at = all->part.order[turn];
        mem_record record = mem_encoded_record(all->paths, begin + at);
        distances[at] = (uint16_t)((distances[at] + 1U) % all->interval);
        for (size_t edge = 0; edge < record.edges; edge++) {
            const uint32_t head = mem_record_take_edge(&record, all->steps).step;
            if (head != PDX_NONE)
                distances[head - begin] =
                    all->part.turns[head - begin] <= turn
                        ? 0
                        : (uint16_t)pdx_max(distances[head - begin], distances[at]);
        }
    }
}

static bool count_ending(sampler *all, mem_record record, size_t *count) {
    mem_record_cursor *cursor = &all->cursor;
    bool has_end = false;
    if (!mem_cursor_open(cursor, record, all->steps, all->error))
        return false;
    for (size_t edge = 0; edge < record.edges; edge++)
        has_end |= cursor->edges.items[edge].step == PDX_NONE;
    *count = 0;
    for (mem_run run; has_end && (run = mem_cursor_take(cursor, SIZE_MAX)).length > 0;)
        *count += run.next.step == PDX_NONE ? run.length : 0;
    return true;
}

static bool note_start(sampler *all, size_t step) {
    if (step % MEM_RECORD_GROUP == 0)
        all->bases[step / MEM_RECORD_GROUP] = all->records.size;
    const uint64_t offset = all->records.size - all->bases[step / MEM_RECORD_GROUP];
    all->offsets[step] = (uint32_t)offset;
    return offset <= UINT32_MAX || mem_fail_too_many_visits(all->error);
}

/* With room for its ids. The bit that marks it as sampled is the lowest of its second number. */
static bool copy_record(sampler *all, uint32_t step, bool is_sampled) {
    const pdx_span bytes = mem_encoded_bytes(all->paths, step);
    const mem_record record = mem_encoded_record(all->paths, step);
    size_t ids = record.visits;
    if (bytes.size > 0 && !is_sampled && !count_ending(all, record, &ids))
        return false;
    if (!pdx_buffer_reserve(&all->records, bytes.size + ids * all->id_bytes))
        return pdx_buffer_ok(&all->records, all->error);
    char *copy = memcpy(all->records.data + all->records.size, bytes.data, bytes.size);
    if (bytes.size > 0 && is_sampled)
        copy[(pdx_bits_for(record.visits) + 6) / 7] |= 1;
    all->records.size += bytes.size + ids * all->id_bytes;
    return note_start(all, step + 1);
}

static bool copy_records(sampler *all) {
    uint16_t *distances = pdx_allocate_zeroed(part_size(all), sizeof *distances, all->error);
    bool ok = distances != NULL;
    if (ok)
        choose_samples(all, distances);
    for (uint32_t at = 0; ok && at < part_size(all); at++)
        ok = copy_record(all, all->part.steps.begin + at, distances[at] == 0);
    pdx_free(distances);
    return ok;
}

static uint8_t *record_at(const sampler *all, size_t step) {
    return (uint8_t *)all->records.data + all->bases[step / MEM_RECORD_GROUP] + all->offsets[step];
}

static void put_id(const sampler *all, uint8_t *out, uint64_t token) {
    const uint32_t id = mem_token_path(token) / 2;
    for (size_t i = 0; i < all->id_bytes; i++)
        out[i] = (uint8_t)(id >> 8 * i);
}

/* A path must end where its reverse starts. */
static bool end_paths(sampler *all, const mem_record *record, const uint64_t *tokens,
                      uint64_t added, mem_run run) {
    for (size_t i = 0; i < run.length; i++) {
        const uint32_t path = mem_token_path(tokens[i]);
        if (all->paths->firsts.items[path ^ 1].step != (record->step ^ 1))
            return mem_fail_one_way(all->error);
        all->letters[path / 2] = (tokens[i] + added) >> MEM_TOKEN_PATH_BITS;
        if (!record->is_sampled)
            put_id(all, record_at(all, record->step + 1) - all->id_bytes * (run.next.rank + i + 1),
                   tokens[i]);
    }
    return true;
}

/* They join the last parcel that took their edge, if they come right after it. */
static bool send_on(sampler *all, const uint64_t *tokens, uint64_t added, mem_run run) {
    uint32_t *last = &all->outgoing.items[run.edge];
    const mem_parcel *open = *last == PDX_NONE ? NULL : &all->parcels.all.items[*last];
    if ((!open || open->first + open->tokens.count != run.next.rank) &&
        (*last = mem_parcels_open(&all->parcels, run.next, all->error)) == PDX_NONE)
        return false;
    pdx_u64s *sent = &all->parcels.all.items[*last].tokens;
    if (!pdx_reserve(sent, sent->count + run.length, all->error))
        return false;
    uint64_t *restrict out = sent->items + sent->count;
    for (size_t i = 0; i < run.length; i++)
        out[i] = tokens[i] + added;
    sent->count += run.length;
    return true;
}

static bool pass_parcel(sampler *all, const mem_record *record, uint32_t number) {
    mem_parcel *held = &all->parcels.all.items[number];
    held->added += (uint64_t)mem_label_length(all->graph, record->step >> 1) << MEM_TOKEN_PATH_BITS;
    const mem_parcel parcel = *held;
    const size_t count = parcel.tokens.count;
    all->visits += count;
    for (size_t i = 0; record->is_sampled && i < count; i++)
        put_id(all,
               record_at(all, record->step + 1) -
                   all->id_bytes * (record->visits - parcel.first - i),
               parcel.tokens.items[i]);
    mem_cursor_seek(&all->cursor, parcel.first);
    for (size_t done = 0; done < count;) {
        const mem_run run = mem_cursor_take(&all->cursor, count - done);
        if (run.length == count && all->taken.count == 1 && run.next.step != PDX_NONE) {
            mem_parcels_send(&all->parcels, number, run.next);
            return true;
        }
        if (!(run.next.step == PDX_NONE
                  ? end_paths(all, record, parcel.tokens.items + done, parcel.added, run)
                  : send_on(all, parcel.tokens.items + done, parcel.added, run)))
            return false;
        done += run.length;
    }
    mem_parcels_release(&all->parcels, number);
    return true;
}

static bool pass_step(sampler *all, uint32_t step) {
    const mem_record record = mem_record_in(record_at(all, step), record_at(all, step + 1), step);
    if (!mem_cursor_open(&all->cursor, record, all->steps, all->error) ||
        !pdx_reserve(&all->outgoing, record.edges, all->error))
        return false;
    for (size_t edge = 0; edge < record.edges; edge++)
        all->outgoing.items[edge] = PDX_NONE;
    for (size_t i = 0; i < all->taken.count; i++)
        if (!pass_parcel(all, &record, pdx_arc_head(all->taken.items[i])))
            return false;
    return true;
}

static bool start_paths(sampler *all) {
    uint32_t number = PDX_NONE;
    pdx_visit next = {PDX_NONE, 0};
    for (; all->next_first < all->paths->firsts.count &&
           pdx_arc_tail(all->firsts[all->next_first]) < all->part.steps.end;
         all->next_first++) {
        const uint32_t path = pdx_arc_head(all->firsts[all->next_first]);
        const pdx_visit first = all->paths->firsts.items[path];
        if (first.step != next.step || first.rank != next.rank)
            number = mem_parcels_open(&all->parcels, first, all->error);
        if (number == PDX_NONE ||
            !pdx_push(&all->parcels.all.items[number].tokens, path, all->error))
            return false;
        next = (pdx_visit){first.step, first.rank + 1};
    }
    return true;
}

static bool sample_part(sampler *all) {
    bool ok = mem_step_order_next(&all->part, all->paths, all->steps, all->error) &&
              copy_records(all) && mem_parcels_begin(&all->parcels, &all->part, all->error) &&
              start_paths(all);
    for (uint32_t step; ok &&
                        (ok = mem_parcels_take(&all->parcels, &step, &all->taken, all->error)) &&
                        step != PDX_NONE;)
        ok = pass_step(all, step);
    return ok;
}

/* The steps of all paths are a bound on those of each. */
static bool list_firsts(sampler *all, mem_haplotypes *haplotypes) {
    const size_t count = all->paths->firsts.count;
    mem_haplotype *firsts = pdx_allocate(count / 2, sizeof *firsts, all->error);
    haplotypes->firsts = firsts;
    all->firsts = pdx_allocate(count, sizeof *all->firsts, all->error);
    if (!firsts || !all->firsts)
        return false;
    for (size_t path = 0; path < count; path++) {
        const pdx_visit first = all->paths->firsts.items[path];
        all->firsts[path] = pdx_arc(first.step, path);
        if (path % 2 == 0)
            firsts[path / 2] = (mem_haplotype){first.step, first.rank, all->paths->visits / 2};
    }
    pdx_sort_unique(all->firsts, count);
    return true;
}

static uint64_t bytes_needed(const sampler *all) {
    enum { STEP_BYTES = 48, PATH_BYTES = 200 };
    return all->paths->records.size + all->paths->visits * all->id_bytes / all->interval +
           STEP_BYTES * all->steps + PATH_BYTES * all->paths->firsts.count;
}

bool mem_sample_records(const mem_budget *budget, mem_haplotypes *all, uint64_t *letters,
                        const pdx_progress *progress, pdx_error *error) {
    const pdx_encoded_paths *paths = &budget->input->encoded;
    const size_t count = paths->firsts.count / 2;
    const size_t steps = 2 * budget->graph->node_count;
    sampler run = {budget->graph,
                   paths,
                   steps,
                   mem_id_bytes(count),
                   mem_sample_interval(paths->visits, count, steps),
                   .error = error};
    run.letters = letters;
    if (count > MEM_MOST_ENCODED_PATHS)
        return pdx_fail(error, PDX_TOO_LARGE, "more than %d paths", MEM_MOST_ENCODED_PATHS);
    bool ok = mem_budget_require(budget, bytes_needed(&run), error) &&
              (run.bases = pdx_allocate(steps / MEM_RECORD_GROUP + 1, sizeof *run.bases, error)) &&
              (run.offsets = pdx_allocate(steps + 1, sizeof *run.offsets, error)) &&
              list_firsts(&run, all) && note_start(&run, 0);
    while (ok && run.part.steps.end < steps) {
        pdx_report_progress(progress, "sampling haplotypes", run.part.steps.end, steps);
        ok = sample_part(&run);
    }
    *all = (mem_haplotypes){
        all->names,       all->firsts, steps,      (const uint8_t *)run.records.data,
        run.records.size, run.bases,   run.offsets};
    pdx_free(run.firsts);
    mem_step_order_free(&run.part);
    mem_parcels_free(&run.parcels);
    mem_cursor_free(&run.cursor);
    pdx_free(run.taken.items);
    pdx_free(run.outgoing.items);
    return ok && (run.visits == paths->visits ||
                  pdx_fail(error, PDX_BAD_INPUT,
                           "the GBZ is damaged: some visits of its nodes lie on no path"));
}
