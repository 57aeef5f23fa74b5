/*
 * Suffix links and node ids in linear time. While it works, a node is named by its first boundary.
 *
 * Two suffixes that are neighbours among those preceded by the letter c become neighbours in the
 * suffix array when c is put before them. So the node at that boundary links to their lowest common
 * ancestor, which is on the path of a scan: one pass finds all links. A link leads to a node one
 * letter shorter, so sorting by length orders the suffix-link tree by levels, and within a level
 * the order of ranks is that of first letters.
 */
#include "index/base/sort.h"
#include "index/st/build_stages.h"

enum { ROOT = 1 };

typedef struct numbering {
    pdx_st *index;
    uint32_t *owners; /* by boundary */
    uint32_t *links;  /* by node */
    uint32_t *sizes;  /* by node: of its subtree in the suffix-link tree */
    uint32_t *order;  /* the nodes, by length */
    size_t longest;
} numbering;

/* The deepest open node that has the suffix of rank `rank` below it. It is mostly near the top. */
static uint32_t common_ancestor(const st_scan *scan, size_t rank) {
    const st_open_node *path = scan->path.items;
    size_t high = scan->path.count;
    size_t low = high - 1;
    for (size_t step = 1; path[low].first_rank > rank; step *= 2) {
        high = low;
        low -= pdx_min(low, step);
    }
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(path[middle].first_rank > rank ? &high : &low) = middle;
    }
    return path[low].boundary;
}

/* The letter before the suffix of that rank, or -1 at the start of a record. */
static int letter_before(const pdx_st *index, size_t rank) {
    size_t at = index->suffixes[rank];
    return at == 0 || (index->settings->is_fasta && index->text[at - 1] == 0) ? -1
                                                                              : index->text[at - 1];
}

/* The rank of the first suffix that starts with each letter. */
static void find_letter_ranks(const pdx_st *index, uint32_t *ranks) {
    size_t terminators = index->records.names.count;
    for (size_t i = 0; i < index->leaves; i++)
        ranks[index->text[i]]++;
    pdx_counts_to_starts(ranks, UINT8_MAX + 1);
    ranks[0] = (uint32_t)terminators;
}

static bool find_links(numbering *work, uint64_t *leaves_below, pdx_error *error) {
    enum { AHEAD = 16 };
    pdx_st *index = work->index;
    uint32_t next_rank[UINT8_MAX + 2] = {0};
    uint32_t last_seen[UINT8_MAX + 1] = {0};
    find_letter_ranks(index, next_rank);
    st_scan scan;
    bool ok = st_scan_begin(&scan, index, error);
    *leaves_below = 0;
    for (size_t i = 0; ok && i <= index->leaves; i++) {
        for (st_open_node node; st_scan_leave(&scan, i, &node);)
            *leaves_below += i - node.first_rank;
        ok = st_scan_enter(&scan, i, 0, error);
        if (i == index->leaves)
            break;
        work->owners[i] = st_scan_top(&scan)->boundary;
        index->inner_count += work->owners[i] == i;
        work->longest = pdx_max(work->longest, st_scan_top(&scan)->length);
        __builtin_prefetch(index->text + index->suffixes[pdx_min(i + AHEAD, index->leaves - 1)]);
        int letter = letter_before(index, i);
        if (letter >= 0) {
            work->links[next_rank[letter]++] = common_ancestor(&scan, last_seen[letter]);
            last_seen[letter] = (uint32_t)i;
        }
    }
    pdx_free(scan.path.items);
    return ok;
}

static bool sort_by_length(numbering *work, pdx_error *error) {
    const pdx_st *index = work->index;
    uint32_t *starts = pdx_allocate_zeroed(work->longest + 2, sizeof *starts, error);
    work->order = pdx_allocate_table(index->inner_count, sizeof *work->order, error);
    if (starts && work->order) {
        for (size_t i = ROOT; i < index->leaves; i++)
            starts[index->lcp.values[i]] += work->owners[i] == i;
        pdx_counts_to_starts(starts, work->longest + 1);
        for (size_t i = ROOT; i < index->leaves; i++)
            if (work->owners[i] == i)
                work->order[starts[index->lcp.values[i]]++] = (uint32_t)i;
    }
    bool ok = starts && work->order;
    pdx_free(starts);
    return ok;
}

/*
 * Once a node has its interval, its size becomes the next free id in it, and its link its own id.
 */
static void assign_ids(numbering *work, st_inner *inner) {
    pdx_st *index = work->index;
    uint32_t *next_free = work->sizes;
    uint32_t *ids = work->links;
    for (size_t i = 0; i < index->leaves; i++)
        work->sizes[i] = 1;
    for (size_t i = index->inner_count - 1; i > 0; i--)
        work->sizes[work->links[work->order[i]]] += work->sizes[work->order[i]];
    next_free[ROOT] = (uint32_t)index->leaves + 1;
    ids[ROOT] = st_root(index);
    inner[index->inner_count - 1] = (st_inner){.boundary = ROOT, .low = 1};
    for (size_t i = 1; i < index->inner_count; i++) {
        uint32_t node = work->order[i];
        uint32_t low = next_free[work->links[node]];
        uint32_t id = (next_free[work->links[node]] += work->sizes[node]) - 1;
        next_free[node] = low;
        ids[node] = id;
        inner[id - index->leaves - 1] = (st_inner){.boundary = node, .low = low};
    }
    for (size_t i = 0; i < index->leaves; i++)
        work->owners[i] = ids[work->owners[i]];
}

bool st_number_nodes(pdx_st *index, uint64_t *leaves_below, pdx_error *error) {
    numbering work = {.index = index,
                      .owners = pdx_allocate_table(index->leaves, sizeof(uint32_t), error),
                      .links = pdx_allocate_table(index->leaves, sizeof(uint32_t), error),
                      .sizes = pdx_allocate_table(index->leaves, sizeof(uint32_t), error)};
    st_inner *inner = NULL;
    if (work.owners && work.links && work.sizes && find_links(&work, leaves_below, error) &&
        sort_by_length(&work, error))
        inner = pdx_allocate_table(index->inner_count, sizeof *inner, error);
    if (inner)
        assign_ids(&work, inner);
    index->owners = work.owners;
    index->inner = inner;
    pdx_free(work.links);
    pdx_free(work.sizes);
    pdx_free(work.order);
    return inner != NULL;
}
