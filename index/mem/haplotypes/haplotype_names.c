/*
 * The haplotypes that hold a path. The path is followed once in each direction, and each time only
 * the visits of haplotypes as they were written count. The cost is a binary search for each step
 * and for each occurrence.
 */
#include "index/base/bits.h"
#include "index/base/sort.h"
#include "index/mem/internal.h"

struct pdx_mem_carriers {
    const pdx_mem *index;
    pdx_span path, rest; /* `rest` is not yet followed in this direction */
    unsigned directions; /* that are done */
    uint32_t step;       /* the last followed, or PDX_NONE */
    mem_range visits;    /* that end the steps followed */
    uint32_t position;   /* of the last of them */
    size_t work;
    uint64_t *seen; /* a pdx_bits of the haplotypes */
    pdx_u32s found;
};

pdx_mem_carriers *pdx_mem_carriers_open(const pdx_mem *index, pdx_error *error) {
    pdx_mem_carriers *search = pdx_allocate_zeroed(1, sizeof *search, error);
    if (!search)
        return NULL;
    search->index = index;
    search->seen = pdx_allocate_zeroed(pdx_bits_words(index->haplotypes.names.count),
                                       sizeof *search->seen, error);
    if (search->seen)
        return search;
    pdx_free(search);
    return NULL;
}

void pdx_mem_carriers_close(pdx_mem_carriers *search) {
    if (!search)
        return;
    pdx_free(search->seen);
    pdx_free(search->found.items);
    pdx_free(search);
}

size_t pdx_mem_carriers_bytes(const pdx_mem_carriers *search) {
    return sizeof *search + search->index->haplotypes.names.count / 8 +
           search->found.capacity * sizeof(uint32_t);
}

pdx_span pdx_mem_haplotype_name(const pdx_mem *index, size_t id) {
    return pdx_name_at(&index->haplotypes.names, id);
}

static void begin_direction(pdx_mem_carriers *search, unsigned directions) {
    search->directions = directions;
    search->rest = search->path;
    search->step = PDX_NONE;
    search->visits = (mem_range){0, 0};
}

static size_t next_seen(const pdx_mem_carriers *search, size_t from) {
    return pdx_bits_next(search->seen, search->index->haplotypes.names.count, from);
}

void pdx_mem_carriers_seek(pdx_mem_carriers *search, pdx_span path) {
    size_t count = search->index->haplotypes.names.count;
    for (size_t id = 0; (id = next_seen(search, id)) < count;)
        pdx_bits_put(search->seen, count, id, false);
    search->path = path;
    begin_direction(search, 0);
}

/* Takes a step's text from the start of what is left, or in the second direction from its end. */
static pdx_span take_step(pdx_mem_carriers *search) {
    pdx_span *rest = &search->rest;
    if (search->directions == 0)
        return mem_cut_step(rest);
    size_t size = pdx_min(rest->size, 1);
    while (!mem_is_arrow(rest->data[rest->size - size]))
        size++;
    rest->size -= size;
    return (pdx_span){rest->data + rest->size, size};
}

static bool follow_step(pdx_mem_carriers *search, pdx_error *error) {
    const pdx_mem *index = search->index;
    const mem_haplotypes *all = &index->haplotypes;
    uint32_t step;
    if (!mem_parse_step(index, take_step(search), search->path, &step, error))
        return false;
    step ^= search->directions;
    mem_range visits = search->visits;
    if (search->step == PDX_NONE) {
        search->visits = mem_haplotypes_visits(all, step);
        search->position = step < all->steps ? index->samples.step_lasts[step] : 0;
    } else if (visits.begin < visits.end) {
        size_t run = mem_haplotypes_last_run(all, search->step, visits.end - 1, step);
        if (run != PDX_NONE && all->runs[run].start + all->runs[run].length < visits.end)
            search->position = index->samples.run_lasts[run];
        search->position++;
        search->visits = mem_haplotypes_follow(all, search->step, visits, step);
    }
    search->step = step;
    return true;
}

static void take_visit(pdx_mem_carriers *search) {
    const mem_samples *samples = &search->index->samples;
    size_t count = search->index->haplotypes.names.count;
    if (search->position < samples->offsets[count])
        pdx_bits_put(search->seen, count, pdx_part_of(samples->offsets, count, search->position),
                     true);
    if (--search->visits.end > search->visits.begin)
        search->position = mem_samples_before(samples, search->position);
}

pdx_event pdx_mem_carriers_find(pdx_mem_carriers *search, pdx_run *ids, pdx_error *error) {
    while (search->directions < 2) {
        if (pdx_pauses(&search->work, 2))
            return PDX_PAUSED;
        if (search->rest.size > 0 || search->step == PDX_NONE) {
            if (!follow_step(search, error))
                return PDX_FAILED;
        } else if (search->visits.begin < search->visits.end) {
            take_visit(search);
        } else {
            begin_direction(search, search->directions + 1);
        }
    }
    search->found.count = 0;
    for (size_t id = 0; (id = next_seen(search, id)) < search->index->haplotypes.names.count; id++)
        if (!pdx_push(&search->found, (uint32_t)id, error))
            return PDX_FAILED;
    *ids = (pdx_run){search->found.items, search->found.count};
    return PDX_FOUND;
}
