/*
 * The sides of a planar graph (section 4.4 of the paper). For predecessors, the order lists what
 * enters each separator dipath, by rank. Those that reach a vertex through a dipath are then one
 * range, so a set has O(log n) ranges and a vertex O(log n) places. Successors are the mirror
 * image.
 */
#include "index/base/sort.h"
#include "index/join/build_stages.h"
#include "index/join/planar/planar.h"

/* One role's entries. */
typedef struct entry_list {
    const uint64_t *entries;
    const uint32_t *components;
    size_t count;
} entry_list;

static entry_list list_of(const join_loose_entries *loose, size_t role) {
    return (entry_list){loose->entries[role].items, loose->components[role].items,
                        loose->entries[role].count};
}

static size_t width_of(const join_graph *graph, entry_list members) {
    size_t width = 0;
    for (size_t i = 0; i < members.count; i++)
        width += join_width(graph, members.components[i]);
    return width;
}

static void fill_order(const join_attempt *attempt, entry_list members, uint32_t *order) {
    const uint32_t *starts = attempt->graph->component_starts;
    for (size_t i = 0; i < members.count; i++)
        for (size_t m = starts[members.components[i]]; m < starts[members.components[i] + 1]; m++)
            *order++ = attempt->members[m];
}

/* In a piece, the holders that come later have fewer of its members. */
static void fill_ranges(const join_graph *graph, bool ascends, entry_list members,
                        entry_list holders, join_set *sets, join_range *ranges) {
    uint32_t place = 0;
    for (size_t next = 0, h = 0; h < holders.count;) {
        uint32_t piece = pdx_arc_tail(holders.entries[h]);
        join_range range = {place, 0};
        for (; next < members.count && pdx_arc_tail(members.entries[next]) == piece; next++)
            place += join_width(graph, members.components[next]);
        range.end = place;
        for (size_t end = next; h < holders.count && pdx_arc_tail(holders.entries[h]) == piece;
             h++) {
            while (end > 0 && (ascends ? members.entries[end - 1] > holders.entries[h]
                                       : members.entries[end - 1] < holders.entries[h]))
                range.end -= join_width(graph, members.components[--end]);
            join_set *set = &sets[holders.components[h]];
            ranges[set->end++] = range;
            set->size += range.end - range.begin;
        }
    }
}

static bool fill_side(const join_attempt *attempt, pdx_join_direction direction, entry_list members,
                      entry_list holders, pdx_error *error) {
    const join_graph *graph = attempt->graph;
    join_side *side = &attempt->graph->sides[direction];
    size_t count = graph->settings->components;
    uint32_t *order = pdx_allocate_zeroed(side->width, sizeof *order, error);
    uint32_t *places = pdx_allocate(side->width, sizeof *places, error);
    uint32_t *starts = pdx_allocate(attempt->names->count + 1, sizeof *starts, error);
    join_range *ranges = pdx_allocate(holders.count, sizeof *ranges, error);
    join_set *sets = pdx_allocate_zeroed(count, sizeof *sets, error);
    side->order = order;
    side->places = places;
    side->place_starts = starts;
    side->ranges = (join_ranges){ranges, holders.count};
    bool ok = order && places && starts && ranges && sets;
    if (ok) {
        fill_order(attempt, members, order);
        pdx_sort_by_key(NULL, side->width, order, attempt->names->count, places, starts);
        for (size_t h = 0; h < holders.count; h++)
            sets[holders.components[h]].size++;
        for (uint32_t c = 0, begin = 0; c < count; c++) {
            uint32_t size = sets[c].size;
            sets[c] = (join_set){begin, begin, PDX_NONE, 0};
            begin += size;
        }
        fill_ranges(graph, direction == PDX_JOIN_PREDECESSORS, members, holders, sets, ranges);
    }
    ok = ok && join_share_sets(attempt, sets, side, error);
    pdx_free(sets);
    return ok;
}

static bool fill_sides(join_attempt *attempt, const join_planar *planar, pdx_error *error) {
    enum { LOOSE_BYTES = 12, PLACE_BYTES = 8, ENTRY_BYTES = LOOSE_BYTES + PLACE_BYTES + 8 };
    join_graph *graph = attempt->graph;
    join_loose_entries loose = {0};
    bool ok = join_cut_planar(graph, planar, attempt->room / ENTRY_BYTES, &loose, error);
    const entry_list lists[] = {[PDX_JOIN_PREDECESSORS] = list_of(&loose, JOIN_ENTERS),
                                [PDX_JOIN_SUCCESSORS] = list_of(&loose, JOIN_LEAVES)};
    for (size_t d = 0; ok && d < 2; d++) {
        graph->sides[d].width = width_of(graph, lists[d]);
        attempt->bytes += PLACE_BYTES * graph->sides[d].width + sizeof(join_range) * lists[d].count;
        attempt->is_too_large |= graph->sides[d].width >= UINT32_MAX;
    }
    attempt->is_too_large |=
        attempt->bytes + LOOSE_BYTES * join_loose_count(&loose) > attempt->room;
    for (size_t d = 0; ok && !attempt->is_too_large && d < 2; d++)
        ok = fill_side(attempt, (pdx_join_direction)d, lists[d], lists[!d], error);
    join_loose_free(&loose);
    return ok;
}

bool join_try_planar(join_attempt *attempt, pdx_error *error) {
    const join_graph *graph = attempt->graph;
    attempt->is_too_large = !attempt->is_forced && !join_can_embed(graph, attempt->room);
    if (attempt->is_too_large)
        return true;
    join_planar planar;
    bool ok = join_planarise(graph, attempt->is_forced, &planar, error);
    attempt->apices = planar.apices.count;
    if (ok && planar.embedding.is_planar)
        ok = fill_sides(attempt, &planar, error);
    else if (ok && planar.witness == PDX_NONE)
        pdx_error_set(&attempt->objection, PDX_BAD_INPUT,
                      "--method planar needs a graph that is planar but for %d vertices, and "
                      "this one has too many arcs for that: %zu between %zu components",
                      JOIN_MOST_APICES, pdx_digraph_arcs(&graph->sides[0].arcs),
                      (size_t)graph->settings->components);
    else if (ok)
        pdx_error_set(&attempt->objection, PDX_BAD_INPUT,
                      "--method planar needs a graph that is planar but for %d vertices, and no "
                      "such vertices were found; '%s' is a corner of a K5 or K3,3",
                      JOIN_MOST_APICES, join_show(attempt, planar.witness).text);
    join_planar_free(&planar);
    return ok;
}
