/*
 * Lays out any graph by a spanning forest, in which each subtree is one range. Its branches are a
 * cover by k paths, as in section 4.5 of the paper, and a set needs at most one range for each.
 * Only those that it has are stored, and neighbours are merged: Agrawal, Borgida and Jagadish,
 * SIGMOD 1989. O(km) time.
 */
#include "index/base/sort.h"
#include "index/join/build_stages.h"

typedef struct cover_node {
    double ways; /* that lead on from it: a cheap stand-in for the number of sets that hold it */
    uint32_t parent;
    uint32_t block;  /* the vertices of its subtree */
    uint32_t filled; /* the next free place of the block */
} cover_node;

/* Every set that holds the parent gets the child's range for nothing. */
static void choose_parents(const join_layout *layout, cover_node *nodes) {
    const pdx_digraph *holders = &layout->graph->sides[!layout->direction].arcs;
    for (size_t i = layout->count; i-- > 0;) {
        uint32_t component = join_nth(layout, i);
        cover_node node = {.ways = 1, .parent = PDX_NONE};
        for (size_t a = 0; a < pdx_degree(holders, component); a++) {
            uint32_t holder = pdx_heads(holders, component)[a];
            node.ways += nodes[holder].ways;
            if (node.parent == PDX_NONE || nodes[holder].ways > nodes[node.parent].ways)
                node.parent = holder;
        }
        nodes[component] = node;
    }
}

static void place_blocks(join_layout *layout, cover_node *nodes) {
    for (size_t i = 0; i < layout->count; i++) {
        cover_node *node = &nodes[join_nth(layout, i)];
        layout->paths += node->block == 0 && node->parent != PDX_NONE;
        node->block += join_width(layout->graph, join_nth(layout, i));
        if (node->parent != PDX_NONE)
            nodes[node->parent].block += node->block;
    }
    uint32_t free_place = 0;
    for (size_t i = layout->count; i-- > 0;) {
        uint32_t component = join_nth(layout, i);
        cover_node *node = &nodes[component];
        uint32_t *next = node->parent != PDX_NONE ? &nodes[node->parent].filled : &free_place;
        layout->starts[component] = *next;
        node->filled = *next + join_width(layout->graph, component);
        *next += node->block;
    }
}

/* The begins and the ends of some ranges. Sorted apart, they still give the same union. */
typedef struct range_heap {
    pdx_u32s begins, ends;
} range_heap;

static bool unite(range_heap *heap, pdx_error *error) {
    size_t count = heap->begins.count;
    if (!pdx_reserve(&heap->begins, 2 * count, error))
        return false;
    uint32_t *begins = heap->begins.items;
    uint32_t *ends = heap->ends.items;
    pdx_sort_u32(begins, count, begins + count);
    pdx_sort_u32(ends, count, begins + count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || begins[i] > ends[kept - 1])
            begins[kept++] = begins[i];
        ends[kept - 1] = ends[i];
    }
    heap->begins.count = heap->ends.count = kept;
    return true;
}

static bool heap_up(range_heap *heap, join_range range, pdx_error *error) {
    return pdx_push(&heap->begins, range.begin, error) && pdx_push(&heap->ends, range.end, error);
}

/* The heap is united whenever it passes the number of components, which bounds its size. */
static bool gather(const join_layout *layout, uint32_t component, join_range own, range_heap *heap,
                   pdx_error *error) {
    const pdx_digraph *arcs = &layout->graph->sides[layout->direction].arcs;
    heap->begins.count = heap->ends.count = 0;
    bool ok = heap_up(heap, own, error);
    for (size_t a = 0; ok && a < pdx_degree(arcs, component); a++) {
        const join_set *set = &layout->sets[pdx_heads(arcs, component)[a]];
        for (size_t r = set->begin; ok && r < set->end; r++) {
            join_range range = layout->ranges.items[r];
            ok = (range.begin >= own.begin && range.end <= own.end) || heap_up(heap, range, error);
        }
        ok = ok && (heap->begins.count <= layout->count || unite(heap, error));
    }
    return ok && unite(heap, error);
}

static bool add_set(join_layout *layout, uint32_t component, const range_heap *heap,
                    pdx_error *error) {
    size_t end = layout->ranges.count + heap->begins.count;
    layout->is_too_large = end > pdx_min(layout->room / sizeof(join_range), UINT32_MAX);
    if (layout->is_too_large || !pdx_reserve(&layout->ranges, end, error))
        return layout->is_too_large;
    join_set set = {(uint32_t)layout->ranges.count, (uint32_t)end, PDX_NONE, 0};
    for (size_t i = 0; i < heap->begins.count; i++) {
        layout->ranges.items[layout->ranges.count++] =
            (join_range){heap->begins.items[i], heap->ends.items[i]};
        set.size += heap->ends.items[i] - heap->begins.items[i];
    }
    layout->sets[component] = set;
    return true;
}

bool join_lay_out_cover(join_layout *layout, pdx_error *error) {
    cover_node *nodes = pdx_allocate_zeroed(layout->count, sizeof *nodes, error);
    if (!nodes)
        return false;
    choose_parents(layout, nodes);
    place_blocks(layout, nodes);
    range_heap heap = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < layout->count && !layout->is_too_large; i++) {
        uint32_t component = join_nth(layout, i);
        join_range own = {layout->starts[component],
                          layout->starts[component] + nodes[component].block};
        ok = gather(layout, component, own, &heap, error) &&
             add_set(layout, component, &heap, error);
    }
    pdx_free(heap.begins.items);
    pdx_free(heap.ends.items);
    pdx_free(nodes);
    return ok;
}
