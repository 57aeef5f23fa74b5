/*
 * Counts the labels without making them; a text of n letters can have about n^1.5.
 *
 * The interval of w is a label of each ancestor v of w in the suffix tree, w included, that is no
 * ancestor of a node which w's suffix links lead to. Those v are the ones below the deepest common
 * ancestor of w and any such node, and the deepest comes from the nearest in rank on either side.
 * A leaf's links stay among the leaves of its record, so the leaves of a record give one label to
 * each node that has any of them below it.
 */
#include "index/base/bit_vector.h"
#include "index/st/build_stages.h"

/* By boundary: how many edges lie between its node and the root. One more entry, 0, follows. */
static bool fill_depths(const pdx_st *index, uint32_t *depths, pdx_error *error) {
    st_scan scan;
    bool ok = st_scan_begin(&scan, index, error);
    for (size_t i = 1; ok && i <= index->leaves; i++) {
        for (st_open_node node; st_scan_leave(&scan, i, &node);) {
            depths[node.first_rank + 1]++;
            depths[i]--;
        }
        ok = st_scan_enter(&scan, i, 0, error);
    }
    for (size_t i = 1; i <= index->leaves; i++)
        depths[i] += depths[i - 1];
    pdx_free(scan.path.items);
    return ok;
}

static bool add_leaf_labels(const pdx_st *index, const pdx_range_min *depths, uint64_t *count,
                            pdx_error *error) {
    /* By record: the boundary after its last leaf so far. From 0, the minimum is the root's. */
    uint32_t *after = pdx_allocate_zeroed(index->records.names.count, sizeof *after, error);
    if (!after)
        return false;
    for (size_t rank = 0; rank < index->leaves; rank++) {
        uint32_t *from = &after[st_record_at(index, index->suffixes[rank])];
        *count += pdx_max(depths->values[rank], depths->values[rank + 1]) -
                  pdx_range_min_of(depths, *from, rank + 1);
        *from = (uint32_t)rank + 1;
    }
    pdx_free(after);
    return true;
}

/* A set of boundaries, kept a second time mirrored, so that both neighbours are a next bit. */
typedef struct boundary_set {
    uint64_t *ascending, *descending;
    size_t count;
} boundary_set;

static void set_put(boundary_set *set, size_t boundary, bool present) {
    pdx_bits_put(set->ascending, set->count, boundary, present);
    pdx_bits_put(set->descending, set->count, set->count - 1 - boundary, present);
}

/* The depth of the deepest common ancestor of the boundary's node and any node of the set. */
static size_t shared_depth(const boundary_set *set, const pdx_range_min *depths, size_t boundary) {
    size_t next = pdx_bits_next(set->ascending, set->count, boundary);
    size_t mirrored = pdx_bits_next(set->descending, set->count, set->count - 1 - boundary);
    size_t previous = set->count - pdx_min(set->count, mirrored + 1);
    return pdx_max(pdx_range_min_of(depths, previous, boundary + 1),
                   pdx_range_min_of(depths, boundary, next + 1));
}

/* Ids in descending order walk the suffix-link tree from the top. `path` is the way to the root. */
static bool add_inner_labels(const pdx_st *index, const pdx_range_min *depths, uint64_t *count,
                             pdx_error *error) {
    size_t words = pdx_bits_words(index->leaves);
    boundary_set set = {pdx_allocate_zeroed(words, sizeof(uint64_t), error),
                        pdx_allocate_zeroed(words, sizeof(uint64_t), error), index->leaves};
    PDX_VECTOR(st_inner) path = {0};
    bool ok = set.ascending && set.descending;
    for (uint32_t id = st_root(index) - 1; ok && id > index->leaves; id--) {
        st_inner node = *st_inner_of(index, id);
        while (path.count > 0 && path.items[path.count - 1].low > id)
            set_put(&set, path.items[--path.count].boundary, false);
        *count += depths->values[node.boundary] - shared_depth(&set, depths, node.boundary);
        set_put(&set, node.boundary, true);
        ok = pdx_push(&path, node, error);
    }
    pdx_free(set.ascending);
    pdx_free(set.descending);
    pdx_free(path.items);
    return ok;
}

bool st_count_labels(const pdx_st *index, uint64_t *count, pdx_error *error) {
    size_t size = index->leaves + 1;
    uint32_t *values = pdx_allocate_zeroed(size, sizeof *values, error);
    uint32_t *table = pdx_allocate(pdx_range_min_entries(size), sizeof *table, error);
    const pdx_range_min depths = {values, table, size};
    bool ok = values && table && fill_depths(index, values, error);
    if (ok)
        pdx_range_min_fill(table, values, size);
    *count = 0;
    ok = ok && add_leaf_labels(index, &depths, count, error) &&
         add_inner_labels(index, &depths, count, error);
    pdx_free(values);
    pdx_free(table);
    return ok;
}
