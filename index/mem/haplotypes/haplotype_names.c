/*
 * The haplotypes that hold a path. Following the path gives a range of visits of its last step.
 * Those go on together, splitting where the haplotypes part, until each range comes to a sampled
 * step, which names them.
 */
#include "index/mem/internal.h"

struct pdx_mem_haplotype_search {
    const pdx_mem *index;
    pdx_span path, rest; /* `rest` is not yet followed */
    mem_visits visits;   /* that end the steps followed; of the step PDX_NONE before the first */
    /* The ranges that are `distance` steps past the path, and those one step further. */
    mem_visit_ranges near, far;
    size_t distance;
    size_t work;
    uint64_t *seen; /* a pdx_bits of the haplotypes */
    pdx_u32s found;
};

pdx_mem_haplotype_search *pdx_mem_haplotype_search_open(const pdx_mem *index, pdx_error *error) {
    pdx_mem_haplotype_search *search = pdx_allocate_zeroed(1, sizeof *search, error);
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

void pdx_mem_haplotype_search_close(pdx_mem_haplotype_search *search) {
    if (!search)
        return;
    pdx_free(search->near.items);
    pdx_free(search->far.items);
    pdx_free(search->seen);
    pdx_free(search->found.items);
    pdx_free(search);
}

size_t pdx_mem_haplotype_search_bytes(const pdx_mem_haplotype_search *search) {
    return sizeof *search + search->index->haplotypes.names.count / 8 +
           (search->near.capacity + search->far.capacity) * sizeof(mem_visits) +
           search->found.capacity * sizeof(uint32_t);
}

pdx_span pdx_mem_haplotype_name(const pdx_mem *index, size_t id) {
    return pdx_name_at(&index->haplotypes.names, id);
}

static size_t next_seen(const pdx_mem_haplotype_search *search, size_t from) {
    return pdx_bits_next(search->seen, search->index->haplotypes.names.count, from);
}

void pdx_mem_haplotype_search_seek(pdx_mem_haplotype_search *search, pdx_span path) {
    size_t count = search->index->haplotypes.names.count;
    for (size_t id = 0; (id = next_seen(search, id)) < count;)
        pdx_bits_put(search->seen, count, id, false);
    search->path = search->rest = path;
    search->visits.step = PDX_NONE;
    search->near.count = search->far.count = search->distance = 0;
}

static bool follow_step(pdx_mem_haplotype_search *search, pdx_error *error) {
    const mem_haplotypes *all = &search->index->haplotypes;
    mem_visits *visits = &search->visits;
    uint32_t step;
    if (!mem_parse_step(search->index, mem_cut_step(&search->rest), search->path, &step, error))
        return false;
    if (visits->step == PDX_NONE)
        visits->range = mem_haplotypes_visits(all, step);
    else if (visits->range.begin < visits->range.end)
        visits->range = mem_haplotypes_follow(all, *visits, step);
    visits->step = step;
    return search->rest.size > 0 || visits->range.begin >= visits->range.end ||
           pdx_push(&search->near, *visits, error);
}

static void see(pdx_mem_haplotype_search *search, uint32_t id) {
    const size_t count = search->index->haplotypes.names.count;
    if (id < count)
        pdx_bits_put(search->seen, count, id, true);
}

/* The record names the visits that end here, and the others move on. */
static bool pass_unsampled(pdx_mem_haplotype_search *search, mem_visits visits, pdx_error *error) {
    const mem_haplotypes *all = &search->index->haplotypes;
    size_t moved = 0;
    size_t next = search->far.count;
    if (!mem_haplotypes_split(all, visits, &search->far, error))
        return false;
    for (; next < search->far.count; next++)
        moved += search->far.items[next].range.end - search->far.items[next].range.begin;
    if (moved == visits.range.end - visits.range.begin)
        return true;
    const mem_range ended = mem_haplotypes_follow(all, visits, PDX_NONE);
    uint32_t id = 0;
    for (size_t rank = ended.begin; rank < ended.end && id != PDX_NONE; rank++)
        see(search, id = mem_haplotypes_ending(all, visits.step, rank));
    return true;
}

/* Names some visits of the last range, or moves it a step on. */
static bool take_range(pdx_mem_haplotype_search *search, pdx_error *error) {
    enum { AT_ONCE = 16 };
    const mem_haplotypes *all = &search->index->haplotypes;
    mem_visits *last = &search->near.items[search->near.count - 1];
    const uint8_t *ids = mem_haplotypes_locate_sample(all, *last);
    if (!ids) {
        search->near.count--;
        return pass_unsampled(search, *last, error);
    }
    size_t width = mem_id_bytes(all->names.count);
    for (size_t i = 0; i < AT_ONCE && last->range.begin < last->range.end;
         i++, last->range.begin++) {
        uint32_t id = 0;
        memcpy(&id, ids + i * width, width);
        see(search, id);
    }
    search->near.count -= last->range.begin == last->range.end;
    return true;
}

static bool go_further(pdx_mem_haplotype_search *search, pdx_error *error) {
    mem_visit_ranges spare = search->near;
    search->near = search->far;
    search->far = spare;
    return pdx_store_require(++search->distance <= MEM_MAX_UNSAMPLED, "haplotype.records", error);
}

pdx_event pdx_mem_haplotype_search_find(pdx_mem_haplotype_search *search, pdx_run *ids,
                                        pdx_error *error) {
    for (bool ok = true;;) {
        if (!ok)
            return PDX_FAILED;
        if (pdx_pauses(&search->work, 2))
            return PDX_PAUSED;
        if (search->rest.size > 0 || search->visits.step == PDX_NONE)
            ok = follow_step(search, error);
        else if (search->near.count > 0)
            ok = take_range(search, error);
        else if (search->far.count > 0)
            ok = go_further(search, error);
        else
            break;
    }
    search->found.count = 0;
    for (size_t id = 0; (id = next_seen(search, id)) < search->index->haplotypes.names.count; id++)
        if (!pdx_push(&search->found, (uint32_t)id, error))
            return PDX_FAILED;
    *ids = (pdx_run){search->found.items, search->found.count};
    return PDX_FOUND;
}
