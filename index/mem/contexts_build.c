/*
 * Lists the contexts of every linked end and sorts them. They have a budget: NARROW contexts a
 * place on average, or MIN_BUDGET in all if that is more. A graph that would pass it gets a smaller
 * fanout, which opens more contexts. That costs queries time, and never a match.
 */
#include "index/base/bits.h"
#include "index/base/sort.h"
#include "index/mem/continuations.h"

enum { SMALLEST_FANOUT = 4, NARROW = 16, WIDE = 4096, MIN_BUDGET = 1 << 24, SELECTIVE_MARGIN = 4 };

typedef struct builder {
    const mem_graph *graph;
    mem_fanout fanout;
    mem_continuations after;
    size_t places;
    PDX_VECTOR(mem_context) entries;
    uint64_t *by_node; /* if set, the entries are only counted */
    pdx_error *error;
} builder;

/* How many places at the end of the step need contexts: a match cannot cross an N. */
static size_t tail_length(const mem_graph *graph, uint32_t step) {
    mem_place last = mem_first_place(graph, step ^ 1);
    size_t most = MEM_CONTEXT / mem_letter_width(graph) - 1;
    size_t length = 0;
    if (mem_degree(graph, step) == 0 || (!mem_is_dna(graph) && (step & 1)))
        return 0;
    while (length < most && mem_is_indexed(graph, mem_move(last, length).at))
        length++;
    return length;
}

/* `word` is the `inside` letters from the place to the end of its label. */
static bool add_place(builder *build, mem_place place, uint32_t lead, uint64_t word,
                      size_t inside) {
    size_t depth = mem_continuations_depth(&build->after, &build->fanout, inside);
    uint64_t previous = 0;
    for (size_t i = 0; i < build->after.leaves.count; i++) {
        mem_context leaf = {.key = build->after.leaves.items[i]};
        size_t length = inside + pdx_min(mem_context_length(&leaf), depth);
        bool open = mem_context_is_open(&leaf) || mem_context_length(&leaf) > depth;
        uint64_t key = mem_context_key(word | leaf.key >> (2 * inside), length, open);
        size_t shared = i > 0 ? mem_word_shared(key, previous) : 0;
        if (shared >= length)
            continue;
        previous = key;
        mem_context context = {key | shared << 5 | inside, place.at, lead};
        if (!pdx_push(&build->entries, context, build->error))
            return false;
    }
    return true;
}

static bool add_step(builder *build, uint32_t step, size_t tail) {
    const mem_graph *graph = build->graph;
    mem_place place = mem_flip(mem_move(mem_first_place(graph, step ^ 1), tail - 1));
    size_t letter = build->fanout.letter;
    uint64_t word = 0;
    uint32_t lead;
    for (size_t i = 0; i < tail; i++)
        word |= mem_word_at(graph, mem_move(place, i)) >> (2 * i * letter);
    if (!mem_lead_of(&build->after, graph, step, place, &lead, build->error))
        return false;
    for (size_t inside = tail * letter; inside > 0; inside -= letter) {
        if (!add_place(build, place, lead, word, inside))
            return false;
        lead = mem_is_dna(graph) ? mem_lead_after(lead, (unsigned)mem_word_code(word, 1)) : 0;
        word <<= 2 * letter;
        place = mem_move(place, 1);
    }
    return true;
}

static bool same_successors(const mem_graph *graph, uint32_t a, uint32_t b) {
    bool same = mem_degree(graph, a) == mem_degree(graph, b);
    for (size_t i = 0; same && i < mem_degree(graph, a); i++) {
        size_t left = graph->edge_starts[a] + i;
        size_t right = graph->edge_starts[b] + i;
        same = graph->edges[left] == graph->edges[right] &&
               mem_overlap(graph, left) == mem_overlap(graph, right);
    }
    return same;
}

/* Stops early once past the budget. Strand by strand, since neighbours often share successors. */
static bool add_steps(builder *build, size_t budget, const pdx_monitor *monitor) {
    enum { REPORT_EVERY = 1024 };
    const mem_graph *graph = build->graph;
    uint32_t known = UINT32_MAX;
    build->entries.count = 0;
    for (size_t i = 0; i < 2 * graph->nodes && build->entries.count <= budget; i++) {
        if (i % REPORT_EVERY == 0)
            pdx_progress(monitor, "following links", i, 2 * graph->nodes);
        uint32_t step = (uint32_t)(i % graph->nodes * 2 + i / graph->nodes);
        size_t tail = tail_length(graph, step);
        if (tail == 0)
            continue;
        if ((known == UINT32_MAX || !same_successors(graph, known, step)) &&
            !mem_continuations_find(&build->after, graph, step, &build->fanout, build->error))
            return false;
        known = step;
        if (!add_step(build, step, tail))
            return false;
        if (build->by_node) {
            build->by_node[step >> 1] += build->entries.count;
            build->entries.count = 0;
        }
    }
    return true;
}

static builder builder_for(const mem_graph *graph, size_t fanout, pdx_error *error) {
    builder build = {.graph = graph, .error = error};
    for (uint32_t step = 0; step < 2 * graph->nodes; step++)
        build.places += tail_length(graph, step);
    build.fanout.wide = fanout;
    build.fanout.narrow = pdx_min(NARROW, fanout);
    build.fanout.letter = mem_letter_width(graph);
    build.fanout.selective =
        mem_is_dna(graph)
            ? mem_prefix_letters_for(mem_graph_letters(graph) + build.places) + SELECTIVE_MARGIN
            : MEM_CONTEXT;
    return build;
}

bool mem_contexts_count_fewest(const mem_graph *graph, uint64_t *by_node, pdx_error *error) {
    builder build = builder_for(graph, SMALLEST_FANOUT, error);
    build.by_node = by_node;
    bool ok = add_steps(&build, SIZE_MAX, NULL);
    mem_continuations_free(&build.after);
    pdx_free(build.entries.items);
    return ok;
}

static bool add_within_budget(builder *build, size_t most, const pdx_monitor *monitor) {
    size_t usual = pdx_min(pdx_max(NARROW * build->places, MIN_BUDGET), UINT32_MAX);
    size_t budget = pdx_min(usual, most);
    for (size_t tries = 0;; tries++) {
        build->fanout.narrow = pdx_min(NARROW, build->fanout.wide);
        if (!add_steps(build, budget, monitor))
            return false;
        if (build->entries.count <= budget) {
            if (tries > 0 && most < usual)
                pdx_note(monitor, "to stay within --max-memory, the index tells fewer walks apart "
                                  "where they are dense; queries there are slower, and as exact");
            return true;
        }
        if (build->fanout.wide == SMALLEST_FANOUT)
            return pdx_fail(build->error, PDX_TOO_LARGE,
                            "the graph's links need more than %zu contexts; split it, by "
                            "chromosome for instance",
                            budget);
        build->fanout.wide = pdx_max(build->fanout.wide / 4, SMALLEST_FANOUT);
    }
}

static int compare_contexts(const void *a, const void *b) {
    const mem_context *left = a;
    const mem_context *right = b;
    if (left->key != right->key)
        return pdx_order(left->key, right->key);
    return pdx_order((uint64_t)left->lead << 32 | left->at,
                     (uint64_t)right->lead << 32 | right->at);
}

static bool fill_tables(mem_contexts *contexts, const mem_graph *graph, size_t prefix_length,
                        pdx_error *error) {
    size_t letters = pdx_min(prefix_length, mem_prefix_letters_for(4 * contexts->count));
    uint32_t *buckets = mem_prefix_table_allocate(&contexts->table, letters, error);
    uint64_t *runs = pdx_allocate_zeroed(pdx_bits_words(contexts->count), sizeof *runs, error);
    contexts->runs = runs;
    if (!buckets || !runs)
        return false;
    uint64_t previous = 0;
    for (size_t i = 0; i < contexts->count; i++) {
        const mem_context *context = &contexts->entries[i];
        buckets[mem_word_code(context->key, letters)]++;
        if (mem_context_is_open(context) && mem_context_length(context) < MEM_CONTEXT)
            contexts->open_lengths |= UINT32_C(1) << mem_context_length(context);
        uint64_t before = mem_class_before(graph, mem_context_place(context));
        if (before != previous)
            pdx_bits_set(runs, i);
        previous = before;
    }
    pdx_bits_summarise(runs, contexts->count);
    pdx_counts_to_starts(buckets, mem_prefix_buckets(letters));
    return true;
}

bool mem_contexts_build(mem_contexts *contexts, const mem_graph *graph,
                        const pdx_mem_build_options *options, size_t most, size_t *prefix_length,
                        const pdx_monitor *monitor, pdx_error *error) {
    size_t letters = mem_graph_letters(graph);
    builder build =
        builder_for(graph, options->context_fanout > 0 ? options->context_fanout : WIDE, error);
    bool ok = add_within_budget(&build, most, monitor);
    mem_continuations_free(&build.after);
    *contexts = (mem_contexts){.entries = build.entries.items,
                               .count = build.entries.count,
                               .fanout = (uint32_t)build.fanout.wide};
    if (!ok)
        return false;
    *prefix_length =
        options->prefix_length > 0
            ? options->prefix_length
            : pdx_min(mem_prefix_letters_for(letters + contexts->count), build.fanout.selective);
    pdx_progress(monitor, "sorting contexts", 0, 0);
    pdx_sort(build.entries.items, build.entries.count, sizeof(mem_context), compare_contexts);
    return fill_tables(contexts, graph, *prefix_length, error);
}
