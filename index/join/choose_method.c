/*
 * Chooses a graph's method. A cover is the fastest to report from, so it is kept where it is as
 * small as a planar graph's structure would be. Otherwise the special methods are tried, the
 * smallest first, and the one that takes the graph is kept unless a cover is smaller still.
 */
#include "index/base/sort.h"
#include "index/join/build_stages.h"

static const struct {
    pdx_join_method method;
    bool (*attempt)(join_attempt *, pdx_error *);
} specials[] = {
    {PDX_JOIN_PLANAR_ST, join_try_planar_st},
    {PDX_JOIN_PLANAR, join_try_planar},
    {PDX_JOIN_LATTICE, join_try_lattice},
};

/* Whether the ranges of both sides take at most so many bytes. */
static bool cover_fits(const join_graph *graph, size_t bytes, bool *fits, pdx_error *error) {
    bool ok = true;
    *fits = true;
    for (size_t d = 0; ok && *fits && d < 2; d++) {
        join_layout layout;
        ok = join_layout_begin(&layout, graph, (pdx_join_direction)d, bytes, error) &&
             join_lay_out_cover(&layout, error);
        *fits = !layout.is_too_large;
        bytes -= layout.ranges.count * sizeof(join_range);
        pdx_free(layout.ranges.items);
        join_layout_free(&layout);
    }
    return ok;
}

/* Sets `chosen` if one of them wins. */
static bool try_specials(join_attempt *attempt, pdx_join_method asked, pdx_join_method *chosen,
                         pdx_error *error) {
    for (size_t i = 0; i < PDX_COUNT(specials); i++) {
        if (attempt->is_forced && specials[i].method != asked)
            continue;
        attempt->objection.status = PDX_OK;
        attempt->bytes = attempt->apices = 0;
        attempt->is_too_large = false;
        if (!specials[i].attempt(attempt, error))
            return false;
        bool loses = attempt->objection.status != PDX_OK || attempt->is_too_large;
        if (!loses && !attempt->is_forced &&
            !cover_fits(attempt->graph, attempt->bytes, &loses, error))
            return false;
        if (!loses) {
            *chosen = specials[i].method;
            return true;
        }
        join_side_clear(&attempt->graph->sides[0]);
        join_side_clear(&attempt->graph->sides[1]);
    }
    if (attempt->is_forced && attempt->objection.status != PDX_OK)
        *error = attempt->objection;
    return !attempt->is_forced || attempt->objection.status == PDX_OK;
}

static bool choose_special(join_attempt *attempt, pdx_join_method asked, pdx_join_method *chosen,
                           pdx_error *error) {
    const join_graph *graph = attempt->graph;
    size_t small = pdx_min(2 * join_few_entries(graph) * sizeof(join_range), attempt->room);
    bool is_small = false;
    *chosen = PDX_JOIN_COVER;
    if (!attempt->is_forced && !cover_fits(graph, small, &is_small, error))
        return false;
    if (is_small)
        return true;
    size_t count = attempt->names->count;
    uint32_t *members = pdx_allocate(2 * count + 1, sizeof *members, error);
    if (members)
        pdx_sort_by_key(NULL, count, graph->components, graph->settings->components, members,
                        members + count);
    attempt->members = members;
    bool ok = members && try_specials(attempt, asked, chosen, error);
    pdx_free(members);
    return ok;
}

bool join_choose(join_graph *graph, join_graph_settings *settings, const pdx_name_list *names,
                 pdx_join_method asked, size_t *room, bool *is_left_out, pdx_error *error) {
    bool is_general = settings->shape == JOIN_GENERAL;
    if (asked == PDX_JOIN_TREE && is_general)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "--method tree needs a forest, and this graph has a cycle even if its "
                        "directed cycles are contracted and its arcs may point either way");
    pdx_join_method method = asked == PDX_JOIN_AUTO && !is_general ? PDX_JOIN_TREE : asked;
    join_attempt attempt = {
        .graph = graph, .names = names, .room = *room, .is_forced = join_is_special(asked)};
    if ((method == PDX_JOIN_AUTO || attempt.is_forced) &&
        !choose_special(&attempt, asked, &method, error))
        return false;
    *is_left_out = attempt.is_forced && method != asked;
    for (size_t d = 0; d < 2; d++)
        settings->methods[d] = graph->sides[d].method = method;
    if (join_is_special(method)) {
        *room -= attempt.bytes;
        settings->paths = attempt.apices;
    }
    return true;
}
