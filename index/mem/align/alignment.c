#include "index/mem/align/alignment.h"

bool mem_operations_add(mem_operations *all, mem_operation operation, pdx_error *error) {
    if (all->count == 0)
        return pdx_push(all, operation, error);
    mem_operation *last = &all->items[all->count - 1];
    if (last->code != operation.code ||
        (operation.code != 'I' && !mem_stays_in_node(last, &operation)))
        return pdx_push(all, operation, error);
    last->length += operation.length;
    return true;
}

/* The part of an operation that follows position `after`, through `last`. A gap lies between. */
static mem_operation part_of(mem_operation operation, size_t after, size_t last) {
    if (operation.code == 'I' || operation.code == 'D')
        return operation;
    const uint32_t begin = (uint32_t)pdx_max(operation.y, after + 1);
    return (mem_operation){begin,
                           (uint32_t)pdx_min(mem_operation_end(&operation), last + 1) - begin,
                           mem_move(operation.place, begin - operation.y), operation.code};
}

bool mem_operations_add_after(mem_operations *all, const mem_operations *from, size_t after,
                              size_t last, pdx_error *error) {
    for (size_t i = mem_operation_at(from, after); i < from->count && from->items[i].y <= last;
         i++) {
        const mem_operation part = part_of(from->items[i], after, last);
        if (part.length > 0 && !mem_operations_add(all, part, error))
            return false;
    }
    return true;
}

bool mem_operations_add_reversed(mem_operations *all, const mem_operations *from,
                                 pdx_error *error) {
    for (size_t i = from->count; i-- > 0;)
        if (!mem_operations_add(all, from->items[i], error))
            return false;
    return true;
}

void mem_operations_keep_through(mem_operations *all, size_t y) {
    all->count = mem_operation_at(all, y) + 1;
    mem_operation *last = &all->items[all->count - 1];
    last->length = (uint32_t)y + 1 - last->y;
}

static mem_operation flipped(mem_operation operation, size_t read_length) {
    operation.y = (uint32_t)read_length - mem_operation_end(&operation);
    operation.place = mem_flip(mem_move(operation.place, operation.length - 1));
    return operation;
}

void mem_operations_flip(mem_operations *all, size_t read_length) {
    for (size_t i = 0; 2 * i < all->count; i++) {
        const mem_operation front = all->items[i];
        all->items[i] = flipped(all->items[all->count - 1 - i], read_length);
        all->items[all->count - 1 - i] = flipped(front, read_length);
    }
}

size_t mem_operation_at(const mem_operations *all, size_t y) {
    size_t low = 0;
    for (size_t count = all->count; count > 1; count -= count / 2)
        low += all->items[low + count / 2].y <= y ? count / 2 : 0;
    return low;
}

mem_aligned_letter mem_aligned_letter_near(const mem_operations *all, size_t y) {
    const mem_operation *operation = &all->items[mem_operation_at(all, y)];
    while (operation->code == 'I' || operation->code == 'D')
        operation--;
    const size_t offset = pdx_min(y - pdx_min(y, operation->y), operation->length - 1);
    return (mem_aligned_letter){operation->y + (uint32_t)offset,
                                mem_move(operation->place, offset)};
}

/* A deletion that passes several nodes is one gap. */
static int64_t score_of(const mem_operation *operation, const mem_scores *scores, size_t length) {
    if (operation->code == '=' || operation->code == 'X')
        return (operation->code == '=' ? scores->match : -scores->mismatch) * (int64_t)length;
    return (operation[-1].code == operation->code ? scores->gap_open : 0) -
           mem_gap_cost(scores, length);
}

int64_t mem_score_after(const mem_operations *all, const mem_scores *scores, size_t after,
                        size_t last) {
    int64_t score = 0;
    for (size_t i = mem_operation_at(all, after); i < all->count && all->items[i].y <= last; i++)
        score += score_of(&all->items[i], scores, part_of(all->items[i], after, last).length);
    return score;
}

int64_t mem_score_of(const mem_operations *all, const mem_scores *scores) {
    const mem_range range = mem_aligned_range(all);
    return score_of(all->items, scores, 1) +
           mem_score_after(all, scores, range.begin, range.end - 1);
}

size_t mem_peak_before_valley(const mem_operations *all, const mem_scores *scores, size_t after,
                              int64_t depth) {
    const size_t first = mem_operation_at(all, after);
    size_t peak = mem_aligned_letter_near(all, mem_operation_end(&all->items[first]) - 1).y;
    int64_t below = 0;
    for (size_t i = first + 1; i < all->count; i++) {
        below = mem_greater(below - score_of(&all->items[i], scores, all->items[i].length), 0);
        if (below > depth)
            return peak;
        peak = below == 0 ? mem_operation_end(&all->items[i]) - 1 : peak;
    }
    return SIZE_MAX;
}

size_t mem_edits_of(const mem_operations *all) {
    size_t edits = 0;
    for (size_t i = 0; i < all->count; i++)
        edits += all->items[i].code == '=' ? 0 : all->items[i].length;
    return edits;
}
