#include "index/mem/continuations.h"

#include "index/base/sort.h"

/* Many walks can spell one string, so their number needs a limit of its own. */
enum { MAX_TIPS = 1 << 14, MAX_LEAD_TIPS = 64 };

static int compare_tips(const void *a, const void *b) {
    const mem_tip *left = a;
    const mem_tip *right = b;
    if (left->word != right->word)
        return pdx_order(left->word, right->word);
    return pdx_order((uint64_t)left->step << 32 | left->at,
                     (uint64_t)right->step << 32 | right->at);
}

static mem_place place_of(const mem_tip *tip) {
    return (mem_place){tip->at, tip->step & 1};
}

/* Adds the walk that goes on to `place`, unless an N is there. */
static bool add_tip(mem_tips *tips, const mem_graph *graph, uint64_t word, size_t depth,
                    uint32_t step, mem_place place, pdx_error *error) {
    if (!mem_is_indexed(graph, place.at))
        return true;
    mem_tip tip = {word | mem_word_at(graph, place) >> (2 * depth), step, place.at};
    return pdx_push(tips, tip, error);
}

static void merge_tips(mem_tips *tips) {
    size_t kept = 0;
    pdx_sort(tips->items, tips->count, sizeof *tips->items, compare_tips);
    for (size_t i = 0; i < tips->count; i++)
        if (kept == 0 || compare_tips(&tips->items[kept - 1], &tips->items[i]) != 0)
            tips->items[kept++] = tips->items[i];
    tips->count = kept;
}

/* Extends the tips, of `depth` letters, into `next`. Clears `fits` if that makes over `limit`. */
static bool spread(mem_continuations *state, const mem_graph *graph, size_t depth, size_t limit,
                   bool *fits, pdx_error *error) {
    mem_tips *next = &state->next;
    next->count = 0;
    for (size_t i = 0; i < state->tips.count && next->count <= limit; i++) {
        mem_tip tip = state->tips.items[i];
        if (!mem_ends_label(graph, place_of(&tip))) {
            if (!add_tip(next, graph, tip.word, depth, tip.step, mem_move(place_of(&tip), 1),
                         error))
                return false;
            continue;
        }
        for (size_t e = graph->edge_starts[tip.step]; e < graph->edge_starts[tip.step + 1]; e++)
            if (!add_tip(next, graph, tip.word, depth, graph->edges[e], mem_entry_place(graph, e),
                         error))
                return false;
    }
    *fits = next->count <= limit;
    if (*fits)
        merge_tips(next);
    return true;
}

static void advance(mem_continuations *state) {
    mem_tips old = state->tips;
    state->tips = state->next;
    state->next = old;
}

static bool start_at(mem_continuations *state, uint32_t step, mem_place place, pdx_error *error) {
    state->tips.count = 0;
    return pdx_push(&state->tips, ((mem_tip){0, step, place.at}), error);
}

static bool is_new_word(const mem_tips *tips, size_t i) {
    return i == 0 || tips->items[i - 1].word != tips->items[i].word;
}

/* Makes a leaf of each string of the tips that no string of `longer` extends. */
static bool add_leaves(mem_continuations *found, const mem_tips *longer, bool open,
                       pdx_error *error) {
    size_t depth = found->depth;
    size_t next = 0;
    for (size_t i = 0; i < found->tips.count && depth > 0; i++) {
        uint64_t word = found->tips.items[i].word;
        while (next < longer->count && longer->items[next].word < word)
            next++;
        bool extended =
            next < longer->count && mem_word_prefix(longer->items[next].word, depth) == word;
        if (!extended && is_new_word(&found->tips, i) &&
            !pdx_push(&found->leaves, mem_context_key(word, depth, open), error))
            return false;
    }
    return true;
}

static bool is_allowed(const mem_fanout *fanout, size_t width, size_t length) {
    return width <= fanout->narrow || (width <= fanout->wide && length <= fanout->selective);
}

bool mem_continuations_find(mem_continuations *found, const mem_graph *graph, uint32_t step,
                            const mem_fanout *fanout, pdx_error *error) {
    found->leaves.count = found->depth = 0;
    if (!start_at(found, step, mem_flip(mem_first_place(graph, step ^ 1)), error))
        return false;
    while (found->depth + fanout->letter < MEM_CONTEXT && found->tips.count > 0) {
        size_t closed = found->leaves.count;
        bool fits;
        /* The first level always counts: it has one string for each letter at most. */
        if (!spread(found, graph, found->depth, found->depth > 0 ? MAX_TIPS : SIZE_MAX, &fits,
                    error) ||
            (fits && !add_leaves(found, &found->next, false, error)))
            return false;
        size_t width = found->leaves.count;
        for (size_t i = 0; i < found->next.count; i++)
            width += is_new_word(&found->next, i);
        if (!fits ||
            (found->depth > 0 && !is_allowed(fanout, width, found->depth + 2 * fanout->letter))) {
            found->leaves.count = closed;
            break;
        }
        found->depth += fanout->letter;
        found->widths[found->depth] = width;
        advance(found);
    }
    if (!add_leaves(found, &(mem_tips){0}, true, error))
        return false;
    pdx_sort_unique(found->leaves.items, found->leaves.count);
    return true;
}

size_t mem_continuations_depth(const mem_continuations *found, const mem_fanout *fanout,
                               size_t inside) {
    size_t depth = pdx_min(found->depth, MEM_CONTEXT - inside);
    while (depth > fanout->letter && !is_allowed(fanout, found->widths[depth], inside + depth))
        depth -= fanout->letter;
    return depth;
}

/* The one base that follows every tip, as a set, or 0. */
static unsigned sure_base(const mem_graph *graph, const mem_tips *tips) {
    unsigned all = 0;
    for (size_t i = 0; i < tips->count; i++) {
        unsigned set = mem_set_after(graph, place_of(&tips->items[i]));
        if (set == 0)
            return 0;
        all |= set;
    }
    return all <= MEM_SET_BASES && !mem_set_forks(all) ? all : 0;
}

bool mem_lead_of(mem_continuations *scratch, const mem_graph *graph, uint32_t step, mem_place place,
                 uint32_t *lead, pdx_error *error) {
    *lead = (uint32_t)place.reverse << 31;
    if (!start_at(scratch, step ^ 1, place, error))
        return false;
    bool fits = mem_is_dna(graph);
    for (size_t length = 0; length < MEM_LEAD && fits; length++) {
        unsigned base = mem_set_complement(sure_base(graph, &scratch->tips));
        if (base == 0)
            break;
        *lead += UINT32_C(1) << 24 | (uint32_t)__builtin_ctz(base) << (2 * length);
        if (!spread(scratch, graph, length, MAX_LEAD_TIPS, &fits, error))
            return false;
        advance(scratch);
    }
    return true;
}

uint32_t mem_lead_after(uint32_t lead, unsigned code) {
    uint32_t length = (uint32_t)pdx_min((lead >> 24 & 15) + 1, MEM_LEAD);
    return (lead & UINT32_C(1) << 31) | length << 24 | ((lead << 2 | code) & 0xffffff);
}

void mem_continuations_free(mem_continuations *found) {
    pdx_free(found->leaves.items);
    pdx_free(found->tips.items);
    pdx_free(found->next.items);
}
