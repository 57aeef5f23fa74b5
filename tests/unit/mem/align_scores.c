/* The aligner against full dynamic programming, on small random graphs. */
#include "tests/support/align_model.h"
#include "tests/support/mem_comparison.h"
#include "tests/support/mem_shapes.h"

/* Bubbles of substitutions and indels. Some nodes are stored in reverse, and a few links go back.
 */
static model_graph *variation_graph(void) {
    model_graph *graph = model_new();
    size_t last = model_add_node(graph, random_text(random_between(1, 80), "ACGT"));
    for (size_t sites = random_between(3, 14); sites > 0; sites--) {
        const char *label = random_text(random_between(1, 70), "ACGT");
        const bool is_reversed = random_below(5) == 0;
        const size_t next =
            model_add_node(graph, is_reversed ? reverse_complement(label) : label) + is_reversed;
        for (size_t alleles = random_between(1, 3); alleles > 0; alleles--) {
            const size_t allele = model_add_node(
                graph, random_text(random_below(3) ? 1 : random_between(1, 40), "ACGTACGTACGTN"));
            model_add_link(graph, last, allele);
            model_add_link(graph, allele, next);
        }
        if (random_below(3) == 0)
            model_add_link(graph, last, next);
        if (random_below(8) == 0)
            model_add_link(graph, next, random_below(graph->steps));
        last = next;
    }
    return graph;
}

/* Two alleles in turn, whose nodes overlap their neighbours as an assembler's do. */
static model_graph *overlap_graph(void) {
    model_graph *graph = model_new();
    const char *shared = random_text(random_between(1, 25), "ACGT");
    for (size_t columns = random_between(3, 9), before = 0; columns > 0; columns--) {
        const char *next = random_text(random_between(1, 25), "ACGT");
        const size_t first = graph->steps;
        for (size_t alleles = random_between(1, 2); alleles > 0; alleles--) {
            const size_t step = model_add_node(
                graph, format("%s%s%s", shared, random_text(random_between(1, 50), "ACGT"), next));
            for (size_t from = before; from < first; from += 2)
                model_add_overlap(graph, from, step, strlen(shared));
        }
        before = first;
        shared = next;
    }
    return graph;
}

/* Tiny nodes, linked at random on both strands. */
static model_graph *tangle(void) {
    model_graph *graph = model_new();
    for (size_t nodes = random_between(1, 12); nodes > 0; nodes--)
        model_add_node(
            graph,
            random_text(random_below(2) ? random_between(1, 3) : random_between(4, 20), "ACGT"));
    for (size_t step = 0; step < graph->steps; step++)
        model_add_link(graph, step, random_below(graph->steps));
    return graph;
}

static pdx_mem_align_options random_scores(void) {
    pdx_mem_align_options options = default_align_options();
    if (random_below(3) == 0) {
        options.match = random_between(1, 4);
        options.mismatch = options.match * random_between(2, 8);
        options.gap_extend = options.match * random_between(1, 3);
        options.gap_open = random_between(options.mismatch, PDX_MEM_MAX_SCORE);
    }
    return options;
}

static const char *rows_as_text(aligned_rows all, size_t read) {
    pdx_buffer text = {0};
    for (size_t i = 0; i < all.count; i++) {
        const aligned *each = &all.items[i];
        if (each->row.query == read)
            pdx_buffer_text(&text, format("%zu %s %zu %s %u\n", each->row.query_start, each->path,
                                          each->row.path_start, each->cigar, each->row.quality));
    }
    return keep_text(&text);
}

typedef struct tally {
    size_t reads, optimal;
} tally;

/* Rows are always true, and never beat the optimum. They are the same in a batch, without vectors.
 */
static void check_reads(const model_graph *graph, const pdx_index *index, size_t longest_gap,
                        tally *total) {
    pdx_mem_align_options options = random_scores();
    const char *reads[READS];
    aligned_rows alone[READS];
    for (size_t i = 0; i < READS; i++) {
        const char *piece = model_read(graph, random_between(80, 300));
        reads[i] = with_errors(piece, random_below(strlen(piece) / 40 + 1), longest_gap);
        alone[i] = align_checked(index, options, reads[i]);
        const int64_t best = model_best_merit(graph, &options, reads[i]);
        const int64_t found =
            alone[i].count > 0 ? merit_of_row(&options, reads[i], alone[i].items) : 0;
        require(found <= best, "%s has the merit %lld, above %lld", reads[i], (long long)found,
                (long long)best);
        const bool must_align = best >= 60 * (int64_t)options.match;
        total->reads += must_align;
        total->optimal += must_align && found == best;
    }
    options.without_vectors = true;
    const aligned_rows together = align_batch(index, options, reads, READS);
    for (size_t i = 0; i < READS; i++)
        assert_string_equal(rows_as_text(together, i), rows_as_text(alone[i], 0));
}

/* It is a heuristic, so a few reads in a hundred may fall short. */
static void check_shape(model_graph *(*make)(void), size_t longest_gap, size_t percent) {
    enum { BAD_LUCK = 5 };
    tally total = {0};
    while (total.reads < rounds_of(300)) {
        model_graph *graph = make();
        model_add_random_paths(graph, random_below(4));
        const pdx_index *index = mem_index_of(
            random_below(4) || make != model_founder_graph ? model_gfa(graph) : model_xgfa(graph),
            random_mem_build_options());
        check_reads(graph, index, longest_gap, &total);
    }
    require(100 * (total.optimal + BAD_LUCK) >= percent * total.reads,
            "only %zu of %zu reads got the best score", total.optimal, total.reads);
}

TEST(scores_are_optimal_on_variation_graphs) {
    check_shape(variation_graph, 3, 98);
}

TEST(scores_are_optimal_with_longer_gaps) {
    check_shape(variation_graph, 30, 97);
}

TEST(scores_are_optimal_where_nodes_overlap) {
    check_shape(overlap_graph, 3, 98);
}

TEST(scores_are_optimal_on_founder_graphs) {
    check_shape(model_founder_graph, 3, 98);
}

TEST(scores_are_optimal_in_tangles) {
    check_shape(tangle, 3, 98);
}

TEST(scores_are_optimal_in_tandem_repeats) {
    check_shape(model_chopped_repeat, 3, 80);
}

/* Where any letter may follow any other, and with scores at their limits. */
TEST(rows_are_true_under_extreme_scores) {
    size_t rows = 0;
    for (size_t round = 0; round < rounds_of(150); round++) {
        const model_graph *graph = round % 3 == 0   ? tangle()
                                   : round % 3 == 1 ? model_chopped_repeat()
                                                    : variation_graph();
        const pdx_index *index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0});
        pdx_mem_align_options options = {.secondary = random_below(3),
                                         .min_length = now_and_then(1, 30)};
        uint64_t *scores[] = {&options.match, &options.mismatch, &options.gap_open,
                              &options.gap_extend};
        for (size_t i = 0; i < PDX_COUNT(scores); i++)
            *scores[i] = random_below(2) ? 1 : PDX_MEM_MAX_SCORE;
        rows += align_checked(index, options,
                              with_errors(model_read(graph, 1500), random_below(20), 100))
                    .count;
    }
    assert_true(rows >= rounds_of(150) / 3);
}

/* The model has few paths, so most walks that spell a read are on none of them. */
TEST(equal_walks_give_way_to_a_haplotype) {
    for (size_t round = 0; round < rounds_of(200); round++) {
        model_graph *graph = model_new();
        size_t last = model_add_node(graph, random_text(30, "ACGT"));
        for (size_t sites = random_between(1, 6); sites > 0; sites--) {
            const char *allele = random_text(random_between(1, 12), "ACGT");
            const size_t next = model_add_node(graph, random_text(random_between(1, 25), "ACGT"));
            for (size_t twins = random_between(2, 3); twins > 0; twins--) {
                const size_t twin =
                    model_add_node(graph, random_below(4) ? allele : mutate(allele, 1, "ACGT"));
                model_add_link(graph, last, twin);
                model_add_link(graph, twin, next);
            }
            last = next;
        }
        while (graph->path_count < 2) {
            model_add_random_paths(graph, graph->path_count + 1);
            graph->path_count -= graph->paths[graph->path_count - 1][0] != 0;
            graph->path_lengths[graph->path_count] = 0;
        }
        pdx_buffer spelled = {0};
        for (size_t i = 0; i < graph->path_lengths[0]; i++)
            pdx_buffer_text(&spelled, graph->labels[graph->paths[0][i]]);
        spelled.size -= random_below(pdx_min(spelled.size - 30, 30));
        const char *read = keep_text(&spelled);
        const pdx_index *index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0});
        const aligned_rows all = align_checked(index, default_align_options(),
                                               round % 2 ? read : reverse_complement(read));
        assert_int_equal(all.count, 1);
        pdx_mem_path_steps walk = {0};
        size_t steps[MODEL_PATH_STEPS];
        assert_ok(pdx_mem_follow(index->view, pdx_span_of(all.items[0].path), &walk, &error));
        for (size_t i = 0; i < walk.count; i++)
            steps[i] = walk.items[i].step;
        pdx_free(walk.items);
        require(model_holds(graph, 0, steps, walk.count) ||
                    model_holds(graph, 1, steps, walk.count),
                "%s is on no haplotype of\n%s", all.items[0].path, model_gfa(graph));
    }
}
