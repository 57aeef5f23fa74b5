/* The segmentation of alignments, against the definitions applied to every block. */
#include "index/base/digraph.h"
#include "index/base/sort.h"
#include "tests/support/indexes.h"

enum { MOST_ROWS = 6, MOST_COLUMNS = 48, NEVER = 1000 };

typedef struct alignment {
    size_t rows, columns;
    char *gapped[MOST_ROWS], *spelled[MOST_ROWS];
    size_t before[MOST_ROWS][MOST_COLUMNS + 1]; /* the row's letters before each column */
    bool exempt_ends;
} alignment;

static void spell_rows(alignment *msa) {
    for (size_t r = 0; r < msa->rows; r++) {
        const char *row = msa->gapped[r];
        size_t size = 0;
        msa->spelled[r] = format("%s", row);
        for (size_t c = 0; c <= msa->columns; c++) {
            msa->before[r][c] = size;
            if (row[c] != '-')
                msa->spelled[r][size++] = row[c];
        }
        msa->exempt_ends |= row[0] == '-' || row[msa->columns - 1] == '-' || strchr(row, 'N');
    }
    for (size_t i = 0; i < msa->rows * msa->rows; i++)
        msa->exempt_ends |=
            strstr(msa->spelled[i / msa->rows] + 1, msa->spelled[i % msa->rows]) != NULL;
}

static alignment random_alignment(bool ragged) {
    alignment msa = {.rows = random_between(1, MOST_ROWS),
                     .columns = random_between(3, MOST_COLUMNS)};
    const char *base = random_text(msa.columns, random_below(3) ? "ACGT" : "AC");
    for (size_t r = 0; r < msa.rows; r++) {
        char *row = mutate(r > 0 && random_below(3) == 0 ? msa.gapped[r - 1] : base,
                           random_below(4), ragged ? "ACGTACGTN" : "ACGT");
        for (size_t gaps = random_below(3); gaps > 0; gaps--) {
            size_t at = random_below(msa.columns);
            memset(row + at, '-', pdx_min(random_between(1, 4), msa.columns - at));
        }
        size_t cut = ragged && random_below(2) ? random_below(msa.columns) : 0;
        memset(random_below(2) ? row : row + msa.columns - cut, '-', cut);
        if (!ragged || strspn(row, "-") == msa.columns) {
            row[0] = base[0];
            row[msa.columns - 1] = base[msa.columns - 1];
        }
        msa.gapped[r] = row;
    }
    spell_rows(&msa);
    return msa;
}

static pdx_span label_of(const alignment *msa, size_t row, size_t from, size_t to) {
    return (pdx_span){msa->spelled[row] + msa->before[row][from],
                      msa->before[row][to] - msa->before[row][from]};
}

/* Other than where a row enters the block. One that starts at `to` or later does not. */
static bool repeats(const alignment *msa, pdx_span label, size_t from, size_t to) {
    for (size_t r = 0; r < msa->rows; r++)
        for (size_t at = 0; msa->spelled[r][at]; at++)
            if ((at != msa->before[r][from] || msa->before[r][to] == 0) &&
                strncmp(msa->spelled[r] + at, label.data, label.size) == 0)
                return true;
    return false;
}

static bool is_new_label(const alignment *msa, size_t row, size_t from, size_t to) {
    pdx_span label = label_of(msa, row, from, to);
    for (size_t r = 0; r < row; r++)
        if (pdx_span_equal(label, label_of(msa, r, from, to)))
            return false;
    return label.size > 0;
}

/* NEVER for a block that is not valid. */
static size_t cost_of(const alignment *msa, size_t from, size_t to, pdx_mem_objective objective) {
    size_t height = 0;
    for (size_t r = 0; r < msa->rows; r++) {
        pdx_span label = label_of(msa, r, from, to);
        bool at_end = msa->before[r][from] == 0 || label.data[label.size] == 0;
        if (!(msa->exempt_ends && at_end) && !pdx_span_has(label, 'N') &&
            (label.size == 0 || repeats(msa, label, from, msa->columns)))
            return NEVER;
        height += is_new_label(msa, r, from, to);
    }
    return height == 0 ? NEVER : objective == PDX_MEM_HEIGHT ? height : to - from;
}

static size_t best_cost(const alignment *msa, pdx_mem_objective objective) {
    size_t best[MOST_COLUMNS + 1] = {0};
    for (size_t to = 1; to <= msa->columns; to++) {
        best[to] = NEVER;
        for (size_t from = 0; from < to; from++)
            best[to] = pdx_min(best[to], pdx_max(best[from], cost_of(msa, from, to, objective)));
    }
    return best[msa->columns];
}

static void check_paths(const alignment *msa, const pdx_sequence_graph *graph) {
    pdx_u64s arcs = {0};
    assert_int_equal(graph->path_ends.count, msa->rows);
    for (size_t r = 0, at = 0; r < msa->rows; r++) {
        pdx_buffer spelled = {0};
        for (; at < graph->path_ends.items[r]; at++) {
            const uint32_t *step = &graph->steps.items[at];
            if (spelled.size > 0)
                assert_ok(pdx_push(&arcs, pdx_arc(step[-1], step[0]), &error));
            pdx_buffer_span(&spelled, pdx_label_of(graph, *step / 2));
        }
        assert_string_equal(keep_text(&spelled), msa->spelled[r]);
    }
    assert_int_equal(pdx_sort_unique(arcs.items, arcs.count), graph->links.count);
    for (size_t i = 0; arcs.items && i < graph->links.count; i++)
        assert_true(arcs.items[i] == pdx_arc(graph->links.items[i].from, graph->links.items[i].to));
    pdx_free(arcs.items);
}

/* Returns the cost of the costliest block. */
static size_t check_blocks(const alignment *msa, const pdx_sequence_graph *graph,
                           pdx_mem_objective objective) {
    const pdx_u64s *columns = &graph->block_columns;
    size_t worst = 0;
    size_t exempt = 0;
    for (size_t b = 0; b < columns->count; b++) {
        size_t from = columns->items[b] - 1;
        size_t to = b + 1 < columns->count ? columns->items[b + 1] - 1 : msa->columns;
        assert_int_equal(graph->block_heights.items[b], cost_of(msa, from, to, PDX_MEM_HEIGHT));
        worst = pdx_max(worst, cost_of(msa, from, to, objective));
        for (size_t r = 0; r < msa->rows; r++) {
            pdx_span label = label_of(msa, r, from, to);
            exempt += is_new_label(msa, r, from, to) &&
                      (pdx_span_has(label, 'N') || repeats(msa, label, from, to));
        }
    }
    assert_int_equal(graph->exempt_labels, exempt);
    assert_true(msa->exempt_ends || exempt == 0);
    return worst;
}

static void check_alignments(bool ragged, pdx_mem_objective objective) {
    size_t blocks = 0;
    for (size_t round = 0; round < rounds_of(400); round++) {
        alignment msa = random_alignment(ragged);
        const char *file = "";
        for (size_t r = 0; r < msa.rows; r++)
            file = format("%s>r%zu\n%s\n", file, r, msa.gapped[r]);
        pdx_sequence_graph graph = {0};
        const pdx_mem_read_options options = {.msa = true, .objective = objective};
        assert_ok(pdx_mem_read(&graph, write_text("in", file), &options, NULL, &error));
        check_paths(&msa, &graph);
        size_t cost = check_blocks(&msa, &graph, objective);
        require(cost == best_cost(&msa, objective), "%zu for the best %zu on\n%s", cost,
                best_cost(&msa, objective), file);
        blocks += graph.block_columns.count;
        pdx_sequence_graph_free(&graph);
    }
    assert_true(blocks > rounds_of(800));
}

TEST(the_longest_block_is_as_short_as_it_can_be) {
    check_alignments(false, PDX_MEM_LENGTH);
    check_alignments(true, PDX_MEM_LENGTH);
}

TEST(the_tallest_block_is_as_low_as_it_can_be) {
    check_alignments(false, PDX_MEM_HEIGHT);
    check_alignments(true, PDX_MEM_HEIGHT);
}

TEST(a_long_tandem_repeat_is_one_block_of_the_least_height) {
    const char *flanks[] = {random_text(300, "ACGT"), random_text(300, "ACGT")};
    const char *file = "";
    for (size_t r = 0; r < 6; r++)
        file = format("%s>r%zu\n%s%s%s%s\n", file, r, flanks[0], repeat("---", 50 * (r % 3)),
                      repeat("CAG", 2000 - 50 * (r % 3)), flanks[1]);
    const pdx_index *index =
        mem_index_as(file, PDX_DNA, (pdx_mem_read_options){.objective = PDX_MEM_HEIGHT},
                     (pdx_mem_build_options){0});
    assert_int_equal(info_number(index, "height"), 3);
    assert_int_equal(info_number(index, "exempt_labels"), 0);
}

TEST(ragged_ends_and_runs_of_n_leave_blocks_short) {
    const char *genome = random_text(3000, "ACGT");
    const char *gaps = repeat("-", 1000);
    const char *file = format(">whole\n%s\n>middle\n%s%.1000s%s\n>masked\n%.500s%s%s\n", genome,
                              gaps, genome + 1000, gaps, genome, repeat("N", 2000), genome + 2500);
    const pdx_index *index = mem_index_of(file, (pdx_mem_build_options){0});
    assert_in_range(info_number(index, "longest_label"), 6, 20);
    assert_in_range(info_number(index, "height"), 2, 3);
    assert_true(info_number(index, "exempt_labels") >= 100);
}
