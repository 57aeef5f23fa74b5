#include "index/mem/suffix_tree/suffix_tree.h"

typedef struct section_names {
    const char *paths, *leaves, *summaries, *primaries, *left_starts, *lcp, *whole_paths, *by_place;
} section_names;

#define NAMES_UNDER(tree)                                                                          \
    {                                                                                              \
        tree ".paths", tree ".leaves", tree ".summaries", tree ".primaries", tree ".left_starts",  \
            tree ".lcp", tree ".whole_paths", tree ".by_place"                                     \
    }

static const section_names names_by_strand[] = {NAMES_UNDER("tree0"), NAMES_UNDER("tree1")};

static size_t summary_count(const mem_leaves *leaves) {
    return leaves->level_starts[MEM_SUMMARY_LEVELS - 1];
}

bool mem_suffix_tree_save(const mem_suffix_tree *tree, bool strand, pdx_writer *writer,
                          pdx_error *error) {
    const section_names *names = &names_by_strand[strand];
    const mem_leaves *leaves = &tree->leaves;
    return pdx_writer_add_array(writer, names->paths, tree->paths.items, tree->paths.count,
                                error) &&
           pdx_writer_add_array(writer, names->leaves, leaves->items, leaves->count, error) &&
           pdx_writer_add_array(writer, names->summaries, leaves->summaries, summary_count(leaves),
                                error) &&
           pdx_writer_add_array(writer, names->primaries, leaves->primaries,
                                leaves->left_starts[MEM_LEFT_LETTERS], error) &&
           pdx_writer_add_array(writer, names->left_starts, leaves->left_starts,
                                MEM_LEFT_LETTERS + 1, error) &&
           pdx_writer_add_minima(writer, names->lcp, tree->lcp.values, leaves->count, error) &&
           pdx_writer_add_array(writer, names->whole_paths, tree->whole_paths, tree->paths.count,
                                error) &&
           pdx_writer_add_array(writer, names->by_place, tree->by_place, tree->place_count, error);
}

typedef struct tree_of_graph {
    const mem_suffix_tree *tree;
    const mem_graph *graph;
} tree_of_graph;

static bool paths_are_sound(const void *context, size_t begin, size_t end) {
    const tree_of_graph *both = context;
    for (size_t path = begin; path < end; path++)
        if (!mem_t3_path_is_sound(&both->tree->paths, both->graph, path))
            return false;
    return true;
}

static bool leaves_are_sound(const void *context, size_t begin, size_t end) {
    const mem_suffix_tree *tree = context;
    for (size_t rank = begin; rank < end; rank++) {
        const mem_leaf *leaf = &tree->leaves.items[rank];
        if (leaf->path >= tree->paths.count ||
            leaf->length - 1 >= tree->paths.items[leaf->path].length ||
            leaf->link >= tree->leaves.count ||
            (leaf->shorter != PDX_NONE && leaf->shorter >= rank))
            return false;
    }
    return true;
}

static bool open_tree(mem_suffix_tree *tree, const section_names *names, const mem_graph *graph,
                      const pdx_store *store, pdx_error *error) {
    mem_leaves *leaves = &tree->leaves;
    size_t primaries = 0;
    tree->place_count = graph->text_size;
    return pdx_store_get(store, names->paths, tree->paths.items, &tree->paths.count, error) &&
           pdx_store_require_all(store, names->paths, paths_are_sound,
                                 &(tree_of_graph){tree, graph}, tree->paths.count, error) &&
           pdx_store_get(store, names->leaves, leaves->items, &leaves->count, error) &&
           pdx_store_require(leaves->count > 0 && leaves->count <= INT32_MAX, names->leaves,
                             error) &&
           pdx_store_require_all(store, names->leaves, leaves_are_sound, tree, leaves->count,
                                 error) &&
           pdx_store_get_sized(store, names->summaries, leaves->summaries,
                               mem_leaves_lay_out(leaves), error) &&
           pdx_store_get(store, names->primaries, leaves->primaries, &primaries, error) &&
           pdx_store_get_partition(store, names->left_starts, &leaves->left_starts,
                                   MEM_LEFT_LETTERS, primaries, error) &&
           pdx_store_get_minima(store, names->lcp, leaves->count, &tree->lcp, error) &&
           pdx_store_get_below(store, names->whole_paths, &tree->whole_paths, tree->paths.count,
                               leaves->count, error) &&
           pdx_store_get_below(store, names->by_place, &tree->by_place, tree->place_count,
                               leaves->count, error);
}

bool mem_suffix_trees_open(mem_suffix_tree *trees, const mem_graph *graph, const pdx_store *store,
                           pdx_error *error) {
    return !pdx_store_has(store, names_by_strand[0].leaves) ||
           (open_tree(&trees[0], &names_by_strand[0], graph, store, error) &&
            (!mem_is_dna(graph) || open_tree(&trees[1], &names_by_strand[1], graph, store, error)));
}

uint64_t mem_suffix_tree_bytes(const mem_suffix_tree *tree) {
    const mem_leaves *leaves = &tree->leaves;
    if (leaves->count == 0)
        return 0;
    size_t numbers = leaves->count + pdx_range_min_entries(leaves->count) + tree->paths.count +
                     tree->place_count + leaves->left_starts[MEM_LEFT_LETTERS] + MEM_LEFT_LETTERS +
                     1;
    return tree->paths.count * sizeof(mem_t3_path) + leaves->count * sizeof(mem_leaf) +
           summary_count(leaves) * sizeof(mem_leaf_summary) + numbers * sizeof(uint32_t);
}

static uint32_t first_below(const mem_suffix_tree *tree, mem_locus locus) {
    return (uint32_t)pdx_range_min_previous_below(&tree->lcp, locus.leaf, locus.depth);
}

/* The first leaf after this one that shares fewer than so many letters with it. */
static uint32_t end_below(const mem_suffix_tree *tree, uint32_t rank, size_t depth) {
    return (uint32_t)pdx_range_min_next_below(&tree->lcp, rank + 1, depth);
}

mem_range mem_leaves_below(const mem_suffix_tree *tree, mem_locus locus) {
    return (mem_range){first_below(tree, locus), end_below(tree, locus.leaf, locus.depth)};
}

size_t mem_locus_common_prefix(const mem_suffix_tree *tree, mem_locus locus, uint32_t rank) {
    return pdx_min(locus.depth, pdx_range_min_of(&tree->lcp, pdx_min(rank, locus.leaf) + 1,
                                                 pdx_max(rank, locus.leaf) + 1));
}

/* Each child but the first starts with a leaf whose LCP value is the depth, and which has its
 * letter. */
uint32_t mem_locus_child(const mem_suffix_tree *tree, const mem_graph *graph, mem_locus locus,
                         uint8_t letter) {
    const mem_leaf *leaves = tree->leaves.items;
    const uint32_t first = first_below(tree, locus);
    for (uint32_t child = first;;) {
        child = end_below(tree, child, locus.depth + 1);
        if (child == tree->leaves.count || tree->lcp.values[child] < locus.depth ||
            leaves[child].branch > letter)
            break;
        if (leaves[child].branch == letter)
            return child;
    }
    return leaves[first].length > locus.depth &&
                   mem_t3_letter(graph, mem_leaf_place(tree, graph, first, locus.depth)) == letter
               ? first
               : PDX_NONE;
}

/* Only a file that lies has a group longer than `most`. */
static uint32_t group_at(const mem_suffix_tree *tree, uint32_t first, size_t most) {
    return first != PDX_NONE && tree->leaves.items[first].length <= most ? first : PDX_NONE;
}

/* A prefix of the first leaf below the locus comes before that leaf, so it ends above the locus. */
uint32_t mem_first_filled_group(const mem_suffix_tree *tree, mem_locus locus) {
    const mem_leaf *leaf = &tree->leaves.items[locus.leaf];
    if (leaf->length > locus.depth && leaf->shorter == PDX_NONE)
        return PDX_NONE;
    const uint32_t first = first_below(tree, locus);
    leaf = &tree->leaves.items[first];
    bool is_own = leaf->length == locus.depth && (leaf->flags & MEM_OPEN_GROUP);
    return group_at(tree, is_own ? first : leaf->shorter, locus.depth);
}

uint32_t mem_next_filled_group(const mem_suffix_tree *tree, uint32_t group) {
    const mem_leaf *leaf = &tree->leaves.items[group];
    return group_at(tree, leaf->shorter, leaf->length);
}

mem_range mem_leaves_of_group(const mem_suffix_tree *tree, uint32_t group) {
    return (mem_range){group, end_below(tree, group, tree->leaves.items[group].length + (size_t)1)};
}
