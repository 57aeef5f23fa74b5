#include "index/mem/haplotypes/haplotypes.h"

#include "index/base/sort.h"
#include "index/base/suffix_sort.h"

static int compare_by_next(const void *a, const void *b) {
    const mem_run *left = a;
    const mem_run *right = b;
    return pdx_order((uint64_t)left->next << 32 | left->start,
                     (uint64_t)right->next << 32 | right->start);
}

static int compare_by_visit(const void *a, const void *b) {
    return pdx_order(((const mem_run *)a)->start, ((const mem_run *)b)->start);
}

static void sort_runs(const mem_haplotypes *haplotypes, mem_run *runs,
                      int (*compare)(const void *, const void *)) {
    const uint32_t *starts = haplotypes->run_starts;
    for (size_t step = 0; step < haplotypes->steps; step++)
        if (starts[step + 1] > starts[step])
            pdx_sort(runs + starts[step], starts[step + 1] - starts[step], sizeof *runs, compare);
}

static size_t path_start(const pdx_sequence_graph *input, size_t path) {
    return path > 0 ? input->path_ends.items[path - 1] : 0;
}

/* In the text of spell_backwards: the 0 after a path's first step. */
static size_t terminator_of(const pdx_sequence_graph *input, size_t path) {
    return path_start(input, path) + input->path_ends.items[path] + 2 * path + 1;
}

/* A 0, then each path and its reverse, each written backwards as step + 1 and ended by a 0. */
static void spell_backwards(const pdx_sequence_graph *input, uint32_t *text) {
    *text++ = 0;
    for (size_t path = 0; path < input->path_ends.count; path++) {
        size_t start = path_start(input, path);
        size_t end = input->path_ends.items[path];
        for (size_t i = end; i > start; i--)
            *text++ = input->steps.items[i - 1] + 1;
        *text++ = 0;
        for (size_t i = start; i < end; i++)
            *text++ = (input->steps.items[i] ^ 1) + 1;
        *text++ = 0;
    }
}

/* If that terminator stands after the first step of a path, the path begins at `visit`. */
static void note_first(const pdx_sequence_graph *input, mem_haplotype *firsts, size_t terminator,
                       uint32_t visit) {
    size_t low = 0;
    for (size_t high = input->path_ends.count - 1; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (terminator_of(input, middle) < terminator)
            low = middle + 1;
        else
            high = middle;
    }
    size_t start = path_start(input, low);
    if (terminator_of(input, low) == terminator)
        firsts[low] = (mem_haplotype){input->steps.items[start], visit,
                                      (uint32_t)(input->path_ends.items[low] - start)};
}

static bool collect_runs(mem_haplotypes *haplotypes, const pdx_sequence_graph *input,
                         const uint32_t *text, const uint32_t *sorted, size_t size,
                         pdx_error *error) {
    PDX_VECTOR(mem_run) runs = {0};
    uint32_t *visits = pdx_allocate_zeroed(haplotypes->steps, sizeof *visits, error);
    uint32_t *starts = pdx_allocate_zeroed(haplotypes->steps + 1, sizeof *starts, error);
    mem_haplotype *firsts = pdx_allocate_zeroed(input->path_ends.count, sizeof *firsts, error);
    bool ok = visits && starts && firsts;
    uint32_t visit = 0;
    for (size_t i = 0; ok && i < size; i++) {
        uint32_t symbol = text[sorted[i]];
        uint32_t following = sorted[i] > 0 ? text[sorted[i] - 1] : 0;
        visit = i > 0 && text[sorted[i - 1]] == symbol ? visit + 1 : 0;
        if (following == 0)
            continue;
        mem_run run = {following - 1, visit, 1, visits[following - 1]++};
        mem_run *last = symbol > 0 && starts[symbol - 1] > 0 ? &runs.items[runs.count - 1] : NULL;
        if (symbol == 0) {
            note_first(input, firsts, sorted[i], run.target);
        } else if (last && last->next == run.next && last->start + last->length == visit) {
            last->length++;
        } else {
            ok = pdx_push(&runs, run, error);
            starts[symbol - 1]++;
        }
    }
    haplotypes->visits = visits;
    haplotypes->run_starts = starts;
    haplotypes->firsts = firsts;
    haplotypes->runs = runs.items;
    haplotypes->run_count = runs.count;
    if (ok) {
        pdx_counts_to_starts(starts, haplotypes->steps);
        sort_runs(haplotypes, runs.items, compare_by_next);
    }
    return ok;
}

bool mem_haplotypes_build(mem_haplotypes *haplotypes, const pdx_sequence_graph *input,
                          pdx_error *error) {
    enum { MAX_STEPS = 500000000 }; /* so that four bytes for each, both ways, can be sorted */
    size_t paths = input->path_ends.count;
    *haplotypes = (mem_haplotypes){.names = pdx_names_list(&input->paths),
                                   .steps = paths > 0 ? 2 * input->label_ends.count : 0};
    if (input->steps.count + paths > MAX_STEPS)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the P and W lines have %zu steps, but an index holds %d; split the graph, "
                        "or leave some lines out",
                        input->steps.count, MAX_STEPS);
    size_t size = 2 * (input->steps.count + paths) + 1;
    uint32_t *text = pdx_allocate_zeroed(size, sizeof *text, error);
    if (!text)
        return false;
    spell_backwards(input, text);
    uint32_t *sorted = pdx_suffix_sort_integers(text, size, error);
    bool ok = sorted && collect_runs(haplotypes, input, text, sorted, size, error);
    pdx_free(text);
    pdx_free(sorted);
    return ok;
}

void mem_haplotypes_free(mem_haplotypes *haplotypes) {
    pdx_free(haplotypes->firsts);
    pdx_free(haplotypes->visits);
    pdx_free(haplotypes->run_starts);
    pdx_free(haplotypes->runs);
}

bool mem_haplotypes_save(const mem_haplotypes *all, pdx_writer *writer, pdx_error *error) {
    return pdx_writer_add_names(writer, "haplotype.names", all->names, error) &&
           pdx_writer_add_array(writer, "haplotype.firsts", all->firsts, all->names.count, error) &&
           pdx_writer_add_array(writer, "haplotype.visits", all->visits, all->steps, error) &&
           pdx_writer_add_array(writer, "haplotype.starts", all->run_starts, all->steps + 1,
                                error) &&
           pdx_writer_add_array(writer, "haplotype.runs", all->runs, all->run_count, error);
}

static bool is_sound(const mem_haplotypes *all) {
    for (size_t i = 0; i < all->names.count; i++)
        if (all->firsts[i].step >= all->steps)
            return false;
    for (size_t i = 0; i < all->run_count; i++)
        if (all->runs[i].next >= all->steps)
            return false;
    return pdx_is_partition(all->run_starts, all->steps, all->run_count);
}

bool mem_haplotypes_open(mem_haplotypes *all, const mem_graph *graph, const pdx_store *store,
                         pdx_error *error) {
    if (!pdx_store_get_names(store, "haplotype.names", &all->names, error))
        return false;
    all->steps = all->names.count > 0 ? 2 * graph->nodes : 0;
    return pdx_store_get_sized(store, "haplotype.firsts", all->firsts, all->names.count, error) &&
           pdx_store_get_sized(store, "haplotype.visits", all->visits, all->steps, error) &&
           pdx_store_get_sized(store, "haplotype.starts", all->run_starts, all->steps + 1, error) &&
           pdx_store_get(store, "haplotype.runs", all->runs, &all->run_count, error) &&
           pdx_store_require(is_sound(all), "haplotype.runs", error);
}

/* The first of a step's runs that sorts after `probe`. */
static size_t first_after(const mem_haplotypes *haplotypes, const mem_run *runs, uint32_t step,
                          mem_run probe, int (*compare)(const void *, const void *)) {
    size_t low = haplotypes->run_starts[step];
    for (size_t high = haplotypes->run_starts[step + 1]; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare(&runs[middle], &probe) > 0)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Where among the visits of `next` those end that come from the first `visit` visits of `step`. */
static uint32_t map_visit(const mem_haplotypes *haplotypes, uint32_t step, uint32_t visit,
                          uint32_t next) {
    const mem_run *runs = haplotypes->runs;
    size_t after = first_after(haplotypes, runs, step, (mem_run){.next = next, .start = visit},
                               compare_by_next);
    if (after > haplotypes->run_starts[step] && runs[after - 1].next == next) {
        const mem_run *run = &runs[after - 1];
        return run->target + (uint32_t)pdx_min(visit - run->start, run->length);
    }
    return after < haplotypes->run_starts[step + 1] && runs[after].next == next ? runs[after].target
                                                                                : 0;
}

mem_range mem_haplotypes_follow(const mem_haplotypes *haplotypes, uint32_t step, mem_range visits,
                                uint32_t next) {
    return (mem_range){map_visit(haplotypes, step, visits.begin, next),
                       map_visit(haplotypes, step, visits.end, next)};
}

mem_run *mem_haplotypes_runs_by_visit(const mem_haplotypes *haplotypes, pdx_error *error) {
    mem_run *runs = pdx_allocate(haplotypes->run_count, sizeof *runs, error);
    if (runs && haplotypes->run_count > 0) {
        memcpy(runs, haplotypes->runs, haplotypes->run_count * sizeof *runs);
        sort_runs(haplotypes, runs, compare_by_visit);
    }
    return runs;
}

size_t mem_haplotypes_run_of(const mem_haplotypes *haplotypes, const mem_run *by_visit,
                             uint32_t step, uint32_t visit) {
    size_t after =
        first_after(haplotypes, by_visit, step, (mem_run){.start = visit}, compare_by_visit);
    bool holds = after > haplotypes->run_starts[step] &&
                 visit - by_visit[after - 1].start < by_visit[after - 1].length;
    return holds ? after - 1 : PDX_NONE;
}

size_t mem_haplotypes_last_run(const mem_haplotypes *haplotypes, uint32_t step, uint32_t visit,
                               uint32_t next) {
    size_t after = first_after(haplotypes, haplotypes->runs, step,
                               (mem_run){.next = next, .start = visit}, compare_by_next);
    bool exists = after > haplotypes->run_starts[step] && haplotypes->runs[after - 1].next == next;
    return exists ? after - 1 : PDX_NONE;
}

bool mem_haplotypes_advance(const mem_haplotypes *haplotypes, const mem_run *by_visit,
                            mem_haplotype *at) {
    size_t found = mem_haplotypes_run_of(haplotypes, by_visit, at->step, at->visit);
    if (found == PDX_NONE)
        return false;
    const mem_run *run = &by_visit[found];
    *at = (mem_haplotype){run->next, run->target + (at->visit - run->start), at->length - 1};
    return true;
}
