/* The lcp index against brute force. */
#include <stdlib.h>

#include "tests/support/lcp_model.h"

static const pdx_index *index_of(const lcp_model *graph) {
    return lcp_index_of(write_text("g.tsv", lcp_text(graph)), (pdx_edge_labelled_options){0});
}

/* Returns whether it was recognised as a Wheeler graph. */
static bool check(const lcp_model *graph) {
    const pdx_index *index = index_of(graph);
    check_lcp_strings(index, graph);
    check_lcp_matches(index, graph, 120);
    return info_number(index, "wheeler");
}

static size_t letter_of(char base) {
    return (size_t)(strchr("ACGT", base) - "ACGT");
}

TEST(any_graph_with_cycles_sources_and_nondeterminism) {
    size_t wheeler = 0;
    for (size_t round = 0; round < 400; round++) {
        size_t nodes = random_between(1, round % 8 ? 9 : 40);
        size_t edges = random_below(3 * nodes);
        wheeler += check(lcp_random(nodes, edges, random_between(1, 4)));
    }
    assert_in_range(wheeler, 40, 360);
}

TEST(large_alphabets) {
    for (size_t letters = 5; letters < 1500; letters += letters / 2)
        check(lcp_random(random_between(10, 50), 20 + letters / 2, letters));
}

/* These outlast the prefixes that the ranking starts from, so the refinement decides. */
TEST(cycles_and_paths_with_long_common_prefixes) {
    for (size_t round = 0; round < 120; round++) {
        size_t nodes = random_between(20, 70);
        lcp_model *graph = lcp_new(nodes, 3);
        for (size_t v = round % 2; v < nodes; v++)
            lcp_add(graph, (v + nodes - 1) % nodes, v, random_below(20) ? 1 : random_below(3));
        for (size_t chords = random_below(8); chords > 0; chords--) {
            size_t tail = random_below(nodes);
            lcp_add(graph, tail, random_below(nodes), 1);
        }
        check(graph);
    }
}

TEST(every_trie_is_recognised) {
    for (size_t round = 0; round < 60; round++) {
        lcp_model *graph = lcp_new(random_between(1, 60), random_between(1, 6));
        bool taken[60][6] = {{false}};
        for (size_t v = 1; v < graph->nodes;) {
            size_t parent = v - 1 - random_below(round % 2 ? v : pdx_min(v, 3));
            size_t letter = random_below(graph->letters);
            if (!taken[parent][letter])
                lcp_add(graph, parent, v++, letter);
            taken[parent][letter] = true;
        }
        assert_true(check(graph));
    }
}

/* Each letter's edges go from ascending tails to the next heads in order. Node 0 is a source. */
static lcp_model *random_wheeler(size_t nodes, size_t letters, bool deterministic) {
    lcp_model *graph = lcp_new(nodes, letters);
    size_t head = 0;
    for (size_t letter = 0; letter < letters; letter++) {
        size_t last = (letter + 1) * (nodes - 1) / letters;
        size_t first = head + 1;
        for (size_t tail = 0; tail < nodes && head < last; tail++) {
            bool must = nodes - tail <= last - head;
            if (must || random_below(nodes) < 2 * (last + 1 - first)) {
                head += must || head < first || random_below(2);
                lcp_add(graph, tail, head, letter);
            }
            if (!deterministic && head < last && random_below(9) == 0)
                lcp_add(graph, tail, ++head, letter);
        }
    }
    return graph;
}

TEST(every_wheeler_dfa_is_recognised) {
    for (size_t round = 0; round < 300; round++) {
        size_t nodes = random_between(2, round % 10 ? 14 : 70);
        bool deterministic = round % 3 > 0;
        assert_true(check(random_wheeler(nodes, random_between(1, 5), deterministic)) ||
                    !deterministic);
    }
}

/* As a triple, for a graph whose ids are a Wheeler order. */
static const pdx_index *triple_index_of(const lcp_model *graph) {
    pdx_buffer letters = {0};
    pdx_buffer out = {0};
    pdx_buffer in = {0};
    for (size_t v = 0; v < graph->nodes; v++) {
        for (size_t e = 0; e < graph->edges.count; e++) {
            pdx_edge edge = graph->edges.items[e];
            pdx_buffer_append(&letters, &"ACGT"[edge.letter], edge.tail == v);
            pdx_buffer_append(&out, "0", edge.tail == v);
            pdx_buffer_append(&in, "0", edge.head == v);
        }
        pdx_buffer_put(&out, '1');
        pdx_buffer_put(&in, '1');
    }
    write_text("t.L", keep_text(&letters));
    write_text("t.out", keep_text(&out));
    write_text("t.in", keep_text(&in));
    return lcp_index_of("t", (pdx_edge_labelled_options){0});
}

/* Each letter's tails ascend, and repeat at times, so nodes may have equal strings. */
static lcp_model *random_pseudoforest(size_t nodes, size_t sources) {
    lcp_model *graph = lcp_new(nodes, 4);
    for (size_t letter = 0, head = sources; head < nodes; letter++) {
        size_t end = letter == 3 ? nodes : random_between(head, nodes);
        for (size_t tail = 0; head < end; head++) {
            tail += random_below(pdx_min(2 * (nodes - tail) / (end - head) + 1, nodes - tail));
            lcp_add(graph, tail, head, letter);
        }
    }
    return graph;
}

TEST(a_pseudoforest_as_a_triple_skips_the_ranking) {
    for (size_t round = 0; round < 200; round++) {
        size_t nodes = random_between(2, 40);
        lcp_model *graph = random_pseudoforest(nodes, random_below(3));
        const pdx_index *index = triple_index_of(graph);
        assert_true(info_number(index, "ranking_skipped") && info_number(index, "wheeler"));
        check_lcp_strings(index, graph);
        check_lcp_matches(index, graph, 60);
    }
}

TEST(any_other_triple_is_ranked) {
    size_t ranked = 0;
    for (size_t round = 0; round < 40; round++) {
        lcp_model *graph = random_wheeler(random_between(8, 30), 3, round % 2);
        const pdx_index *index = triple_index_of(graph);
        ranked += !info_number(index, "ranking_skipped");
        check_lcp_strings(index, graph);
        check_lcp_matches(index, graph, 60);
    }
    assert_in_range(ranked, 20, 40);
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

TEST(a_path_has_the_lcp_array_of_the_reversed_text) {
    const char *const texts[] = {random_text(3000, "ACGT"), mutate(repeat("AAC", 700), 4, "AC"),
                                 repeat("A", 900)};
    for (size_t t = 0; t < PDX_COUNT(texts); t++) {
        size_t length = strlen(texts[t]);
        lcp_model *path = lcp_new(length + 1, 4);
        const char **suffixes = keep(calloc(length + 1, sizeof *suffixes));
        for (size_t i = 0; i <= length; i++)
            suffixes[i] = texts[t] + i;
        for (size_t i = 0; i < length; i++)
            lcp_add(path, i, i + 1, letter_of(texts[t][length - 1 - i]));
        qsort(suffixes, length + 1, sizeof *suffixes, compare_texts);
        const pdx_lcp *index = index_of(path)->view;
        assert_int_equal(pdx_lcp_distinct(index), length + 1);
        for (size_t rank = 1; rank <= length; rank++) {
            size_t shared = 0;
            while (suffixes[rank - 1][shared] == suffixes[rank][shared])
                shared++;
            assert_int_equal(pdx_lcp_value_at(index, 2 * rank), shared);
            assert_int_equal(pdx_lcp_string_at(index, 2 * rank) / 2, strlen(suffixes[rank]));
        }
    }
}

/* A node for each distinct k-mer of the records, each padded in front, by comparing all. */
static lcp_model *de_bruijn_model(const char *const *records, size_t count, size_t k) {
    lcp_model *graph = lcp_new(0, 4);
    const char **kmers = keep(calloc(count * (strlen(records[0]) + 1), sizeof *kmers));
    for (size_t r = 0; r < count; r++) {
        const char *text = format("%s%s", repeat("$", k), records[r]);
        for (size_t at = 0, tail = 0; text[at + k - 1]; at++) {
            size_t head = 0;
            while (head < graph->nodes && strncmp(kmers[head], text + at, k) != 0)
                head++;
            kmers[head] = text + at;
            graph->nodes += head == graph->nodes;
            if (at > 0)
                lcp_add(graph, tail, head, letter_of(text[at + k - 1]));
            tail = head;
        }
    }
    return graph;
}

TEST(every_de_bruijn_graph_is_recognised) {
    for (size_t round = 0; round < 60; round++) {
        const char *text = random_text(random_between(1, 150), round % 2 ? "ACGT" : "AAT");
        const char *const records[] = {text, mutate(text, 3, "ACGT"), text + strlen(text) / 2};
        size_t k = random_between(1, 12);
        const pdx_index *index = lcp_index_of(
            write_text("g.fa", format(">a\n%s\n>b\n%s\n>c\n%s\n", text, records[1], records[2])),
            (pdx_edge_labelled_options){.de_bruijn = k});
        assert_true(info_number(index, "wheeler"));
        /* Padding that the index leaves out adds no label of a walk. */
        check_lcp_matches(index, de_bruijn_model(records, 3, k), 200);
    }
}

TEST(a_letter_with_many_edges_is_matched_across_pauses) {
    lcp_model *graph = lcp_random(3000, 20000, 2);
    const pdx_index *index = index_of(graph);
    assert_false(info_number(index, "wheeler"));
    check_lcp_matches(index, graph, 30);
}

TEST(a_large_wheeler_graph_is_matched_across_blocks_of_minima) {
    lcp_model *graph = random_wheeler(4000, 7, true);
    const pdx_index *index = index_of(graph);
    assert_true(info_number(index, "wheeler"));
    check_lcp_matches(index, graph, 700);
}
