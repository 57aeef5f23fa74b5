/* Positions on the references: for each, at the first node of a stretch that it visits. */
#include <inttypes.h>

#include "index/mem/internal.h"

struct pdx_mem_locator {
    const pdx_mem *index;
    mem_path_reader reader;
    uint64_t start, end;
    size_t work;
    uint64_t *is_placed; /* by listed reference */
    pdx_mem_positions found;
};

pdx_mem_locator *pdx_mem_locator_open(const pdx_mem *index, pdx_error *error) {
    if (index->references.kind == MEM_NO_REFERENCES) {
        pdx_error_set(error, PDX_BAD_ARGUMENT,
                      "the index has no references to give positions on; build it again, and name "
                      "some of its paths with --reference");
        return NULL;
    }
    pdx_mem_locator *locator = pdx_allocate_zeroed(1, sizeof *locator, error);
    if (!locator)
        return NULL;
    locator->index = index;
    locator->is_placed = pdx_allocate_zeroed(index->references.names.count / 64 + 1,
                                             sizeof *locator->is_placed, error);
    if (locator->is_placed)
        return locator;
    pdx_free(locator);
    return NULL;
}

void pdx_mem_locator_close(pdx_mem_locator *locator) {
    if (!locator)
        return;
    pdx_free(locator->is_placed);
    pdx_free(locator->found.items);
    pdx_free(locator);
}

size_t pdx_mem_locator_bytes(const pdx_mem_locator *locator) {
    return sizeof *locator + locator->index->references.names.count / 8 +
           locator->found.capacity * sizeof(pdx_mem_position);
}

pdx_span pdx_mem_reference_name(const pdx_mem *index, uint32_t reference, pdx_mem_name_room *room) {
    return index->references.kind == MEM_OWN_REFERENCES
               ? pdx_mem_node_name(index, reference, room)
               : pdx_name_at(&index->references.names, reference);
}

static bool is_listed(const pdx_mem_locator *locator) {
    return locator->index->references.kind == MEM_LISTED_REFERENCES;
}

void pdx_mem_locator_seek(pdx_mem_locator *locator, pdx_span path, uint64_t start, uint64_t end) {
    for (size_t i = 0; is_listed(locator) && i < locator->found.count; i++)
        locator->is_placed[locator->found.items[i].reference / 64] = 0;
    locator->found.count = 0;
    locator->reader = (mem_path_reader){path, path, .count = 0};
    locator->start = start;
    locator->end = end;
}

/* `at` is the position at which the reference enters the node of the last step. */
static bool add_position(pdx_mem_locator *locator, uint32_t reference, bool reads_reverse,
                         uint64_t at, pdx_error *error) {
    const pdx_mem_path_step *step = &locator->reader.last;
    const size_t letter = pdx_max(locator->start, step->start);
    const bool is_reverse = reads_reverse != (step->step & 1);
    const pdx_mem_position position = {
        reference, is_reverse, at + (is_reverse ? step->end - 1 - letter : letter - step->start),
        letter - locator->start};
    return pdx_push(&locator->found, position, error);
}

static bool add_visits(pdx_mem_locator *locator, uint32_t node, pdx_error *error) {
    enum { VISITS_A_UNIT = 8 };
    const mem_references *all = &locator->index->references;
    size_t fresh = locator->found.count;
    for (size_t i = all->starts[node]; i < all->starts[node + 1]; i++) {
        const mem_reference_piece *piece = &all->pieces[all->visits[i].piece / 2];
        if (!pdx_bits_has(locator->is_placed, piece->reference) &&
            !add_position(locator, (uint32_t)piece->reference, all->visits[i].piece % 2,
                          piece->start + all->visits[i].offset, error))
            return false;
    }
    for (; fresh < locator->found.count; fresh++)
        pdx_bits_set(locator->is_placed, locator->found.items[fresh].reference);
    locator->work += (all->starts[node + 1] - all->starts[node]) / VISITS_A_UNIT;
    return true;
}

static bool take_step(pdx_mem_locator *locator, pdx_error *error) {
    const pdx_mem_path_step *step = &locator->reader.last;
    if (!mem_path_reader_next(&locator->reader, locator->index, error))
        return false;
    if (pdx_max(locator->start, step->start) >= pdx_min(locator->end, step->end))
        return true;
    return is_listed(locator) ? add_visits(locator, step->step >> 1, error)
                              : add_position(locator, step->step >> 1, false, 0, error);
}

static int compare_positions(const void *a, const void *b) {
    const pdx_mem_position *one = a;
    const pdx_mem_position *other = b;
    if (one->reference != other->reference)
        return pdx_order(one->reference, other->reference);
    return one->position != other->position ? pdx_order(one->position, other->position)
                                            : pdx_order(one->is_reverse, other->is_reverse);
}

/* A path and the tags of its segments may say the same. */
static void sort_positions(pdx_mem_positions *found) {
    size_t kept = pdx_min(found->count, 1);
    pdx_sort(found->items, found->count, sizeof *found->items, compare_positions);
    for (size_t i = 1; i < found->count; i++)
        if (compare_positions(&found->items[kept - 1], &found->items[i]) != 0)
            found->items[kept++] = found->items[i];
    found->count = kept;
}

pdx_event pdx_mem_locator_find(pdx_mem_locator *locator, const pdx_mem_positions **positions,
                               pdx_error *error) {
    while (!mem_path_reader_is_done(&locator->reader)) {
        if (pdx_pauses(&locator->work, 2))
            return PDX_PAUSED;
        if (!take_step(locator, error))
            return PDX_FAILED;
    }
    if (locator->start > locator->end || locator->end > locator->reader.last.end) {
        pdx_error_set(error, PDX_BAD_ARGUMENT,
                      "%" PRIu64 " to %" PRIu64 " is no stretch of the path, which has %zu letters",
                      locator->start, locator->end, locator->reader.last.end);
        return PDX_FAILED;
    }
    sort_positions(&locator->found);
    *positions = &locator->found;
    return PDX_FOUND;
}
