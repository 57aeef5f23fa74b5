/*
 * The leaves of the suffix tree of T3', and a search of them for those at which a match can start.
 *
 * A leaf is left-maximal for a query position unless the letter before it is the query's. A summary
 * of every 16 leaves, of every 16 of those and so on, finds the next left-maximal leaf whose key is
 * below a bound in O(log n) steps. That does the work of the paper's Lemma 1.
 */
#ifndef PDX_MEM_SUFFIX_TREE_LEAVES_H
#define PDX_MEM_SUFFIX_TREE_LEAVES_H

#include "index/mem/tables/graph.h"

/*
 * A suffix of T3' that starts in the first node of its path, up to the path's end. A place has a
 * leaf for each path from it, and the first of those in the tree's order is its primary leaf. Equal
 * leaves are a group, which is open if a walk can go on after one of them.
 */
typedef struct mem_leaf {
    uint32_t path;
    uint32_t length;
    uint32_t link; /* a leaf that starts with this one less its first letter */
    uint32_t
        shorter; /* the first leaf of the longest open group that is a proper prefix; or PDX_NONE */
    /*
     * A primary leaf's key is how many letters a match has when it reaches a fork or the open end
     * of the leaf: MEM_NO_FORK if it cannot, and 0 if `left` is MEM_MIXED_LEFT. Any other's is how
     * many letters it shares with the previous leaf of its place.
     */
    uint32_t key;
    uint16_t flags;
    uint8_t left;   /* the letter before it */
    uint8_t branch; /* its first letter that the leaf before it does not have */
} mem_leaf;

enum {
    MEM_PRIMARY = 1,
    MEM_OPEN_GROUP = 2,
    MEM_ONE_LAST_STEP = 4, /* all paths of its group end with the same step */
    MEM_ONE_LEFT =
        8, /* its group, and the open ones that are prefixes of it, all have its `left` */
};

enum { MEM_NO_FORK = INT32_MAX };

/* The `left` of a leaf with no letter before it, or with several. */
enum { MEM_MIXED_LEFT = 0, MEM_LEFT_LETTERS = 256 };

typedef enum mem_key_kind {
    MEM_FIRST_OF_PLACE, /* primary leaves count as 0, so each place has one below a node's depth */
    MEM_AS_STORED,
    MEM_KEY_KINDS,
} mem_key_kind;

/* For each kind: the least key, its leaf's `left`, and the least key with another `left`. */
typedef struct mem_leaf_summary {
    uint32_t least[MEM_KEY_KINDS], other[MEM_KEY_KINDS];
    uint16_t left[MEM_KEY_KINDS];
} mem_leaf_summary;

enum { MEM_SUMMARY_LEVELS = 8 };

typedef struct mem_leaves {
    const mem_leaf *items; /* in the tree's order; an index is a rank */
    size_t count;
    const mem_leaf_summary *summaries;
    size_t level_starts[MEM_SUMMARY_LEVELS]; /* in the summaries; the last is their number */
    /* The ranks of the primary leaves, by `left` and then ascending, and where each `left` starts.
     */
    const uint32_t *primaries, *left_starts;
} mem_leaves;

/* Sets `level_starts` from the count. Returns the number of summaries. */
size_t mem_leaves_lay_out(mem_leaves *leaves);
void mem_leaves_summarise(const mem_leaves *leaves, mem_leaf_summary *summaries);

typedef struct mem_leaf_filter {
    uint8_t left; /* the query's letter before the position, or one that no leaf has */
    mem_key_kind kind;
    size_t bound;
} mem_leaf_filter;

/*
 * Takes leaves from the start of `rest`, or from its end, up to one that is left-maximal and has a
 * key below the bound. Returns its rank, or PDX_NONE.
 */
uint32_t mem_leaves_take(const mem_leaves *leaves, const mem_leaf_filter *filter, mem_range *rest,
                         bool from_end);

/* How many primary leaves of the range have another letter before them than `left`. */
size_t mem_leaves_count_primaries(const mem_leaves *leaves, mem_range range, uint8_t left);

static inline uint32_t mem_leaf_key(const mem_leaf *leaf, mem_key_kind kind) {
    return kind == MEM_FIRST_OF_PLACE && (leaf->flags & MEM_PRIMARY) ? 0 : leaf->key;
}

#endif
