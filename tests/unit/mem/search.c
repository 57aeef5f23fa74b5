/* The mem index against brute force, on graphs of every shape and with every option. */
#include <stdlib.h>

#include "tests/support/mem_model.h"

enum { READS = 5 };

typedef struct batch {
    const pdx_index *index;
    pdx_mem_options options;
    pdx_span queries[READS]; /* in the model's letters */
    size_t count;
} batch;

static pdx_mem_search *open_search(const batch *asked) {
    pdx_mem_search *search = pdx_mem_search_open(asked->index->view, &asked->options,
                                                 asked->queries, asked->count, &error);
    assert_ok(search);
    return search;
}

static bool next_row(pdx_mem_search *search, pdx_mem_row *row) {
    pdx_event event;
    while ((event = pdx_mem_search_next(search, row, &error)) == PDX_PAUSED)
        continue;
    assert_ok(event != PDX_FAILED);
    return event == PDX_FOUND;
}

/* Each query's rows in the order found. With a `page`, every so many rows go to a new search. */
static void find_rows(const batch *asked, size_t page, const char **rows) {
    pdx_buffer text[READS] = {0};
    pdx_mem_search *search = open_search(asked);
    pdx_mem_row row;
    pdx_mem_row last = {0};
    for (size_t found = 0; next_row(search, &row); found++, last = row) {
        if (page > 0 && found % page == 0) {
            pdx_u64s bookmark = {0};
            assert_ok(pdx_mem_search_bookmark(search, &bookmark, &error));
            pdx_mem_search_close(search);
            search = open_search(asked);
            assert_ok(pdx_mem_search_resume(search, &bookmark, &error) && next_row(search, &row));
            pdx_free(bookmark.items);
        }
        assert_true(row.query > last.query ||
                    (row.query == last.query && row.query_start >= last.query_start));
        pdx_span path;
        assert_ok(pdx_mem_search_path(search, &path, &error));
        pdx_buffer_text(&text[row.query],
                        format("%zu %zu %.*s %zu %zu\n", row.query_start, row.query_end,
                               (int)path.size, path.data, row.path_length, row.path_start));
    }
    pdx_mem_search_close(search);
    for (size_t i = 0; i < asked->count; i++)
        rows[i] = keep_text(&text[i]);
}

static bool count_rows(const batch *asked, uint64_t *counts) {
    pdx_mem_search *search = open_search(asked);
    pdx_mem_tally tally;
    pdx_event event;
    while ((event = pdx_mem_search_count(search, &tally, &error)) < PDX_DONE)
        if (event == PDX_FOUND)
            counts[tally.query] += tally.rows;
    pdx_mem_search_close(search);
    return event == PDX_DONE;
}

/* Returns the number of rows, so that a test can tell that it compared some. */
static size_t compare(const model_graph *graph, const batch *asked) {
    const pdx_mem_options *o = &asked->options;
    const char *rows[READS];
    const char *paged[READS];
    uint64_t counts[READS] = {0};
    size_t total = 0;
    batch written = *asked;
    for (size_t i = 0; i < asked->count; i++)
        written.queries[i] = pdx_span_of(model_written(graph, asked->queries[i].data));
    assert_ok(count_rows(&written, counts));
    find_rows(&written, 0, rows);
    for (size_t i = 0; i < asked->count; i++)
        total += count_lines(rows[i]);
    find_rows(&written, 1 + total / 40, paged);
    for (size_t i = 0; i < asked->count; i++) {
        const char *wanted = model_mems(graph, asked->queries[i].data, o);
        require(strcmp(sort_lines(rows[i]), wanted) == 0,
                "query %.200s, min_length %zu, mode %d, forward %d, nodes %zu, haplotypes %d\n"
                "got\n%.400s\nwanted\n%.400s\non\n%.800s",
                asked->queries[i].data, o->min_length, o->mode, o->forward_only, o->nodes,
                o->haplotypes, sort_lines(rows[i]), wanted, model_gfa(graph));
        require(strcmp(paged[i], rows[i]) == 0, "resuming changes the rows");
        assert_int_equal(counts[i], count_lines(wanted));
    }
    return total;
}

static pdx_mem_options random_options(size_t shortest, size_t longest) {
    pdx_mem_mode mode = (pdx_mem_mode)pdx_min(random_below(4), PDX_MEM_SMEM);
    return (pdx_mem_options){
        .min_length = random_between(shortest, longest),
        .mode = mode,
        .max_hits = mode == PDX_MEM_SMEM && random_below(3) == 0 ? random_between(1, 6) : 0,
        .without_vectors = random_below(3) == 0,
        .most_starts = random_below(3) == 0 ? random_between(1, 12) : 0,
        .forward_only = random_below(3) == 0,
        .nodes = random_below(5) == 0 ? random_between(1, 5) : 0,
        .haplotypes = random_below(5) == 0};
}

/*
 * Short cycles can spell a read in more ways than brute force can list. Any index of the graph can
 * count them, and one with the shortest seeds does so quickly.
 */
static pdx_span tame_read(const model_graph *graph, const pdx_index *index, size_t length) {
    for (;; length /= 2) {
        const char *read = model_read(graph, length);
        batch asked = {index, {.min_length = 1}, {pdx_span_of(model_written(graph, read))}, 1};
        uint64_t count = 0;
        if (count_rows(&asked, &count) && count < 100000)
            return pdx_span_of(read);
    }
}

static unsigned now_and_then(size_t least, size_t most) {
    return random_below(2) ? (unsigned)random_between(least, most) : 0;
}

static pdx_mem_build_options random_build_options(void) {
    return (pdx_mem_build_options){.min_length =
                                       random_below(3) ? (unsigned)random_between(1, 26) : 0,
                                   .seed_length = now_and_then(1, 8),
                                   .fanout = now_and_then(4, 8),
                                   .heavy_from = now_and_then(1, 4),
                                   .every_chain = random_below(2)};
}

/* The build options vary too, so that small graphs take the paths that large ones do. */
static void check_graphs(model_graph *(*make)(void), size_t rounds, size_t read_length) {
    const size_t graphs = rounds_of(rounds);
    size_t total = 0;
    for (size_t round = 0; round < graphs; round++) {
        model_graph *graph = make();
        model_add_random_paths(graph, random_below(5));
        pdx_mem_build_options built = random_build_options();
        const char *file = model_gfa(graph);
        const pdx_index *counter =
            mem_index_as(file, graph->alphabet, (pdx_mem_read_options){0},
                         (pdx_mem_build_options){.seed_length = 1, .fanout = 4});
        batch asked = {.index =
                           mem_index_as(file, graph->alphabet, (pdx_mem_read_options){0}, built),
                       .count = READS};
        for (size_t trial = 0; trial < 8; trial++) {
            for (size_t i = 0; i < READS; i++)
                asked.queries[i] = tame_read(graph, counter, random_below(read_length));
            asked.options = trial == 0 ? random_options(12, 16)
                                       : random_options(1, trial % 2 ? 12 : read_length * 2 / 3);
            total += compare(graph, &asked);
        }
    }
    assert_true(total > 20 * graphs);
}

static model_graph *sequences(void) {
    model_graph *graph = model_new();
    const char *base = random_text(random_between(1, 300), random_below(2) ? "ACGT" : "AAAAAT");
    for (size_t count = random_between(1, 5); count > 0; count--)
        model_add_node(graph, mutate(base + random_below(strlen(base)) / 3, 4, "ACGTN"));
    return graph;
}

/* Labels may repeat or be prefixes of others, and inner blocks have sources and sinks. */
static model_graph *founder_graph(void) {
    model_graph *graph = model_new();
    size_t previous = 0;
    for (size_t blocks = random_between(1, 10); blocks > 0; blocks--) {
        size_t first = graph->steps;
        const char *base = random_text(random_between(2, random_below(4) ? 10 : 40), "ACGT");
        for (size_t height = random_between(1, 4); height > 0; height--) {
            char *label = mutate(base, random_below(2), "ACGTACGTN");
            label[strlen(label) - random_below(2)] = 0;
            size_t step = model_add_node(graph, label);
            for (size_t links = first > 0 ? random_below(4) : 0; links > 0; links--)
                model_add_link(graph, previous + 2 * random_below((first - previous) / 2), step);
        }
        previous = first;
    }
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

/* A choice at every letter, so that seeds are cut short at a small fanout. */
static model_graph *bubble_chain(void) {
    model_graph *graph = model_new();
    for (size_t column = 0, previous = 0; column < 30; column++) {
        size_t first = graph->steps;
        for (size_t letter = random_below(4), n = random_between(1, 3); n > 0; n--, letter++) {
            size_t step = model_add_node(graph, format("%c", "ACGT"[letter % 4]));
            for (size_t from = previous; from < first; from += 2)
                model_add_link(graph, from, step);
        }
        previous = first;
    }
    return graph;
}

/* A tandem repeat cut into a chain of nodes, so that buckets are heavy. */
static model_graph *chopped_repeat(void) {
    model_graph *graph = model_new();
    const char *rest = mutate(repeat(random_text(random_between(1, 4), "ACGT"), 200), 2, "ACGT");
    for (size_t size; *rest && graph->steps < MODEL_STEPS; rest += size) {
        size = pdx_min(strlen(rest), random_between(1, 60));
        size_t step = model_add_node(graph, format("%.*s", (int)size, rest));
        if (step > 0)
            model_add_link(graph, step - 2, step);
    }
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
        batch asked = {
            .index = mem_index_of(model_gfa(graph), random_build_options()),
            .options = {.min_length = random_between(5, 25),
                        .mode = PDX_MEM_SMEM,
                        .max_hits = random_below(3),
                        .most_starts = now_and_then(1, 20)},
            .queries = {pdx_span_of(mutate(repeat(graph->labels[0], 4), random_below(3), "ACGT"))},
            .count = 1};
        compare(graph, &asked);
    }
}

TEST(overlapping_links) {
    check_graphs(assembly, 150, 60);
}

TEST(proteins_and_text) {
    check_graphs(other_alphabet, 150, 60);
}

TEST(a_family_of_repeats) {
    check_graphs(repeat_family, 4, 90);
}

TEST(a_family_of_repeats_on_a_graph) {
    check_graphs(linked_family, 4, 160);
}

TEST(sequences_without_links) {
    check_graphs(sequences, 60, 120);
}

TEST(founder_graphs_that_are_not_repeat_free) {
    check_graphs(founder_graph, 150, 80);
}

TEST(tangles) {
    check_graphs(tangle, 150, 36);
}

TEST(a_bubble_at_every_letter) {
    check_graphs(bubble_chain, 15, 30);
}

TEST(repeats_across_links) {
    check_graphs(chopped_repeat, 15, 70);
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
    batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                   .options = {.min_length = 50},
                   .queries = {pdx_span_of(format("%s%s", head, tail))},
                   .count = 1};
    assert_int_equal(compare(graph, &asked), (1 << RUNGS) + 1);
}

TEST(long_matches_in_tandem_repeats) {
    for (size_t round = 0; round < 6; round++) {
        const char *unit = random_text(random_between(150, 400), "ACGT");
        const char *text = repeat(unit, 9500 / strlen(unit));
        model_graph *graph = model_new();
        model_add_node(graph, mutate(text, round / 4, "ACGTN"));
        const char *query = mutate(text + random_below(100), round / 2 % 2, "ACGT");
        batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                       .options = {.min_length = round < 4 ? 30 : 4200},
                       .queries = {pdx_span_of(round % 2 ? reverse_complement(query) : query)},
                       .count = 1};
        assert_true(compare(graph, &asked) > 0);
    }
}

TEST(any_bookmark_is_safe) {
    size_t accepted = 0;
    size_t refused = 0;
    for (size_t round = 0; round < 40; round++) {
        model_graph *graph = round % 2 ? tangle() : chopped_repeat();
        batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                       .options = {.min_length = random_between(1, 12), .most_starts = round % 3},
                       .queries = {pdx_span_of(model_read(graph, 30))},
                       .count = 1};
        pdx_mem_search *search = open_search(&asked);
        pdx_mem_row row;
        for (size_t rows = 0; rows < 50 && next_row(search, &row); rows++) {
            pdx_u64s bookmark = {0};
            assert_ok(pdx_mem_search_bookmark(search, &bookmark, &error));
            bookmark.items[random_below(bookmark.count)] =
                random_below(SIZE_MAX) >> (rows % 2 ? 62 : rows);
            bookmark.count -= random_below(10) == 0;
            pdx_mem_search *forged = open_search(&asked);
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
    batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                   .options = {.min_length = 12, .mode = PDX_MEM_SMEM, .forward_only = true},
                   .queries = {pdx_span_of(format("%s%s", reverse_complement(first), second))},
                   .count = 1};
    assert_int_equal(compare(graph, &asked), 1);
}
