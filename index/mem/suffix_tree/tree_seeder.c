#include "index/mem/suffix_tree/tree_seeder.h"

#include "index/mem/suffix_tree/descending_walk.h"

/* A count lists the starts below a node with no more leaves than this. */
enum { FEW_LEAVES = 64 };

enum { LEAF_UNITS = 4, COUNT_UNITS = 16 };

/* Each position goes through these stages, on one strand after the other. */
typedef enum seeder_stage { DESCEND, TAKE_FILLED, TAKE_BELOW, STAGES } seeder_stage;

typedef struct seeder {
    mem_reach reach;

    const mem_group *group;
    size_t query, x;
    size_t end; /* of the stretch */
    mem_locus loci[2];
    size_t smem_end; /* of the last */

    /* The present position. */
    seeder_stage stage;
    bool strand, is_begun;
    size_t wanted;  /* the position that a match must reach; for SMEMs, the furthest so far */
    size_t counted; /* starts with one row each, which are not listed */
    mem_leaf_filter filter;
    mem_range rest; /* of the leaves that are being searched */
    /* TAKE_FILLED: the group of `rest`, and the leaf whose reach is being measured or PDX_NONE. */
    uint32_t filled;
    uint32_t measured;
    /* TAKE_BELOW: `rest` has the leaves from the locus on, and then these, which are before it. */
    mem_range before;
} seeder;

static const mem_query *query_of(const seeder *all) {
    return &all->group->queries[all->query];
}

static const mem_suffix_tree *tree_of(const seeder *all, const mem_context *context) {
    return &context->index->trees[all->strand];
}

static mem_descent descent_of(const seeder *all, const mem_context *context) {
    return (mem_descent){tree_of(all, context), query_of(all), all->end};
}

static bool is_smem(const mem_context *context) {
    return context->options.mode == PDX_MEM_SMEM;
}

static void begin_stretch(seeder *all, const mem_context *context, size_t x) {
    const mem_query *query = query_of(all);
    const mem_range stretch = mem_is_dna(context->graph)
                                  ? mem_query_stretch(query, x)
                                  : (mem_range){(uint32_t)x, (uint32_t)query->length};
    all->x = stretch.begin;
    all->end = stretch.end;
    all->loci[0] = all->loci[1] = (mem_locus){0, 0};
    all->stage = STAGES;
}

static void begin_query(seeder *all, const mem_context *context, size_t query, size_t x) {
    all->query = query;
    all->smem_end = 0;
    mem_reach_forget(&all->reach);
    begin_stretch(all, context, x);
}

static void begin(void *state, mem_context *context, const mem_group *group, size_t x) {
    ((seeder *)state)->group = group;
    begin_query(state, context, 0, x);
}

/* Moves on to a position from which a row fits into its stretch. False after the group's last. */
static bool find_position(seeder *all, mem_context *context) {
    while (all->x + context->options.min_length > all->end || all->smem_end == all->end) {
        if (all->end < query_of(all)->length)
            begin_stretch(all, context, all->end);
        else if (all->query + 1 < all->group->count)
            begin_query(all, context, all->query + 1, 0);
        else
            return false;
    }
    return true;
}

static void begin_position(seeder *all, const mem_context *context) {
    const mem_graph *graph = context->graph;
    const mem_query *query = query_of(all);
    const bool has_letter =
        all->x > 0 && (!mem_is_dna(graph) || mem_is_base(query->letters[all->x - 1]));
    all->filter.left = has_letter ? mem_t3_code(graph, mem_query_code(graph, query, 0, all->x - 1))
                                  : MEM_NO_LETTER;
    all->wanted = pdx_max(all->x + context->options.min_length, all->smem_end + 1);
    all->counted = 0;
    all->stage = DESCEND;
    all->strand = all->is_begun = false;
}

static pdx_event descend(seeder *all, mem_context *context) {
    const mem_descent descent = descent_of(all, context);
    mem_locus *locus = &all->loci[all->strand];
    pdx_event event = mem_descend(&descent, context, all->x, locus);
    const uint32_t next = mem_suffix_link(descent.tree, *locus).leaf;
    __builtin_prefetch(&descent.tree->leaves.items[next]);
    __builtin_prefetch(&descent.tree->lcp.values[next]);
    if (is_smem(context))
        all->wanted = pdx_max(all->wanted, all->x + locus->depth);
    return event;
}

/* The `left` of a leaf does not tell whether one of several letters is the query's. */
static bool add_start(const seeder *all, mem_context *context, mem_starts *starts, uint32_t leaf) {
    const mem_start start = {(uint32_t)all->query, (uint32_t)all->x,
                             (uint32_t)(is_smem(context) ? all->wanted : all->end),
                             mem_leaf_place(tree_of(all, context), context->graph, leaf, 0)};
    return !mem_can_start_at(context, query_of(all), all->x, start.place) ||
           mem_starts_add_or_crowd(starts, context, start);
}

/* Only SMEMs go on in a crowded position, to find where they end. */
static bool has_enough(const mem_context *context, const mem_starts *starts) {
    return !is_smem(context) && mem_starts_are_crowded(starts);
}

/* A match that ends with its leaf is left to take_below. */
static bool judge_measured(seeder *all, mem_context *context, mem_starts *starts) {
    const uint32_t rank = all->measured;
    const mem_leaf *leaf = &tree_of(all, context)->leaves.items[rank];
    all->measured = PDX_NONE;
    if (all->reach.furthest < pdx_max(all->wanted, all->x + leaf->length + 1)) {
        if (leaf->flags & MEM_ONE_LAST_STEP)
            all->rest.begin = all->rest.end;
        return true;
    }
    if (is_smem(context) && all->reach.furthest > all->wanted) {
        all->wanted = all->reach.furthest;
        starts->count = 0;
    }
    return add_start(all, context, starts, rank);
}

/* A filled leaf of min_length or more is long enough as it is, and is left to take_below. */
static void turn_to_group(seeder *all, mem_context *context, uint32_t group) {
    const mem_suffix_tree *tree = tree_of(all, context);
    const mem_leaf *first = group == PDX_NONE ? NULL : &tree->leaves.items[group];
    const bool is_done =
        !first || ((first->flags & MEM_ONE_LEFT) && first->left == all->filter.left);
    all->filled = is_done ? PDX_NONE : group;
    all->rest = (mem_range){0, 0};
    if (!is_done && (is_smem(context) || first->length < context->options.min_length)) {
        all->rest = mem_leaves_of_group(tree, group);
        context->work_left -= LEAF_UNITS;
    }
}

static pdx_event take_filled(seeder *all, mem_context *context, mem_starts *starts) {
    const mem_suffix_tree *tree = tree_of(all, context);
    if (!all->is_begun) {
        turn_to_group(all, context, mem_first_filled_group(tree, all->loci[all->strand]));
        all->filter = (mem_leaf_filter){all->filter.left, MEM_AS_STORED, SIZE_MAX};
        all->measured = PDX_NONE;
    }
    while (all->filled != PDX_NONE && !has_enough(context, starts)) {
        if (context->work_left-- <= 0)
            return PDX_PAUSED;
        if (all->measured != PDX_NONE) {
            const mem_descent descent = descent_of(all, context);
            pdx_event event = mem_reach_finish(&all->reach, &descent, context, all->x);
            if (event != PDX_DONE)
                return event;
            if (!judge_measured(all, context, starts))
                return PDX_FAILED;
        }
        all->measured = mem_leaves_take(&tree->leaves, &all->filter, &all->rest, false);
        if (all->measured == PDX_NONE)
            turn_to_group(all, context, mem_next_filled_group(tree, all->filled));
        else if (!mem_reach_begin(&all->reach, tree->leaves.items[all->measured].path,
                                  all->x + tree->leaves.items[all->filled].length, context->error))
            return PDX_FAILED;
    }
    return PDX_DONE;
}

/*
 * A match that ends before the first fork after its place is one row. So a count takes all primary
 * leaves at once, and lists only the places whose match reaches their key.
 */
static void begin_below(seeder *all, mem_context *context) {
    const mem_suffix_tree *tree = tree_of(all, context);
    const mem_locus locus = all->loci[all->strand];
    const size_t depth = all->wanted - all->x;
    const mem_range below = mem_leaves_below(tree, (mem_locus){locus.leaf, (uint32_t)depth});
    mem_range unseen = below;
    all->filter = (mem_leaf_filter){all->filter.left, MEM_FIRST_OF_PLACE, depth};
    all->rest = below;
    all->before = (mem_range){0, 0};
    if (!context->takes_counts ||
        below.end - below.begin <= pdx_min(FEW_LEAVES, context->most_starts) ||
        mem_leaves_take(&tree->leaves, &all->filter, &unseen, false) == PDX_NONE)
        return;
    context->work_left -= COUNT_UNITS;
    all->counted += mem_leaves_count_primaries(&tree->leaves, below, all->filter.left);
    all->filter = (mem_leaf_filter){all->filter.left, MEM_AS_STORED, locus.depth + (size_t)1};
    all->rest.begin = locus.leaf;
    all->before = (mem_range){below.begin, locus.leaf};
}

/* For a count. Leaves come outwards from the locus, so their matches get shorter, and the bound
 * too. */
static bool reaches_key(seeder *all, const mem_suffix_tree *tree, uint32_t rank) {
    const mem_leaf *leaf = &tree->leaves.items[rank];
    all->filter.bound = mem_locus_common_prefix(tree, all->loci[all->strand], rank) + 1;
    const bool reaches = mem_leaf_key(leaf, MEM_AS_STORED) < all->filter.bound;
    all->counted -= reaches && (leaf->flags & MEM_PRIMARY);
    return reaches;
}

static pdx_event take_below(seeder *all, mem_context *context, mem_starts *starts) {
    const mem_suffix_tree *tree = tree_of(all, context);
    const mem_locus locus = all->loci[all->strand];
    if (all->x + locus.depth < all->wanted)
        return PDX_DONE;
    if (!all->is_begun)
        begin_below(all, context);
    for (; !mem_starts_are_crowded(starts); context->work_left -= LEAF_UNITS) {
        if (context->work_left <= 0)
            return PDX_PAUSED;
        const bool is_before = all->filter.kind == MEM_AS_STORED && all->rest.end <= locus.leaf;
        const uint32_t leaf = mem_leaves_take(&tree->leaves, &all->filter, &all->rest, is_before);
        if (leaf == PDX_NONE && all->before.end == 0)
            break;
        if (leaf == PDX_NONE) {
            all->rest = all->before;
            all->before.end = 0;
            all->filter.bound = locus.depth + (size_t)1;
        } else if ((all->filter.kind == MEM_FIRST_OF_PLACE || reaches_key(all, tree, leaf)) &&
                   !add_start(all, context, starts, leaf)) {
            return PDX_FAILED;
        }
    }
    return PDX_DONE;
}

static pdx_event take_position(seeder *all, mem_context *context, mem_starts *starts) {
    while (all->stage < STAGES) {
        pdx_event event = all->stage == DESCEND       ? descend(all, context)
                          : all->stage == TAKE_FILLED ? take_filled(all, context, starts)
                                                      : take_below(all, context, starts);
        all->is_begun = event != PDX_DONE;
        if (event != PDX_DONE)
            return event;
        all->strand = !all->strand && !context->options.forward_only;
        all->stage += !all->strand;
    }
    return PDX_DONE;
}

static bool end_position(seeder *all, const mem_context *context, mem_starts *starts) {
    mem_starts_sort(starts, 0);
    if (all->counted > 0 && !mem_starts_are_crowded(starts) &&
        !pdx_push(starts, mem_counted_start(all->query, all->x, all->counted), context->error))
        return false;
    if (is_smem(context) && starts->count > 0)
        all->smem_end = all->wanted;
    for (size_t strand = 0; strand <= !context->options.forward_only; strand++)
        all->loci[strand] = mem_suffix_link(&context->index->trees[strand], all->loci[strand]);
    all->x++;
    return true;
}

static pdx_event advance(void *state, mem_context *context, mem_starts *starts) {
    seeder *all = state;
    while (context->work_left > 0) {
        if (all->stage == STAGES) {
            if (!find_position(all, context))
                return PDX_DONE;
            begin_position(all, context);
        }
        pdx_event event = take_position(all, context, starts);
        if (event != PDX_DONE)
            return event;
        if (!end_position(all, context, starts))
            return PDX_FAILED;
        if (starts->count > 0)
            return PDX_FOUND;
    }
    return PDX_PAUSED;
}

static size_t bytes_held(const void *state) {
    return mem_reach_bytes(&((const seeder *)state)->reach);
}

static void release(void *state) {
    mem_reach_free(&((seeder *)state)->reach);
}

const mem_seeder mem_tree_seeder = {
    sizeof(seeder), offsetof(seeder, group), begin, advance, bytes_held, release};
