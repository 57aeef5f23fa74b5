#include "index/mem/suffix_tree/descending_walk.h"

#include "index/base/sort.h"
#include "index/mem/search/chain_skip.h"

enum { BRANCH_UNITS = 4, PATH_UNITS = 8 };

static void follow_leaf(const mem_descent *descent, mem_context *context, size_t x,
                        mem_locus *locus) {
    const size_t most = pdx_min(descent->tree->leaves.items[locus->leaf].length, descent->end - x);
    for (size_t room = 0, length = 0; length == room && locus->depth < most;
         locus->depth += (uint32_t)length) {
        const mem_place place =
            mem_leaf_place(descent->tree, context->graph, locus->leaf, locus->depth);
        room = pdx_min(mem_room(context->graph, place), most - locus->depth);
        length = mem_match_length(context, descent->query, 0, x + locus->depth, place, room);
    }
}

pdx_event mem_descend(const mem_descent *descent, mem_context *context, size_t x,
                      mem_locus *locus) {
    const mem_graph *graph = context->graph;
    do {
        context->work_left -= BRANCH_UNITS;
        follow_leaf(descent, context, x, locus);
        if (x + locus->depth >= descent->end)
            return PDX_DONE;
        uint8_t letter =
            mem_t3_code(graph, mem_query_code(graph, descent->query, 0, x + locus->depth));
        uint32_t child = mem_locus_child(descent->tree, graph, *locus, letter);
        if (child == PDX_NONE)
            return PDX_DONE;
        *locus = (mem_locus){child, locus->depth + 1};
    } while (context->work_left > 0);
    return PDX_PAUSED;
}

void mem_reach_forget(mem_reach *reach) {
    if (reach->memo.slots)
        mem_memo_free(&reach->memo);
}

static bool push_path(mem_reach *reach, uint32_t path, size_t y, size_t parent, pdx_error *error) {
    const mem_filled_path filled = {path, (uint32_t)y, (uint32_t)y, (uint32_t)parent, false};
    return pdx_push(&reach->stack, filled, error);
}

bool mem_reach_begin(mem_reach *reach, uint32_t path, size_t y, pdx_error *error) {
    reach->stack.count = 0;
    reach->is_descending = false;
    return push_path(reach, path, y, PDX_NONE, error);
}

static mem_filled_path *top_of(const mem_reach *reach) {
    return &reach->stack.items[reach->stack.count - 1];
}

static mem_state state_of(const mem_suffix_tree *tree, const mem_filled_path *filled) {
    return (mem_state){.y = filled->y,
                       .step = tree->paths.items[filled->path].steps[MEM_PATH_NODES - 1]};
}

static void pop_path(mem_reach *reach, size_t furthest) {
    const uint32_t parent = reach->stack.items[--reach->stack.count].parent;
    if (parent == PDX_NONE)
        reach->furthest = furthest;
    else if (furthest > reach->stack.items[parent].furthest)
        reach->stack.items[parent].furthest = (uint32_t)furthest;
}

/* Goes to the marked node of the path's last two steps, or of a later pair of their chain. False if
 * no match goes on. */
static bool go_to_marked_node(mem_reach *reach, const mem_descent *descent, mem_context *context) {
    const mem_suffix_tree *tree = descent->tree;
    mem_filled_path *top = top_of(reach);
    const mem_t3_path *path = &tree->paths.items[top->path];
    mem_filled_step last = {path->steps[2], top->y};
    uint32_t before = path->steps[1];
    if (last.step == PDX_NONE)
        return false;
    reach->onward = path->onward;
    if (mem_may_skip(context, last.step, descent->end - last.y) &&
        mem_skip_chain(context, descent->query, 0, descent->end, &last) > 0) {
        before = mem_chain_step_before(&context->index->chains, last.step, 1);
        reach->onward = mem_t3_paths_from(&tree->paths, before, last.step);
        top->furthest = (uint32_t)last.y;
    }
    reach->pair_length = mem_label_length(context->graph, before >> 1) +
                         mem_label_length(context->graph, last.step >> 1);
    if (reach->onward.begin == reach->onward.end || reach->pair_length > last.y)
        return false;
    reach->x = last.y - reach->pair_length;
    reach->locus =
        (mem_locus){tree->whole_paths[reach->onward.begin], (uint32_t)reach->pair_length};
    return true;
}

static size_t first_onward_from(const mem_reach *reach, const mem_suffix_tree *tree,
                                uint32_t rank) {
    return pdx_lower_bound(tree->whole_paths, reach->onward.begin, reach->onward.end, rank);
}

/* Of the pair's own leaves, those next to the locus match furthest, and those above it are filled.
 */
static bool take_descent(mem_reach *reach, const mem_suffix_tree *tree, mem_context *context) {
    const size_t parent = reach->stack.count - 1;
    const size_t next = first_onward_from(reach, tree, reach->locus.leaf);
    mem_filled_path *top = top_of(reach);
    for (size_t i = next - (next > reach->onward.begin); i <= next && i < reach->onward.end; i++)
        top->furthest = (uint32_t)pdx_max(
            top->furthest,
            reach->x + mem_locus_common_prefix(tree, reach->locus, tree->whole_paths[i]));
    for (uint32_t group = mem_first_filled_group(tree, reach->locus);
         group != PDX_NONE && tree->leaves.items[group].length > reach->pair_length;
         group = mem_next_filled_group(tree, group)) {
        const size_t y = reach->x + tree->leaves.items[group].length;
        context->work_left -= BRANCH_UNITS;
        const size_t first = first_onward_from(reach, tree, group);
        const size_t end = first_onward_from(reach, tree, mem_leaves_of_group(tree, group).end);
        for (size_t i = first; i < end; i++)
            if (!push_path(reach, tree->leaves.items[tree->whole_paths[i]].path, y, parent,
                           context->error))
                return false;
    }
    return true;
}

/* Begins with the top of the stack, or is done with it. */
static bool visit_top(mem_reach *reach, const mem_descent *descent, mem_context *context,
                      size_t passed) {
    mem_filled_path *top = top_of(reach);
    const mem_memo_entry entry = {state_of(descent->tree, top), top->furthest};
    if (top->is_followed) {
        pop_path(reach, entry.rows);
        return mem_memo_add(&reach->memo, &entry, passed, context->error);
    }
    const mem_memo_entry *known = mem_memo_find(&reach->memo, &entry.state);
    if (known) {
        pop_path(reach, known->rows);
    } else {
        top->is_followed = true;
        reach->is_descending = go_to_marked_node(reach, descent, context);
    }
    return true;
}

pdx_event mem_reach_finish(mem_reach *reach, const mem_descent *descent, mem_context *context,
                           size_t passed) {
    for (bool ok = true; ok; context->work_left -= PATH_UNITS) {
        if (reach->stack.count == 0)
            return PDX_DONE;
        if (context->work_left <= 0 ||
            (reach->is_descending &&
             mem_descend(descent, context, reach->x, &reach->locus) == PDX_PAUSED))
            return PDX_PAUSED;
        const bool has_descended = reach->is_descending;
        reach->is_descending = false;
        ok = has_descended ? take_descent(reach, descent->tree, context)
                           : visit_top(reach, descent, context, passed);
    }
    return PDX_FAILED;
}

size_t mem_reach_bytes(const mem_reach *reach) {
    return reach->memo.slot_count * sizeof(mem_memo_entry) +
           reach->stack.capacity * sizeof(mem_filled_path);
}

void mem_reach_free(mem_reach *reach) {
    mem_memo_free(&reach->memo);
    pdx_free(reach->stack.items);
}
