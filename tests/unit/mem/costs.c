/* How the work and the size of the mem index grow. */
#include "tests/support/indexes.h"

/* For a test whose rows are too many to foresee. Those of its shape are checked by brute force. */
#define ANY_ROWS UINT64_MAX

/* A search pauses after a fixed amount of work, so pauses measure work without a clock. */
static size_t work_in(const pdx_index *index, const char *query, pdx_mem_options options,
                      bool counting, uint64_t rows) {
    pdx_span asked = pdx_span_of(query);
    pdx_mem_search *search = pdx_mem_search_open(index->view, &options, &asked, 1, &error);
    size_t pauses = 1; /* for the work after the last */
    uint64_t found = 0;
    for (pdx_event event = PDX_PAUSED; event != PDX_DONE;) {
        pdx_mem_tally tally = {0, 1};
        event = counting ? pdx_mem_search_count(search, &tally, &error)
                         : pdx_mem_search_next(search, &(pdx_mem_row){0}, &error);
        assert_ok(event != PDX_FAILED);
        pauses += event == PDX_PAUSED;
        found += event == PDX_FOUND ? tally.rows : 0;
    }
    pdx_mem_search_close(search);
    if (rows == ANY_ROWS)
        assert_true(found > 0);
    else
        assert_int_equal(found, rows);
    return pauses;
}

static size_t work_of(const char *file, const char *query, pdx_mem_options options, bool counting,
                      uint64_t rows) {
    return work_in(mem_index_of(file, (pdx_mem_build_options){0}), query, options, counting, rows);
}

static size_t work_on_repeat(size_t copies, const char *unit, pdx_mem_mode mode) {
    return work_of(format(">r\n%s\n", repeat("GATTACA", copies)), repeat(unit, copies),
                   (pdx_mem_options){.min_length = 19, .mode = mode}, false,
                   mode == PDX_MEM_SMEM ? 1 : 2 * copies - 5);
}

/* Each block has a second allele, which ends as the first does, and an inverting link. */
static size_t work_on_chain(size_t blocks, bool forward_only) {
    pdx_buffer graph = {0};
    pdx_buffer query = {0};
    for (size_t b = 0; b < blocks; b++) {
        const char *rest = random_text(29, "ACGT");
        pdx_buffer_text(&query, format("A%s", rest));
        pdx_buffer_text(&graph, format("S\t%zu\tA%s\nS\t%zu\tC%s\n", 2 * b, rest, 2 * b + 1, rest));
        for (size_t link = 0; b > 0 && link < 5; link++)
            pdx_buffer_text(&graph, format("L\t%zu\t%c\t%zu\t+\n", 2 * b - 1 - link % 2,
                                           link < 4 ? '+' : '-', 2 * b + link / 2 % 2));
    }
    /* With an N it is not sifted, as it would be on the smaller graph alone. */
    pdx_buffer_put(&query, 'N');
    pdx_mem_options options = {
        .min_length = 19, .mode = PDX_MEM_SMEM, .forward_only = forward_only};
    return work_of(keep_text(&graph), keep_text(&query), options, false, 1);
}

TEST(work_is_linear_for_one_long_smem) {
    for (int forward_only = 0; forward_only < 2; forward_only++)
        assert_true(work_on_chain(8000, forward_only) < 12 * work_on_chain(1000, forward_only));
}

/* Every block has a fork on each side. */
static size_t work_on_bubbles(size_t blocks, pdx_mem_mode mode) {
    pdx_buffer graph = {0};
    pdx_buffer query = {0};
    for (size_t b = 0; b < blocks; b++) {
        const char *middle = random_text(28, "ACGT");
        pdx_buffer_text(&query, format("A%sA", middle));
        pdx_buffer_text(&graph,
                        format("S\t%zu\tA%sA\nS\t%zu\tC%sC\n", 2 * b, middle, 2 * b + 1, middle));
        for (size_t link = 0; b > 0 && link < 4; link++)
            pdx_buffer_text(&graph,
                            format("L\t%zu\t+\t%zu\t+\n", 2 * b - 1 - link % 2, 2 * b + link / 2));
    }
    return work_of(keep_text(&graph), keep_text(&query),
                   (pdx_mem_options){.min_length = 30, .mode = mode}, mode == PDX_MEM_ALL,
                   mode == PDX_MEM_ALL ? blocks * (blocks + 1) / 2 : 1);
}

TEST(count_maximal_and_smem_are_linear_where_all_is_quadratic) {
    for (pdx_mem_mode mode = PDX_MEM_ALL; mode <= PDX_MEM_SMEM; mode++)
        assert_true(work_on_bubbles(16000, mode) < 12 * work_on_bubbles(2000, mode));
}

/* Two equal nodes in each block, so that 2^blocks paths spell the query. */
static const char *ladder(const char *query) {
    pdx_buffer graph = {0};
    for (size_t node = 0; node < strlen(query) / 5 * 2; node++) {
        pdx_buffer_text(&graph, format("S\t%zu\t%.5s\n", node, query + node / 2 * 5));
        for (size_t from = node / 2 * 2 - 2; node >= 2 && from < node / 2 * 2; from++)
            pdx_buffer_text(&graph, format("L\t%zu\t+\t%zu\t+\n", from, node));
    }
    return keep_text(&graph);
}

TEST(exponentially_many_matches_are_counted_or_refused) {
    const char *query = random_text(5 * (size_t)52, "ACGT");
    pdx_mem_options options = {.min_length = 100};
    for (options.mode = PDX_MEM_ALL; options.mode <= PDX_MEM_SMEM; options.mode++)
        work_of(ladder(query), query, options, true, UINT64_C(1) << 52);
    options = (pdx_mem_options){.min_length = 100, .nodes = 51};
    work_of(ladder(query), query, options, false, 0);
    pdx_span longer = pdx_span_of(format("%sACGTA", query));
    options.nodes = 0;
    pdx_mem_search *search =
        pdx_mem_search_open(mem_index_of(ladder(longer.data), (pdx_mem_build_options){0})->view,
                            &options, &longer, 1, &error);
    pdx_event event;
    while ((event = pdx_mem_search_count(search, &(pdx_mem_tally){0}, &error)) < PDX_DONE)
        continue;
    pdx_mem_search_close(search);
    assert_fails(event != PDX_FAILED, PDX_TOO_LARGE, "2^53 matches or more");
}

TEST(work_is_linear_on_a_tandem_repeat) {
    for (int i = 0; i < 4; i++) {
        const char *unit = i % 2 ? "GATTACA" : "TGTAATC";
        pdx_mem_mode mode = i / 2 ? PDX_MEM_SMEM : PDX_MEM_ALL;
        assert_true(work_on_repeat(32000, unit, mode) < 12 * work_on_repeat(4000, unit, mode));
    }
}

/* The same repeat in so many nodes, whose lines come in an order that skips about. */
static size_t work_on_chopped_repeat(size_t nodes, pdx_alphabet alphabet, pdx_mem_mode mode) {
    enum { COPIES = 6400 };
    const char *text = repeat("GATTACA", COPIES);
    const size_t length = strlen(text) / nodes;
    pdx_buffer graph = {0};
    for (size_t i = 0; i < nodes; i++) {
        const size_t node = i * 11 % nodes;
        pdx_buffer_text(&graph, format("S\t%zu\t%.*s\n", node, (int)length, text + node * length));
        if (i > 0)
            pdx_buffer_text(&graph, format("L\t%zu\t+\t%zu\t+\n", i - 1, i));
    }
    return work_in(mem_index_as(keep_text(&graph), alphabet, (pdx_mem_read_options){0},
                                (pdx_mem_build_options){0}),
                   text, (pdx_mem_options){.min_length = 19, .mode = mode}, mode != PDX_MEM_SMEM,
                   mode == PDX_MEM_SMEM ? 1 : 2 * COPIES - 5);
}

TEST(a_chain_of_nodes_costs_about_what_one_long_node_does) {
    for (int i = 0; i < 4; i++) {
        pdx_alphabet alphabet = i / 2 ? PDX_PROTEIN : PDX_DNA;
        pdx_mem_mode mode = i % 2 ? PDX_MEM_SMEM : PDX_MEM_ALL;
        assert_true(work_on_chopped_repeat(1400, alphabet, mode) <
                    6 * work_on_chopped_repeat(1, alphabet, mode));
    }
}

/*
 * A founder graph of two nodes a block, with all links. Its labels differ only in 14 letters on
 * each side of one core. The query is a walk through it.
 */
static size_t work_on_shared_core(size_t blocks, const char *core, pdx_mem_options options,
                                  bool counting) {
    pdx_buffer graph = {0};
    pdx_buffer query = {0};
    pdx_buffer_text(&graph, format("M\t2\t1\nX\t1\nB\t%zu\n", 2 * blocks));
    for (size_t node = 0; node < 2 * blocks; node++) {
        const char *label = format("%c%s%s%s%c", "AC"[node % 2], random_text(13, "ACGT"), core,
                                   random_text(13, "ACGT"), "AC"[node % 2]);
        pdx_buffer_text(&graph, format("S\t%zu\t%s\n", node, label));
        for (size_t from = node / 2 * 2 - 2; node >= 2 && from < node / 2 * 2; from++)
            pdx_buffer_text(&graph, format("L\t%zu\t+\t%zu\t+\n", from, node));
        if (node % 2 == 0)
            pdx_buffer_text(&query, label);
    }
    return work_in(mem_index_of(keep_text(&graph), (pdx_mem_build_options){0}), keep_text(&query),
                   options, counting, ANY_ROWS);
}

/* The seeds may spend their allowance first, so both sizes are past the one at which they do. */
TEST(work_is_linear_on_a_founder_graph_whose_labels_share_a_core) {
    const char *core = random_text(40, "ACGT");
    const pdx_mem_options options = {.min_length = 100, .mode = PDX_MEM_MAXIMAL};
    assert_true(work_on_shared_core(1600, core, options, false) <
                6 * work_on_shared_core(400, core, options, false));
}

TEST(a_count_does_not_visit_the_copies_of_that_core) {
    const char *core = random_text(40, "ACGT");
    const pdx_mem_options options = {.min_length = 20, .seed_work = 1};
    assert_true(work_on_shared_core(600, core, options, true) <
                6 * work_on_shared_core(150, core, options, true));
}

TEST(a_row_in_long_labels_does_not_cost_its_letters) {
    const pdx_mem_options options = {.min_length = 100, .mode = PDX_MEM_MAXIMAL, .seed_work = 1};
    assert_true(work_on_shared_core(4, repeat("A", 8000), options, false) <
                12 * work_on_shared_core(4, repeat("A", 1000), options, false));
}

/* Matches far shorter than a seed, of a repeat with itself. */
static size_t work_at_length(size_t copies, uint32_t min_length) {
    const char *text = repeat("AAC", copies);
    return work_of(format(">r\n%s\n", text), text, (pdx_mem_options){.min_length = min_length},
                   false, min_length == 3 ? 2 * copies - 1 : 2 * copies - 3);
}

TEST(work_is_linear_on_a_tandem_repeat_at_a_very_short_length) {
    for (uint32_t min_length = 3; min_length <= 6; min_length++)
        assert_true(work_at_length(32000, min_length) < 12 * work_at_length(4000, min_length));
}

/* A chain of copies of one element, each with `changes`, and a bubble after each. */
static size_t work_in_family(size_t copies, size_t changes, uint64_t max_hits) {
    enum { READS = 300, LENGTH = 150 };
    const char *element = random_text(LENGTH, "ACGT");
    pdx_buffer graph = {0};
    pdx_buffer reads = {0};
    for (size_t i = 0; i < copies; i++) {
        const char *copy = mutate(element, changes, "ACGT");
        pdx_buffer_text(&graph,
                        format("S\tc%zu\t%s\nS\tv%zu\tT\nL\tc%zu\t+\tv%zu\t+\n", i, copy, i, i, i));
        for (size_t link = 0; i > 0 && link < 2; link++)
            pdx_buffer_text(&graph, format("L\t%c%zu\t+\tc%zu\t+\n", "cv"[link], i - 1, i));
        if (i < READS)
            pdx_buffer_text(&reads, format("%sN", copy));
    }
    return work_of(keep_text(&graph), keep_text(&reads),
                   (pdx_mem_options){.min_length = 19, .mode = PDX_MEM_SMEM, .max_hits = max_hits},
                   false, READS);
}

TEST(smems_in_a_repeat_do_not_visit_its_other_copies) {
    assert_true(work_in_family(9600, 16, 0) <= 4 * work_in_family(300, 16, 0));
}

/* Every window of the element has thousands of hits, which are counted before they are extended. */
TEST(the_exact_copies_of_an_element_are_found_among_very_many_near_ones) {
    enum { COPIES = 12000, LENGTH = 150, EXACT_EVERY = 1000 };
    const char *element = random_text(LENGTH, "ACGT");
    pdx_buffer family = {0};
    for (size_t i = 0; i < COPIES; i++) {
        const int at = (int)random_below(LENGTH);
        const int other = element[at] == 'A' ? 'C' : 'A';
        pdx_buffer_text(&family,
                        format(">%zu\n%.*s%c%s\n", i, at, element,
                               i % EXACT_EVERY == 0 ? element[at] : other, element + at + 1));
    }
    work_of(keep_text(&family), element, (pdx_mem_options){.min_length = 19, .mode = PDX_MEM_SMEM},
            false, COPIES / EXACT_EVERY);
}

TEST(max_hits_spares_the_copies_that_it_leaves_out) {
    assert_true(work_in_family(9600, 0, 5) <= 2 * work_in_family(300, 0, 5));
}

TEST(a_position_with_very_many_starts_needs_no_memory_for_them) {
    enum { COPIES = 300000 };
    const pdx_span query = pdx_span_of(repeat("GATTC", 6));
    for (int i = 0; i < 4; i++) {
        const pdx_mem_options options = {.min_length = 30,
                                         .mode = i % 2 ? PDX_MEM_SMEM : PDX_MEM_ALL};
        const pdx_index *index = mem_index_as(
            format(">r\n%s\n", repeat("GATTC", COPIES + 5)), i / 2 ? PDX_PROTEIN : PDX_DNA,
            (pdx_mem_read_options){0}, (pdx_mem_build_options){0});
        pdx_mem_search *search = pdx_mem_search_open(index->view, &options, &query, 1, &error);
        size_t rows = 0;
        for (pdx_event event;
             (event = pdx_mem_search_next(search, &(pdx_mem_row){0}, &error)) != PDX_DONE;) {
            assert_ok(event != PDX_FAILED);
            rows += event == PDX_FOUND;
        }
        assert_int_equal(rows, COPIES);
        assert_true(pdx_mem_search_bytes(search) < COPIES);
        pdx_mem_search_close(search);
    }
}

/* Each shift of the text's repeat along the query is an SMEM. */
static size_t work_on_longer_repeat(size_t copies) {
    return work_of(format(">r\nC%sC\n", repeat("TTAGGG", copies)), repeat("TTAGGG", 3 * copies),
                   (pdx_mem_options){.min_length = 19, .mode = PDX_MEM_SMEM}, false,
                   2 * copies + 1);
}

TEST(work_is_linear_where_the_query_has_more_of_a_repeat_than_the_text) {
    assert_true(work_on_longer_repeat(2000) < 12 * work_on_longer_repeat(250));
}

/* Many nodes lead to one, and as many follow it with a letter that the query lacks. */
static size_t work_through_hub(size_t edges, pdx_mem_mode mode) {
    const char *suffix = random_text(25, "ACGT");
    pdx_buffer graph = {0};
    pdx_buffer_text(&graph, "S\thub\tCATCA\n");
    for (size_t i = 0; i < edges; i++)
        pdx_buffer_text(&graph,
                        format("S\ti%zu\tC%s\nS\to%zu\tG\nL\ti%zu\t+\thub\t+\nL\thub\t+\to%zu\t+\n",
                               i, suffix, i, i, i));
    /* On the larger graph a build comes down to this fanout by itself, but slowly. */
    const pdx_index *index = mem_index_of(keep_text(&graph), (pdx_mem_build_options){.fanout = 4});
    return work_in(index, format("T%sCATCAT", suffix),
                   (pdx_mem_options){.min_length = 19, .mode = mode}, true, edges);
}

TEST(the_edges_of_a_hub_are_not_read_again_for_each_start) {
    for (pdx_mem_mode mode = PDX_MEM_MAXIMAL; mode <= PDX_MEM_SMEM; mode++)
        assert_true(work_through_hub(32000, mode) < 12 * work_through_hub(4000, mode));
}

TEST(a_bacterial_index_takes_at_most_8_bytes_a_base) {
    enum { LETTERS = 1500000 };
    const pdx_index *index =
        mem_index_of(format(">g\n%s\n", random_text(LETTERS, "ACGT")), (pdx_mem_build_options){0});
    assert_true(pdx_store_summarise(index->store)->memory_bytes <= 8 * (uint64_t)LETTERS);
}

static uint64_t bytes_with_copies(size_t copies) {
    enum { BLOCKS = 500 };
    pdx_buffer graph = {0};
    pdx_buffer_text(&graph, ladder(repeat("ACGTA", BLOCKS)));
    for (size_t copy = 0; copy < 4 * copies; copy++) {
        pdx_buffer_text(&graph, format("P\th%zu", copy));
        for (size_t b = 0; b < BLOCKS; b++)
            pdx_buffer_text(
                &graph, format("%c%zu+", b > 0 ? ',' : '\t', 2 * b + (b % (2 + copy % 4) == 0)));
        pdx_buffer_put(&graph, '\n');
    }
    const pdx_index *index =
        mem_index_of(keep_text(&graph), (pdx_mem_build_options){.references = "h0"});
    return pdx_store_summarise(index->store)->memory_bytes;
}

TEST(a_further_copy_of_a_haplotype_costs_little_more_than_its_name) {
    assert_true(bytes_with_copies(101) - bytes_with_copies(1) < 400 * (size_t)100);
}
