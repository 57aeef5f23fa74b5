/* A vertex's set in a side that is not searched: as ranges, and as a test of one member. */
#include "index/base/sort.h"
#include "index/join/search_state.h"

static bool dominates(join_point high, join_point low) {
    return (low.labels[0] <= high.labels[0]) & (low.labels[1] <= high.labels[1]);
}

bool join_set_holds(const join_side *side, uint32_t vertex, uint32_t member) {
    join_range room[JOIN_MAX_TREE_RANGES];
    if (side->method == PDX_JOIN_PLANAR)
        return join_ranges_hold_any(join_ranges_of(side, vertex, room),
                                    join_places_of(side, member));
    uint32_t place = side->places[member];
    if (side->method == PDX_JOIN_PLANAR_ST)
        return dominates(side->points[side->places[vertex]], side->points[place]);
    if (side->method != PDX_JOIN_LATTICE)
        return join_ranges_hold(join_ranges_of(side, vertex, room), place);
    const join_set *set = &side->sets[vertex];
    size_t at = pdx_lower_bound(side->tops, set->begin, set->end, place);
    return at < set->end && join_ranges_hold(join_local_set(side, side->tops[at]), place);
}

static bool add_range(join_operand *operand, join_range range, pdx_error *error) {
    join_walk *walk = &operand->walk;
    operand->size += range.end - range.begin;
    if (walk->ranges.count == 0 || walk->ranges.items[walk->ranges.count - 1].end != range.begin)
        return pdx_push(&walk->ranges, range, error);
    walk->ranges.items[walk->ranges.count - 1].end = range.end;
    return true;
}

static bool add_local_sets(join_operand *operand, uint32_t vertex, pdx_error *error) {
    const join_side *side = operand->side;
    for (size_t t = side->sets[vertex].begin; t < side->sets[vertex].end; t++) {
        join_ranges local = join_local_set(side, side->tops[t]);
        for (size_t r = 0; r < local.count; r++)
            if (!add_range(operand, local.items[r], error))
                return false;
    }
    return true;
}

/* A range of the k-d tree, and as bits the labels that are known to be low enough throughout. */
typedef struct region {
    uint32_t begin, end;
    unsigned axis, low;
} region;

static bool add_dominated(join_operand *operand, uint32_t vertex, pdx_error *error) {
    enum { BOTH = 3, DEEPEST = 2 * 32 + 1 };
    const join_point *points = operand->side->points;
    join_point corner = points[operand->side->places[vertex]];
    region waiting[DEEPEST];
    waiting[0] = (region){0, (uint32_t)operand->side->width, 0, 0};
    bool ok = true;
    for (size_t depth = 1; ok && depth > 0;) {
        region at = waiting[--depth];
        uint32_t middle = at.begin + (at.end - at.begin) / 2;
        if (at.low == BOTH) {
            ok = add_range(operand, (join_range){at.begin, at.end}, error);
        } else if (at.end - at.begin <= JOIN_LEAF) {
            for (uint32_t place = at.begin; ok && place < at.end; place++)
                ok = !dominates(corner, points[place]) ||
                     add_range(operand, (join_range){place, place + 1}, error);
        } else {
            if (points[middle].labels[at.axis] <= corner.labels[at.axis]) {
                waiting[depth++] = (region){middle + 1, at.end, !at.axis, at.low};
                waiting[depth++] = (region){middle, middle + 1, 0, 0};
                at.low |= 1U << at.axis;
            }
            waiting[depth++] = (region){at.begin, middle, !at.axis, at.low};
        }
    }
    return ok;
}

bool join_look_up_set(join_operand *operand, uint32_t vertex, pdx_error *error) {
    const join_side *side = operand->side;
    if (side->method != PDX_JOIN_PLANAR_ST && side->method != PDX_JOIN_LATTICE) {
        operand->ranges = join_ranges_of(side, vertex, operand->room);
        operand->size = side->sets[vertex].size;
        return true;
    }
    operand->size = operand->walk.ranges.count = 0;
    bool ok = (side->points ? add_dominated : add_local_sets)(operand, vertex, error);
    operand->ranges = (join_ranges){operand->walk.ranges.items, operand->walk.ranges.count};
    return ok;
}
