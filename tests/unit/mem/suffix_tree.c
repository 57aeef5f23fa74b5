/* The suffix tree of T3': its arrays against their definitions, and its rows against brute force.
 */
#include "index/mem/internal.h"
#include "tests/support/mem_comparison.h"
#include "tests/support/mem_shapes.h"

/* Few letters and many links, so that labels repeat, are prefixes of others and lie on cycles. */
static model_graph *repetitive(void) {
    model_graph *graph = model_new();
    for (size_t nodes = random_between(1, 10); nodes > 0; nodes--) {
        size_t step = model_add_node(graph, random_text(random_between(1, 6), "AAAAACCCTTN"));
        if (step > 0 && random_below(4))
            model_add_link(graph, step - 2, step);
    }
    for (size_t links = graph->steps / 4; links > 0; links--)
        model_add_link(graph, random_below(graph->steps) & ~(size_t)1,
                       random_below(graph->steps) & ~(size_t)1);
    return graph;
}

/* Labels with a core that all share. Random ends make nearly every such graph semi-repeat-free. */
static void add_blocks(model_graph *graph, const char *letters) {
    const char *core = random_text(random_between(1, 12), letters);
    for (size_t blocks = random_between(1, 12), previous = 0; blocks > 0; blocks--) {
        const size_t first = graph->steps;
        const char *base = format("%s%s%s", random_text(4, letters), core, random_text(4, letters));
        for (size_t height = random_between(1, 3); height > 0; height--) {
            size_t step = model_add_node(
                graph, random_below(3) ? mutate(base, 1, letters)
                                       : format("%.*s", (int)(strlen(base) - height), base));
            for (size_t from = previous; from < first; from += 2)
                if (random_below(4))
                    model_add_link(graph, from, step);
        }
        previous = first;
    }
}

static model_graph *shared_core(void) {
    model_graph *graph = model_new();
    add_blocks(graph, "ACGT");
    return graph;
}

static model_graph *other_alphabet(void) {
    model_graph *graph = model_new();
    graph->alphabet = random_below(2) ? PDX_PROTEIN : PDX_TEXT;
    graph->letters = "ABCDEFGHIJKLMOPQRSTUVWYZ";
    add_blocks(graph, random_text(random_between(2, 9), graph->letters));
    return graph;
}

static model_graph *any_shape(void) {
    model_graph *(*const shapes[])(void) = {model_founder_graph, repetitive, shared_core,
                                            other_alphabet};
    return shapes[random_below(PDX_COUNT(shapes))]();
}

TEST(alone_it_equals_brute_force_on_founder_graphs) {
    check_graphs(shared_core, 40, 120, TREE_ALONE);
    check_graphs(model_founder_graph, 60, 80, TREE_ALONE);
}

TEST(alone_it_equals_brute_force_where_no_label_is_unique) {
    check_graphs(repetitive, 60, 24, TREE_ALONE);
    check_graphs(model_bubble_chain, 6, 30, TREE_ALONE);
    check_graphs(model_chopped_repeat, 6, 70, TREE_ALONE);
}

TEST(alone_it_equals_brute_force_on_proteins_and_text) {
    check_graphs(other_alphabet, 30, 90, TREE_ALONE);
}

/* Labels of several blocks of the query, which share long stretches at many shifts. */
TEST(alone_it_equals_brute_force_on_long_labels) {
    for (size_t round = 0; round < rounds_of(10); round++) {
        const char *text = repeat(random_text(random_between(20, 120), "ACGT"), 100);
        model_graph *graph = model_new();
        for (size_t node = 0; node < 4; node++) {
            char *label = format("%.*s", (int)random_between(500, 1500), text + random_below(120));
            size_t step = model_add_node(graph, mutate(label, random_below(3), "ACGTN"));
            for (size_t from = 0; node >= 2 && from < 4; from += 2)
                model_add_link(graph, from, step);
        }
        const char *walk = format("%s%s", graph->labels[0], graph->labels[4]);
        const mem_batch asked = {
            .index = mem_index_of(model_xgfa(graph), (pdx_mem_build_options){0}),
            .options = {.min_length = random_between(50, 150),
                        .mode = (pdx_mem_mode)(round % 3),
                        .seed_work = 1},
            .queries = {pdx_span_of(format("%.1900s", text)), pdx_span_of(reverse_complement(walk)),
                        pdx_span_of(mutate(walk, 1, "ACGT"))},
            .count = 3};
        assert_true(compare_mems(graph, &asked) > 0);
    }
}

TEST(it_and_the_seeds_take_over_from_each_other_at_any_moment) {
    check_graphs(any_shape, 80, 40, TREE_AFTER_SOME_SEEDS);
}

static bool is_sink(const model_graph *graph, size_t step) {
    for (size_t to = 0; to < graph->steps; to++)
        if (graph->edges[step][to])
            return false;
    return true;
}

/* One line for each path of T3' on a strand; `paper` has those of three nodes. */
typedef struct spelled_paths {
    pdx_buffer paper, suffixes;
} spelled_paths;

static void add_path(spelled_paths *all, const char *first, const char *rest) {
    for (; *first; first++)
        pdx_buffer_text(&all->suffixes, format("%s%s\n", first, rest));
}

static spelled_paths spell_model(const model_graph *graph, size_t strand) {
    const char *const *labels = graph->labels;
    spelled_paths all = {0};
    for (size_t u = strand; u < graph->steps; u += 2) {
        if (is_sink(graph, u))
            add_path(&all, labels[u], "");
        for (size_t v = 0; v < graph->steps; v++) {
            if (graph->edges[u][v] && is_sink(graph, v))
                add_path(&all, labels[u], labels[v]);
            for (size_t w = 0; graph->edges[u][v] && w < graph->steps; w++) {
                if (!graph->edges[v][w])
                    continue;
                add_path(&all, labels[u], format("%s%s", labels[v], labels[w]));
                pdx_buffer_text(&all.paper, format("%s%s%s\n", labels[u], labels[v], labels[w]));
            }
        }
    }
    return all;
}

/* With the letters of T3' as digits, so that strcmp orders leaves as the tree does. */
static char *spell_leaf(const pdx_mem *index, const mem_suffix_tree *tree, uint32_t rank) {
    pdx_buffer text = {0};
    for (size_t depth = 0; depth < tree->leaves.items[rank].length; depth++)
        pdx_buffer_put(
            &text, (char)('0' + mem_t3_letter(&index->graph,
                                              mem_leaf_place(tree, &index->graph, rank, depth))));
    return keep_text(&text);
}

static char *as_bases(const char *digits) {
    char *bases = format("%s\n", digits);
    for (char *at = bases; *at != '\n'; at++)
        *at = "ACGTN"[*at - '1'];
    return bases;
}

static size_t shared_with_ends(const char *one, const char *other) {
    size_t same = 0;
    while (one[same] && one[same] == other[same])
        same++;
    return same + (one[same] == other[same]);
}

/* Returns the paths of three nodes. */
static char *check_tree(const pdx_mem *index, size_t strand, const char *suffixes) {
    const mem_suffix_tree *tree = &index->trees[strand];
    pdx_buffer leaves = {0};
    pdx_buffer paper = {0};
    const char *before = "";
    for (uint32_t rank = 0; rank < tree->leaves.count; rank++) {
        const mem_leaf *leaf = &tree->leaves.items[rank];
        const mem_t3_path *path = &tree->paths.items[leaf->path];
        const char *own = spell_leaf(index, tree, rank);
        assert_true(strcmp(before, own) <= 0);
        assert_int_equal(tree->lcp.values[rank], shared_with_ends(before, own));
        assert_true(
            pdx_span_starts_with(pdx_span_of(spell_leaf(index, tree, leaf->link)), own + 1));
        pdx_buffer_text(&leaves, as_bases(own));
        if (leaf->length == path->length && path->steps[2] != PDX_NONE)
            pdx_buffer_text(&paper, as_bases(own));
        before = own;
    }
    assert_string_equal(sort_lines(keep_text(&leaves)), sort_lines(suffixes));
    return keep_text(&paper);
}

TEST(t3_and_its_tree_equal_their_definitions) {
    for (size_t round = 0; round < rounds_of(60); round++) {
        const model_graph *graph = round % 2 ? model_founder_graph() : repetitive();
        const pdx_index *index = mem_index_of(model_xgfa(graph), (pdx_mem_build_options){0});
        size_t leaves = 0;
        for (size_t strand = 0; strand < 2; strand++) {
            spelled_paths wanted = spell_model(graph, strand);
            const char *paper = keep_text(&wanted.paper);
            const char *suffixes = keep_text(&wanted.suffixes);
            assert_string_equal(sort_lines(check_tree(index->view, strand, suffixes)),
                                sort_lines(paper));
            assert_int_equal(info_number(index, "t3_length"), 1 + strlen(paper));
            leaves += count_lines(suffixes);
        }
        assert_int_equal(info_number(index, "suffix_tree_leaves"), leaves);
    }
}
