#include "index/mem/suffix_tree/tree_build.h"

#include "index/base/sort.h"
#include "index/mem/suffix_tree/leaf_sort.h"
#include "index/mem/suffix_tree/suffix_tree.h"

/* The budget without --max-memory. */
#define USUAL_BUDGET (UINT64_C(2) << 30)

typedef struct builder {
    const mem_graph *graph;
    mem_suffix_tree tree;
    mem_leaf *leaves; /* the tree's, to write to */
    pdx_error *error;
} builder;

static const uint32_t *steps_of(const builder *build, const mem_leaf *leaf) {
    return build->tree.paths.items[leaf->path].steps;
}

static bool is_open(const builder *build, const mem_leaf *leaf) {
    uint32_t last = steps_of(build, leaf)[MEM_PATH_NODES - 1];
    return last != PDX_NONE && mem_degree(build->graph, last) > 0;
}

static uint8_t letter_before_step(const mem_graph *graph, uint32_t step) {
    const mem_edges edges = mem_edges_of(graph, step ^ 1);
    uint8_t only = MEM_MIXED_LEFT;
    for (size_t edge = 0; edge < edges.count; edge++) {
        uint8_t letter =
            mem_t3_letter(graph, mem_last_place(graph, mem_edge_head(&edges, edge) ^ 1));
        if (edge > 0 && letter != only)
            return MEM_MIXED_LEFT;
        only = letter;
    }
    return only;
}

static size_t letters_to_fork(const builder *build, const mem_leaf *leaf, mem_place place) {
    const uint32_t *steps = steps_of(build, leaf);
    size_t letters = mem_room(build->graph, place);
    for (size_t i = 0;; letters += mem_label_length(build->graph, steps[++i] >> 1)) {
        size_t degree = mem_degree(build->graph, steps[i]);
        if (degree == 0)
            return MEM_NO_FORK;
        if (degree > 1 || i + 1 == MEM_PATH_NODES)
            return letters;
    }
}

/* `previous` is the last leaf of the same place, or PDX_NONE. */
static void set_key(const builder *build, uint32_t rank, mem_place place, uint32_t previous) {
    const mem_graph *graph = build->graph;
    mem_leaf *leaf = &build->leaves[rank];
    if (previous != PDX_NONE) {
        leaf->left = build->leaves[previous].left;
        leaf->key = (uint32_t)mem_locus_common_prefix(&build->tree, (mem_locus){rank, leaf->length},
                                                      previous);
        return;
    }
    leaf->left = mem_offset(graph, place) > 0
                     ? mem_t3_letter(graph, mem_flip(mem_move(mem_flip(place), 1)))
                     : letter_before_step(graph, place.step);
    leaf->key = leaf->left == MEM_MIXED_LEFT ? 0 : (uint32_t)letters_to_fork(build, leaf, place);
    leaf->flags = MEM_PRIMARY;
}

static bool set_keys(builder *build) {
    mem_suffix_tree *tree = &build->tree;
    const size_t count = tree->leaves.count;
    uint32_t *table = pdx_allocate(pdx_range_min_entries(count), sizeof *table, build->error);
    uint32_t *last = pdx_allocate(build->graph->text_size, sizeof *last, build->error);
    bool ok = table && last;
    if (ok) {
        pdx_range_min_fill(table, tree->lcp.values, count);
        memset(last, UINT8_MAX, build->graph->text_size * sizeof *last);
    }
    tree->lcp.table = table;
    tree->by_place = last;
    tree->place_count = build->graph->text_size;
    for (uint32_t rank = 0; ok && rank < count; rank++) {
        const mem_place place = mem_leaf_place(tree, build->graph, rank, 0);
        set_key(build, rank, place, last[place.at]);
        last[place.at] = rank;
    }
    for (size_t at = 0; ok && at < build->graph->text_size; at++)
        last[at] = last[at] == PDX_NONE ? 0 : last[at];
    tree->lcp.table = NULL;
    pdx_free(table);
    return ok;
}

static uint16_t flags_of_group(const builder *build, size_t first, size_t end, uint32_t shorter) {
    const mem_leaf *leaves = build->leaves;
    const uint8_t left = leaves[first].left;
    unsigned flags = MEM_ONE_LAST_STEP;
    if (shorter == PDX_NONE ||
        ((leaves[shorter].flags & MEM_ONE_LEFT) && leaves[shorter].left == left))
        flags |= MEM_ONE_LEFT;
    for (size_t rank = first; rank < end; rank++) {
        flags |= is_open(build, &leaves[rank]) ? MEM_OPEN_GROUP : 0;
        if (steps_of(build, &leaves[rank])[MEM_PATH_NODES - 1] !=
            steps_of(build, &leaves[first])[MEM_PATH_NODES - 1])
            flags &= ~(unsigned)MEM_ONE_LAST_STEP;
        if (leaves[rank].left != left)
            flags &= ~(unsigned)MEM_ONE_LEFT;
    }
    return (uint16_t)flags;
}

/* The open groups that are prefixes of the present leaf are a stack, which `shorter` links. */
static void link_groups(const builder *build) {
    mem_leaf *leaves = build->leaves;
    const uint32_t *lcp = build->tree.lcp.values;
    uint32_t top = PDX_NONE;
    for (uint32_t first = 0, end = 0; first < build->tree.leaves.count; first = end) {
        for (end++; end < build->tree.leaves.count && lcp[end] > leaves[first].length;)
            end++;
        while (top != PDX_NONE && leaves[top].length > lcp[first])
            top = leaves[top].shorter;
        const uint16_t flags = flags_of_group(build, first, end, top);
        for (size_t rank = first; rank < end; rank++) {
            leaves[rank].shorter = top;
            leaves[rank].flags |= flags;
        }
        top = flags & MEM_OPEN_GROUP ? first : top;
    }
}

static bool index_leaves(builder *build) {
    mem_leaves *leaves = &build->tree.leaves;
    mem_leaf_summary *summaries =
        pdx_allocate(mem_leaves_lay_out(leaves), sizeof *summaries, build->error);
    uint32_t *primaries =
        pdx_allocate(mem_graph_letters(build->graph), sizeof *primaries, build->error);
    uint32_t *starts = pdx_allocate_zeroed(MEM_LEFT_LETTERS + 1, sizeof *starts, build->error);
    leaves->summaries = summaries;
    leaves->primaries = primaries;
    leaves->left_starts = starts;
    if (!summaries || !primaries || !starts)
        return false;
    mem_leaves_summarise(leaves, summaries);
    for (size_t rank = 0; rank < leaves->count; rank++)
        starts[leaves->items[rank].left] += (leaves->items[rank].flags & MEM_PRIMARY) != 0;
    pdx_counts_to_ends(starts, MEM_LEFT_LETTERS);
    for (size_t rank = leaves->count; rank-- > 0;)
        if (leaves->items[rank].flags & MEM_PRIMARY)
            primaries[--starts[leaves->items[rank].left]] = (uint32_t)rank;
    return true;
}

static bool write_tree(const mem_graph *graph, bool strand, pdx_writer *writer, pdx_error *error) {
    builder build = {.graph = graph, .error = error};
    mem_suffix_tree *tree = &build.tree;
    mem_sorted_leaves sorted = {0};
    bool ok = mem_t3_list(graph, strand, &tree->paths, error) &&
              mem_sort_leaves(graph, &tree->paths, &sorted, error);
    tree->leaves.items = build.leaves = sorted.leaves;
    tree->leaves.count = tree->lcp.count = sorted.count;
    tree->lcp.values = sorted.lcp;
    tree->whole_paths = sorted.whole_paths;
    ok = ok && set_keys(&build);
    if (ok)
        link_groups(&build);
    ok = ok && index_leaves(&build) && mem_suffix_tree_save(tree, strand, writer, error);
    pdx_free(tree->paths.items);
    pdx_free(tree->by_place);
    pdx_free(tree->leaves.summaries);
    pdx_free(tree->leaves.primaries);
    pdx_free(tree->leaves.left_starts);
    pdx_free(sorted.leaves);
    pdx_free(sorted.lcp);
    pdx_free(sorted.whole_paths);
    return ok;
}

static size_t strands_of(const mem_graph *graph) {
    return mem_is_dna(graph) ? 2 : 1;
}

/* The peak of building one tree, or the size of all of them once they are loaded if that is more.
 */
static double bytes_needed(const mem_graph *graph, double *letters) {
    enum { SORTED_LETTER_BYTES = 6, LEAF_BYTES = 33, PATH_BYTES = 36, PLACE_BYTES = 8 };
    double peak = 0;
    double loaded = 0;
    for (size_t strand = 0; strand < strands_of(graph); strand++) {
        const mem_t3_size size = mem_t3_measure(graph, strand);
        const double others = PATH_BYTES * size.paths + PLACE_BYTES * (double)graph->text_size;
        const double sorting =
            SORTED_LETTER_BYTES * size.letters + sizeof(uint32_t) * size.suffixes;
        const double filling = size.letters + LEAF_BYTES * size.suffixes;
        const double own = others + (sorting > filling ? sorting : filling);
        peak = own > peak ? own : peak;
        loaded += others + LEAF_BYTES * size.suffixes;
        *letters = size.letters > *letters ? size.letters : *letters;
    }
    return peak > loaded ? peak : loaded;
}

static bool keeps_strands(const mem_graph *graph) {
    for (uint32_t step = 0; step < 2 * graph->node_count; step++) {
        const mem_edges edges = mem_edges_of(graph, step);
        for (size_t edge = 0; edge < edges.count; edge++)
            if ((mem_edge_head(&edges, edge) ^ step) & 1)
                return false;
    }
    return true;
}

/* Why the graph cannot have trees, or an empty text. */
static void find_obstacle(const mem_budget *budget, char *reason, size_t size) {
    const mem_graph *graph = budget->graph;
    double letters = 0;
    const double bytes = bytes_needed(graph, &letters);
    const double limit = (double)(budget->max_memory > 0 ? budget->max_memory : USUAL_BUDGET);
    const double needed = bytes + (double)(budget->max_memory > 0 ? budget->held : 0);
    if (graph->overlaps || !keeps_strands(graph))
        snprintf(reason, size,
                 "a link has an overlap or changes strand, as none of a founder graph does");
    else if (letters > INT32_MAX - PDX_COMPARE_SLACK)
        snprintf(reason, size, "T3' has %.0f letters, and the limit is 2^31", letters);
    else if (needed > limit)
        snprintf(reason, size,
                 "it needs %.0fM of memory, and the budget is %.4gM, which --max-memory sets",
                 (bytes + (double)budget->held) / (1 << 20) + 1, limit / (1 << 20));
}

bool mem_suffix_trees_write(const mem_budget *budget, pdx_writer *writer,
                            const pdx_progress *progress, pdx_error *error) {
    const mem_graph *graph = budget->graph;
    char reason[128] = "";
    find_obstacle(budget, reason, sizeof reason);
    if (reason[0] != 0) {
        char note[256];
        snprintf(note, sizeof note,
                 "the suffix tree of T3' is left out: %s. Answers are the same, but repeats can "
                 "make a query slow",
                 reason);
        pdx_note(progress, note);
        return true;
    }
    bool ok = true;
    for (size_t strand = 0; ok && strand < strands_of(graph); strand++) {
        pdx_report_progress(progress, "building the suffix tree", strand, strands_of(graph));
        ok = write_tree(graph, strand, writer, error);
    }
    return ok;
}
