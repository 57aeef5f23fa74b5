#include "index/mem/align/locus.h"

#include <stdlib.h>

enum { MOST_SHIFT = 20 };

static const mem_nearby_limits LIMITS = {.distance = 512, .least = 8, .most = 256};

typedef enum relation {
    APART,
    PARALLEL,  /* they join, after different numbers of letters */
    IN_SERIES, /* one leads to the other */
    IN_STEP,
} relation;

/* `lag` is how many letters of the read the first origin lies before the second. */
static relation relation_of(const mem_nearby *nearby, int64_t lag) {
    relation found = APART;
    for (size_t i = 0; i < nearby[0].steps.count; i++) {
        const mem_nearby_step *one = &nearby[0].steps.items[i];
        const mem_nearby_step *other = mem_nearby_find(&nearby[1], one->entry.step);
        if (!other)
            continue;
        if (llabs(one->distance - lag - other->distance) <= MOST_SHIFT)
            return IN_STEP;
        found =
            i == 0 || other == nearby[1].steps.items || found == IN_SERIES ? IN_SERIES : PARALLEL;
    }
    return found;
}

pdx_event mem_share_locus(const mem_graph *graph, const mem_candidate *one,
                          const mem_candidate *other, mem_nearby *nearby, int64_t *work_left,
                          pdx_error *error) {
    const mem_range shared = {(uint32_t)pdx_max(one->range.begin, other->range.begin),
                              (uint32_t)pdx_min(one->range.end, other->range.end)};
    const size_t middle = ((size_t)shared.begin + shared.end) / 2;
    const mem_aligned_letter letters[] = {mem_aligned_letter_near(&one->operations, middle),
                                          mem_aligned_letter_near(&other->operations, middle)};
    const int64_t lag = (int64_t)letters[1].y - letters[0].y;
    if (mem_place_equals(letters[0].place, letters[1].place) && lag == 0)
        return PDX_FOUND;
    size_t parallel_sides = 0;
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < 2; i++) {
            if (!mem_nearby_search(&nearby[i], graph,
                                   side ? mem_flip(letters[i].place) : letters[i].place, LIMITS,
                                   error))
                return PDX_FAILED;
            *work_left -= (int64_t)nearby[i].steps.count;
        }
        const relation found = relation_of(nearby, side ? -lag : lag);
        if (found == IN_STEP)
            return PDX_FOUND;
        parallel_sides += found == PARALLEL;
    }
    return parallel_sides == 2 ? PDX_FOUND : PDX_DONE;
}
