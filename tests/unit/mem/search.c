/* The mem index against brute force, on graphs of every shape and with every option. */
#include "tests/support/mem_comparison.h"
#include "tests/support/mem_shapes.h"

static model_graph *sequences(void) {
    model_graph *graph = model_new();
    const char *base = random_text(random_between(1, 300), random_below(2) ? "ACGT" : "AAAAAT");
    for (size_t count = random_between(1, 5); count > 0; count--)
        model_add_node(graph, mutate(base + random_below(strlen(base)) / 3, 4, "ACGTN"));
    return graph;
}

/* One-letter nodes, cycles and inversions. */
static model_graph *tangle(void) {
    const size_t lengths[] = {1, 1, 1, 2, 5, 9, 30};
    model_graph *graph = model_new();
    for (size_t nodes = random_between(1, 14); nodes > 0; nodes--) {
        size_t length = lengths[random_below(PDX_COUNT(lengths))];
        size_t step = model_add_node(graph, random_text(length, "ACGTACGTACGTACGTN"));
        if (step > 0)
            model_add_link(graph, step - 2, step);
    }
    for (size_t links = graph->steps / 3; links > 0; links--)
        model_add_link(graph, random_below(graph->steps), random_below(graph->steps));
    return graph;
}

/* Every overlap that the letters allow may become a link, on any strand. */
static void link_overlaps(model_graph *graph) {
    size_t stride = graph->alphabet == PDX_DNA ? 1 : 2;
    for (size_t tries = 40 * graph->steps, links = 0; tries > 0 && links < graph->steps; tries--) {
        size_t from = random_below(graph->steps) / stride * stride;
        size_t to = random_below(graph->steps) / stride * stride;
        size_t length = strlen(graph->labels[from]);
        size_t overlap = pdx_min(length, strlen(graph->labels[to])) - 1;
        overlap = random_below(4) ? overlap : random_below(overlap + 1);
        while (!pdx_span_starts_with(pdx_span_of(graph->labels[to]),
                                     graph->labels[from] + length - overlap))
            overlap--;
        if (!graph->edges[from][to] && (overlap > 1 || random_below(30) == 0)) {
            model_add_overlap(graph, from, to, overlap);
            links++;
        }
    }
}

/* Pieces of one text, as an assembler leaves them. */
static void add_pieces(model_graph *graph, const char *text) {
    for (size_t at = 0, nodes = random_between(1, 12); nodes > 0; nodes--) {
        size_t length = random_between(1, random_below(2) ? 8 : 45);
        char *label = format("%.*s", (int)length, text + at);
        bool flip = graph->alphabet == PDX_DNA && random_below(4) == 0;
        model_add_node(graph, flip ? reverse_complement(label) : label);
        at += random_below(length + 1);
    }
    link_overlaps(graph);
}

static model_graph *assembly(void) {
    model_graph *graph = model_new();
    add_pieces(graph, mutate(random_text(600, random_below(3) ? "ACGT" : "AT"), 4, "N"));
    return graph;
}

static model_graph *other_alphabet(void) {
    model_graph *graph = model_new();
    graph->alphabet = random_below(2) ? PDX_PROTEIN : PDX_TEXT;
    graph->letters = "ABCDEFGHIJKLMOPQRSTUVWYZ";
    const char *used = random_below(2) ? graph->letters : random_text(3, graph->letters);
    const char *text = random_text(600, used);
    text = mutate(text, graph->alphabet == PDX_PROTEIN ? 4 : 0, "N");
    if (random_below(4) > 0)
        add_pieces(graph, text);
    for (size_t copies = graph->steps == 0 ? 4 : 0; copies > 0; copies--)
        model_add_node(graph, mutate(text + 400, 5, used));
    return graph;
}

/* One text in pieces, which overlap, lie on either strand and come in any order; perhaps in a ring.
 */
static model_graph *shuffled_chain(void) {
    enum { MOST = 24 };
    model_graph *graph = model_new();
    const char *text = mutate(repeat(random_text(random_between(1, 40), "ACGT"), 300), 3, "ACGTN");
    const size_t count = random_between(2, MOST);
    const size_t overlap = random_below(2) ? 0 : 2;
    size_t starts[MOST + 1] = {0};
    size_t order[MOST];
    size_t steps[MOST] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[i + 1] = starts[i] + random_between(1, 9);
        size_t other = random_below(i + 1);
        order[i] = other < i ? order[other] : i;
        order[other] = i;
    }
    for (size_t i = 0; i < count; i++) {
        size_t piece = order[i];
        char *label = format("%.*s", (int)(starts[piece + 1] - starts[piece] + overlap),
                             text + starts[piece]);
        bool flip = random_below(6) == 0;
        steps[piece] = model_add_node(graph, flip ? reverse_complement(label) : label) + flip;
    }
    for (size_t i = 1; i < count; i++)
        model_add_overlap(graph, steps[i - 1], steps[i], overlap);
    if (overlap == 0 && random_below(2))
        model_add_link(graph, steps[count - 1],
                       random_below(2) ? steps[0] : random_below(graph->steps));
    return graph;
}

/* Many copies of one element, each with its own changes, so that few matches are SMEMs. */
static model_graph *repeat_family(void) {
    model_graph *graph = model_new();
    const char *element = random_text(random_between(30, 90), "ACGT");
    for (size_t copies = 150; copies > 0; copies--) {
        const char *copy = mutate(element, random_below(4), "ACGTACGTN");
        model_add_node(graph, random_below(2) ? copy : reverse_complement(copy));
    }
    return graph;
}

/* Copies of one element across a chain of bubbles, some of them inverted. */
static model_graph *linked_family(void) {
    model_graph *graph = model_new();
    const char *element = random_text(random_between(60, 110), "ACGT");
    for (size_t copies = 60, last = 0; copies > 0; copies--) {
        const char *copy = mutate(element, random_below(3), "ACGT");
        size_t cut = random_between(1, strlen(copy) - 2);
        size_t left = model_add_node(graph, format("%.*s", (int)cut, copy));
        const size_t alleles[] = {model_add_node(graph, format("%c", copy[cut])),
                                  model_add_node(graph, random_text(random_between(1, 3), "ACGT"))};
        size_t right = model_add_node(graph, copy + cut + 1);
        for (size_t i = 0; i < 2; i++) {
            size_t allele = alleles[i] + (i == 1 && random_below(8) == 0);
            model_add_link(graph, left, allele);
            model_add_link(graph, allele, right);
        }
        if (left > 0)
            model_add_link(graph, last, left);
        last = right;
    }
    return graph;
}

/* Short tandem repeats of one unit, in which a read can lie in many shifts. */
static model_graph *microsatellites(void) {
    model_graph *graph = model_new();
    const char *unit = random_text(random_between(1, 3), "ACGT");
    size_t loop = model_add_node(graph, repeat(unit, 20));
    for (size_t nodes = 6; nodes > 0; nodes--)
        model_add_node(graph, mutate(repeat(unit, random_between(8, 60)), random_below(2), "ACGT"));
    if (random_below(2))
        model_add_link(graph, loop, loop + 2);
    return graph;
}

TEST(reads_with_more_of_a_tandem_repeat_than_the_graph) {
    for (size_t round = 0; round < 30; round++) {
        model_graph *graph = microsatellites();
        mem_batch asked = {
            .index = mem_index_of(model_gfa(graph), random_mem_build_options()),
            .options = {.min_length = random_between(5, 25),
                        .mode = PDX_MEM_SMEM,
                        .max_hits = random_below(3),
                        .most_starts = now_and_then(1, 20)},
            .queries = {pdx_span_of(mutate(repeat(graph->labels[0], 4), random_below(3), "ACGT"))},
            .count = 1};
        compare_mems(graph, &asked);
    }
}

TEST(overlapping_links) {
    check_graphs(assembly, 150, 60, SEEDS_FIRST);
}

TEST(proteins_and_text) {
    check_graphs(other_alphabet, 150, 60, SEEDS_FIRST);
}

TEST(a_family_of_repeats) {
    check_graphs(repeat_family, 4, 90, SEEDS_FIRST);
}

TEST(a_family_of_repeats_on_a_graph) {
    check_graphs(linked_family, 4, 160, SEEDS_FIRST);
}

TEST(sequences_without_links) {
    check_graphs(sequences, 60, 120, SEEDS_FIRST);
}

TEST(founder_graphs_that_are_not_repeat_free) {
    check_graphs(model_founder_graph, 150, 80, SEEDS_FIRST);
}

TEST(tangles) {
    check_graphs(tangle, 150, 36, SEEDS_FIRST);
}

TEST(a_bubble_at_every_letter) {
    check_graphs(model_bubble_chain, 15, 30, SEEDS_FIRST);
}

TEST(repeats_across_links) {
    check_graphs(model_chopped_repeat, 15, 70, SEEDS_FIRST);
}

TEST(chains_without_forks) {
    check_graphs(shuffled_chain, 40, 80, SEEDS_FIRST);
}

/* Too many walks lead left through the ladder to list them, and the plain node must not be lost. */
TEST(a_ladder_of_equal_nodes_beside_a_plain_one) {
    enum { RUNGS = 12 };
    const char *head = random_text(RUNGS, "ACGT");
    const char *tail = random_text(60, "ACGT");
    model_graph *graph = model_new();
    size_t last = model_add_node(graph, tail);
    model_add_link(graph, model_add_node(graph, head), last);
    for (size_t rung = RUNGS, next = last, twin = last; rung-- > 0;) {
        const char *letter = format("%c", head[rung]);
        const size_t steps[] = {model_add_node(graph, letter), model_add_node(graph, letter)};
        for (size_t i = 0; i < 4; i++)
            model_add_link(graph, steps[i / 2], i % 2 ? next : twin);
        next = steps[0];
        twin = steps[1];
    }
    mem_batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                       .options = {.min_length = 50},
                       .queries = {pdx_span_of(format("%s%s", head, tail))},
                       .count = 1};
    assert_int_equal(compare_mems(graph, &asked), (1 << RUNGS) + 1);
}

TEST(long_matches_in_tandem_repeats) {
    for (size_t round = 0; round < 6; round++) {
        const char *unit = random_text(random_between(150, 400), "ACGT");
        const char *text = repeat(unit, 9500 / strlen(unit));
        model_graph *graph = model_new();
        model_add_node(graph, mutate(text, round / 4, "ACGTN"));
        const char *query = mutate(text + random_below(100), round / 2 % 2, "ACGT");
        mem_batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                           .options = {.min_length = round < 4 ? 30 : 4200},
                           .queries = {pdx_span_of(round % 2 ? reverse_complement(query) : query)},
                           .count = 1};
        assert_true(compare_mems(graph, &asked) > 0);
    }
}

TEST(any_bookmark_is_safe) {
    size_t accepted = 0;
    size_t refused = 0;
    for (size_t round = 0; round < 40; round++) {
        model_graph *graph = round % 2 ? tangle() : model_chopped_repeat();
        mem_batch asked = {
            .index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
            .options = {.min_length = random_between(1, 12), .most_starts = round % 3},
            .queries = {pdx_span_of(model_read(graph, 30))},
            .count = 1};
        pdx_mem_search *search = open_mem_search(&asked);
        pdx_mem_row row;
        for (size_t rows = 0; rows < 50 && next_mem_row(search, &row); rows++) {
            pdx_u64s bookmark = {0};
            assert_ok(pdx_mem_search_bookmark(search, &bookmark, &error));
            bookmark.items[random_below(bookmark.count)] =
                random_below(SIZE_MAX) >> (rows % 2 ? 62 : rows);
            bookmark.count -= random_below(10) == 0;
            pdx_mem_search *forged = open_mem_search(&asked);
            pdx_event event =
                pdx_mem_search_resume(forged, &bookmark, &error) ? PDX_PAUSED : PDX_FAILED;
            while (event == PDX_PAUSED)
                event = pdx_mem_search_next(forged, &row, &error);
            if (event != PDX_FAILED) {
                assert_true(event == PDX_FOUND && row.query_end <= asked.queries[0].size);
                accepted++;
            } else {
                assert_int_equal(error.status, PDX_STALE_PAGE);
                refused++;
            }
            pdx_mem_search_close(forged);
            pdx_free(bookmark.items);
        }
        pdx_mem_search_close(search);
    }
    assert_true(accepted > 0 && refused > 0);
}

/* The letter before the match is there on one walk, which a forward search must not count. */
TEST(a_forward_smem_may_start_behind_a_link_that_changes_strand) {
    model_graph *graph = model_new();
    const char *first = random_text(30, "ACGT");
    const char *second = random_text(30, "ACGT");
    size_t from = model_add_node(graph, first);
    model_add_link(graph, from + 1, model_add_node(graph, second));
    mem_batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                       .options = {.min_length = 12, .mode = PDX_MEM_SMEM, .forward_only = true},
                       .queries = {pdx_span_of(format("%s%s", reverse_complement(first), second))},
                       .count = 1};
    assert_int_equal(compare_mems(graph, &asked), 1);
}
