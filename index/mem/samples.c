#include "index/mem/samples.h"

#include "index/base/sort.h"

/* A run, or a visit at which a haplotype ends. */
typedef struct piece {
    uint32_t step, visit;
    uint32_t first, last; /* positions */
} piece;

typedef struct sampler {
    const mem_haplotypes *all;
    mem_run *by_visit;
    PDX_VECTOR(piece) pieces; /* those of `by_visit`, then the ends */
    uint32_t position, total;
    pdx_error *error;
} sampler;

static bool require_sound(bool sound, pdx_error *error) {
    return pdx_store_require(sound, "haplotype.runs", error);
}

static bool walk(sampler *in, uint32_t step, uint32_t visit) {
    for (; in->position < in->total; in->position++) {
        size_t found = mem_haplotypes_run_of(in->all, in->by_visit, step, visit);
        if (found == PDX_NONE) {
            piece end = {step, visit, in->position, in->position};
            in->position++;
            return pdx_push(&in->pieces, end, in->error);
        }
        const mem_run *run = &in->by_visit[found];
        piece *sample = &in->pieces.items[found];
        if (visit == run->start)
            *sample = (piece){step, visit, in->position, sample->last};
        if (visit - run->start == run->length - 1)
            sample->last = in->position;
        step = run->next;
        visit = run->target + (visit - run->start);
    }
    return require_sound(false, in->error);
}

/* Each step's first visits are those that no run leads to. The haplotypes' own are `taken`. */
static bool walk_reverses(sampler *in, uint32_t *starting, const uint64_t *taken) {
    const mem_haplotypes *all = in->all;
    size_t next = 0;
    size_t walks = 0;
    for (size_t i = 0; i < all->run_count; i++)
        starting[all->runs[i].next] -= all->runs[i].length;
    for (uint32_t step = 0; step < all->steps; step++) {
        for (uint32_t visit = 0; visit < starting[step] + all->visits[step]; visit++) {
            if (next < all->names.count && taken[next] == pdx_arc(step, visit))
                next++;
            else if (!require_sound(walks++ < all->names.count, in->error) ||
                     !walk(in, step, visit))
                return false;
        }
    }
    return require_sound(in->position == in->total, in->error);
}

static bool walk_all(sampler *in, uint32_t *offsets) {
    const mem_haplotypes *all = in->all;
    size_t count = all->names.count;
    uint64_t *taken = pdx_allocate(count, sizeof *taken, in->error);
    uint32_t *starting = pdx_allocate_zeroed(all->steps, sizeof *starting, in->error);
    bool ok = taken && starting;
    for (size_t i = 0; ok && i < count; i++) {
        offsets[i] = in->position;
        taken[i] = pdx_arc(all->firsts[i].step, all->firsts[i].visit);
        ok = walk(in, all->firsts[i].step, all->firsts[i].visit);
    }
    offsets[count] = in->position;
    ok = ok && require_sound(pdx_sort_unique(taken, count) == count, in->error) &&
         walk_reverses(in, starting, taken);
    pdx_free(taken);
    pdx_free(starting);
    return ok;
}

static int compare_pieces(const void *a, const void *b) {
    const piece *left = a;
    const piece *right = b;
    return pdx_order(pdx_arc(left->step, left->visit), pdx_arc(right->step, right->visit));
}

static bool keep_run_lasts(mem_samples *samples, const sampler *in) {
    const mem_haplotypes *all = in->all;
    uint32_t *lasts = pdx_allocate_zeroed(all->run_count, sizeof *lasts, in->error);
    samples->run_lasts = lasts;
    for (uint32_t step = 0; lasts && step < all->steps; step++) {
        for (size_t i = all->run_starts[step]; i < all->run_starts[step + 1]; i++) {
            size_t found = mem_haplotypes_run_of(all, in->by_visit, step, all->runs[i].start);
            if (!require_sound(found != PDX_NONE, in->error))
                return false;
            lasts[i] = in->pieces.items[found].last;
        }
    }
    return lasts != NULL;
}

static bool keep_breaks(mem_samples *samples, sampler *in) {
    const piece *pieces = in->pieces.items;
    uint32_t *lasts = pdx_allocate_zeroed(in->all->steps, sizeof *lasts, in->error);
    pdx_u64s pairs = {0};
    bool ok = (samples->step_lasts = lasts) != NULL;
    pdx_sort(in->pieces.items, in->pieces.count, sizeof *pieces, compare_pieces);
    for (size_t i = 0; ok && i < in->pieces.count; i++) {
        lasts[pieces[i].step] = pieces[i].last;
        if (i > 0 && pieces[i].step == pieces[i - 1].step)
            ok = pdx_push(&pairs, pdx_arc(pieces[i].first, pieces[i - 1].last), in->error);
    }
    size_t count = samples->break_count = pdx_sort_unique(pairs.items, pairs.count);
    uint32_t *breaks = pdx_allocate(count, sizeof *breaks, in->error);
    uint32_t *befores = pdx_allocate(count, sizeof *befores, in->error);
    samples->breaks = breaks;
    samples->befores = befores;
    ok = ok && breaks && befores;
    for (size_t i = 0; ok && pairs.items && i < count; i++) {
        breaks[i] = pdx_arc_tail(pairs.items[i]);
        befores[i] = pdx_arc_head(pairs.items[i]);
    }
    pdx_free(pairs.items);
    return ok;
}

bool mem_samples_build(mem_samples *samples, const mem_haplotypes *all, pdx_error *error) {
    uint64_t total = 0;
    for (size_t i = 0; i < all->names.count; i++)
        total += 2 * (uint64_t)all->firsts[i].length;
    uint32_t *offsets = pdx_allocate(all->names.count + 1, sizeof *offsets, error);
    *samples = (mem_samples){.offsets = offsets};
    sampler in = {.all = all, .total = (uint32_t)total, .error = error};
    in.by_visit = mem_haplotypes_runs_by_visit(all, error);
    in.pieces.items = pdx_allocate_zeroed(all->run_count, sizeof(piece), error);
    in.pieces.count = in.pieces.capacity = all->run_count;
    bool ok = offsets && in.by_visit && in.pieces.items &&
              require_sound(total <= UINT32_MAX, error) && walk_all(&in, offsets) &&
              keep_run_lasts(samples, &in) && keep_breaks(samples, &in);
    pdx_free(in.by_visit);
    pdx_free(in.pieces.items);
    return ok;
}

void mem_samples_free(mem_samples *samples) {
    pdx_free(samples->offsets);
    pdx_free(samples->step_lasts);
    pdx_free(samples->run_lasts);
    pdx_free(samples->breaks);
    pdx_free(samples->befores);
}

bool mem_samples_save(const mem_samples *samples, const mem_haplotypes *all, pdx_writer *writer,
                      pdx_error *error) {
    size_t breaks = samples->break_count;
    return pdx_writer_add_array(writer, "sample.offsets", samples->offsets, all->names.count + 1,
                                error) &&
           pdx_writer_add_array(writer, "sample.steps", samples->step_lasts, all->steps, error) &&
           pdx_writer_add_array(writer, "sample.runs", samples->run_lasts, all->run_count, error) &&
           pdx_writer_add_array(writer, "sample.breaks", samples->breaks, breaks, error) &&
           pdx_writer_add_array(writer, "sample.befores", samples->befores, breaks, error);
}

bool mem_samples_open(mem_samples *samples, const mem_haplotypes *all, const pdx_store *store,
                      pdx_error *error) {
    return pdx_store_get_sized(store, "sample.offsets", samples->offsets, all->names.count + 1,
                               error) &&
           pdx_store_require(samples->offsets[0] == 0, "sample.offsets", error) &&
           pdx_store_get_sized(store, "sample.steps", samples->step_lasts, all->steps, error) &&
           pdx_store_get_sized(store, "sample.runs", samples->run_lasts, all->run_count, error) &&
           pdx_store_get(store, "sample.breaks", samples->breaks, &samples->break_count, error) &&
           pdx_store_get_sized(store, "sample.befores", samples->befores, samples->break_count,
                               error);
}

uint32_t mem_samples_before(const mem_samples *samples, uint32_t position) {
    size_t next = pdx_lower_bound(samples->breaks, 0, samples->break_count, position);
    return next < samples->break_count ? samples->befores[next] - (samples->breaks[next] - position)
                                       : PDX_NONE;
}
