#include "index/mem/search/extend.h"

#include "index/mem/search/chain_skip.h"
#include "index/mem/search/unbranched_run.h"

enum { MEMO_AFTER = 128 };

void mem_extension_free(mem_extension *extension) {
    pdx_free(extension->frames.items);
    pdx_buffer_free(&extension->text);
    mem_memo_free(&extension->memo);
}

void mem_extension_new_query(mem_extension *extension, const mem_query *query) {
    extension->query = query;
    if (extension->memo.slots)
        mem_memo_free(&extension->memo);
    extension->rows = extension->idle = 0;
    extension->most_rows = PDX_MEM_MAX_COUNT;
}

static inline uint32_t nodes_of(const mem_extension *extension) {
    return extension->frames.count > 0 ? extension->frames.items[extension->frames.count - 1].nodes
                                       : 0;
}

static bool is_row(const mem_extension *extension, const pdx_mem_options *options, size_t y,
                   mem_matching_edges after) {
    if (y - extension->x < options->min_length ||
        (options->nodes > 0 && options->nodes != nodes_of(extension)))
        return false;
    if (options->mode == PDX_MEM_SMEM)
        return y == extension->end;
    return after.end == 0 || (options->mode == PDX_MEM_ALL && after.has_other);
}

/* Of the last frame. */
static mem_state state_of(const mem_extension *extension, const pdx_mem_options *options) {
    const mem_frame *frame = &extension->frames.items[extension->frames.count - 1];
    mem_state state = {.y = frame->y, .step = frame->step};
    state.end = (uint32_t)(options->mode == PDX_MEM_SMEM
                               ? extension->end
                               : pdx_max(extension->x + options->min_length, frame->y));
    state.nodes = options->nodes > 0 ? frame->nodes : 0;
    if (options->haplotypes)
        state.visits = frame->visits;
    return state;
}

/* At a join, takes what lies beyond from the memo, or else has it noted when it is left. */
static void recall(mem_extension *extension, const mem_context *context, uint32_t entered) {
    mem_frame *frame = &extension->frames.items[extension->frames.count - 1];
    if (extension->frames.count == 1 || frame->next_edge == frame->end_edge ||
        mem_degree(context->graph, entered ^ 1) < 2)
        return;
    mem_state state = state_of(extension, &context->options);
    const mem_memo_entry *known = mem_memo_find(&extension->memo, &state);
    if (!known) {
        frame->rows = extension->rows;
    } else if (extension->counting || known->rows == 0) {
        extension->rows += known->rows;
        frame->next_edge = frame->end_edge;
    }
}

/* Drops the frames that have no edge left to try. */
static inline bool leave(mem_extension *extension, mem_context *context) {
    for (; extension->frames.count > 0; extension->frames.count--) {
        const mem_frame *frame = &extension->frames.items[extension->frames.count - 1];
        if (frame->next_edge != frame->end_edge)
            break;
        if (frame->rows == MEM_UNNOTED || (!extension->counting && frame->rows != extension->rows))
            continue;
        mem_memo_entry entry = {state_of(extension, &context->options),
                                extension->rows - frame->rows};
        context->work_left--;
        if (!mem_memo_add(&extension->memo, &entry, extension->x, context->error))
            return false;
    }
    extension->spelled = pdx_min(extension->spelled, extension->frames.count);
    return true;
}

/* False if no haplotype has come this way. */
static bool follow_haplotypes(const mem_extension *extension, const mem_haplotypes *all,
                              mem_frame *frame) {
    frame->visits = extension->frames.count == 0
                        ? mem_haplotypes_visits(all, frame->step)
                        : mem_haplotypes_follow(all, (mem_visits){frame[-1].step, frame[-1].visits},
                                                frame->step);
    return frame->visits.begin < frame->visits.end;
}

/* Whether the last frame has one way on, with nothing to note or report before it is taken. */
static inline bool can_pass(const mem_extension *extension, const mem_context *context,
                            const mem_frame *frame, mem_place entry) {
    return frame->end_edge - frame->next_edge == 1 && !extension->at_row &&
           context->work_left > 0 && mem_may_take(context, 0, entry.step) &&
           (frame->nodes > 1 || !context->graph->overlaps);
}

/* Appends the nodes from `place` on that end no row and leave no choice. */
static bool take_only_way(mem_extension *extension, mem_context *context, size_t *x,
                          mem_place *place, size_t *before) {
    const pdx_mem_options *options = &context->options;
    mem_unbranched_run run = {extension->query, 0,     options->mode == PDX_MEM_ALL, *x,
                              extension->end,   *place};
    mem_passed_node passed[MEM_PASSED_AT_ONCE];
    bool is_plain = !options->haplotypes && options->nodes == 0 && extension->idle < MEMO_AFTER;
    size_t count = is_plain ? mem_pass_unbranched(&run, context, passed) : 0;
    if (count == 0 ||
        !pdx_reserve(&extension->frames, extension->frames.count + count, context->error))
        return count == 0;
    mem_frame *frame = extension->frames.items + extension->frames.count;
    for (uint32_t i = 0, nodes = nodes_of(extension); i < count; i++)
        frame[i] = (mem_frame){
            .step = passed[i].step, .nodes = ++nodes, .y = passed[i].y, .rows = MEM_UNNOTED};
    extension->frames.count += count;
    extension->idle += count;
    *before += run.x - *x;
    *x = run.x;
    *place = run.place;
    return true;
}

/* Adds to a frame that the query fills the further nodes of its chain that it fills too. */
static void skip_chain(mem_extension *extension, mem_context *context, mem_frame *frame) {
    mem_filled_step filled = {frame->step, frame->y};
    /* The link from a path's first node is left to take_edge, if it may have an overlap. */
    if (frame->nodes == 1 && context->graph->overlaps)
        return;
    frame->nodes += (uint32_t)mem_skip_chain(context, extension->query, 0, extension->end, &filled);
    frame->path_length += filled.y - frame->y;
    frame->step = filled.step;
    frame->y = (uint32_t)filled.y;
}

/*
 * Appends the node of `place`, if the query matches there from x on, and those that must follow it.
 * `before` is the length of the path so far.
 */
static bool enter(mem_extension *extension, mem_context *context, size_t x, mem_place place,
                  size_t before) {
    const mem_graph *graph = context->graph;
    const pdx_mem_options *options = &context->options;
    for (;; context->work_left--, extension->idle++) {
        if (mem_may_pass(graph, place, extension->end - x) &&
            !mem_may_skip(context, place.step, extension->end - x) &&
            !take_only_way(extension, context, &x, &place, &before))
            return false;
        const size_t room = mem_room(graph, place);
        const size_t length = mem_match_length(context, extension->query, 0, x, place,
                                               pdx_min(room, extension->end - x));
        if (length == 0 ||
            !pdx_reserve(&extension->frames, extension->frames.count + 1, context->error))
            return length == 0;
        mem_frame *frame = extension->frames.items + extension->frames.count;
        frame->step = place.step;
        if (options->haplotypes &&
            !follow_haplotypes(extension, &context->index->haplotypes, frame))
            return true;
        frame->nodes = nodes_of(extension) + 1;
        frame->y = (uint32_t)(x + length);
        frame->path_length = before + room;
        extension->frames.count++;
        if (length == room && mem_may_skip(context, place.step, extension->end - frame->y))
            skip_chain(extension, context, frame);
        x = frame->y;
        before = frame->path_length;
        mem_matching_edges after = {0};
        if (length == room && x < extension->end)
            after = mem_edges_matching(context, frame->step,
                                       mem_query_code(graph, extension->query, 0, x));
        frame->first_edge = frame->next_edge = after.first;
        frame->end_edge =
            options->nodes == 0 || frame->nodes < options->nodes ? after.end : after.first;
        frame->rows = MEM_UNNOTED;
        bool row = is_row(extension, options, x, after);
        extension->rows += row;
        extension->at_row = row && !extension->counting;
        if (extension->idle >= MEMO_AFTER)
            recall(extension, context, place.step);
        if (!can_pass(extension, context, frame, after.entry))
            return true;
        frame->next_edge++;
        place = after.entry;
    }
}

bool mem_extension_begin(mem_extension *extension, mem_context *context, const mem_start *start) {
    context->work_left--;
    extension->frames.count = extension->spelled = 0;
    extension->at_row = false;
    extension->rows_at_start = extension->rows;
    extension->x = start->x;
    extension->end = start->end;
    extension->rows += mem_start_count(start);
    if (extension->rows > extension->rows_at_start)
        return true;
    extension->path_start = mem_offset(context->graph, start->place);
    return enter(extension, context, start->x, start->place, extension->path_start);
}

/* Tries the next edge of the last frame. */
static inline bool take_edge(mem_extension *extension, mem_context *context) {
    const mem_graph *graph = context->graph;
    mem_frame *frame = &extension->frames.items[extension->frames.count - 1];
    const mem_edges edges = mem_edges_of(graph, frame->step);
    size_t edge = frame->next_edge++;
    /* A match that starts inside an overlap is found from the later node, with the shorter path. */
    if (graph->overlaps && frame->nodes == 1 &&
        extension->path_start + mem_edge_overlap(graph, &edges, edge) >= frame->path_length)
        return true;
    mem_place entry = mem_entry_place(graph, &edges, edge);
    return !mem_may_take(context, 0, entry.step) ||
           enter(extension, context, frame->y, entry, frame->path_length);
}

pdx_event mem_extension_next(mem_extension *extension, mem_context *context) {
    while (!extension->at_row) {
        if (extension->rows > extension->most_rows) {
            extension->frames.count = 0;
            if (extension->most_rows < PDX_MEM_MAX_COUNT)
                return PDX_FOUND;
            pdx_error_set(context->error, PDX_TOO_LARGE,
                          "it has 2^53 matches or more; raise min_length, or use another mode");
            return PDX_FAILED;
        }
        if (!leave(extension, context))
            return PDX_FAILED;
        if (extension->frames.count == 0)
            return extension->counting && extension->rows > extension->rows_at_start ? PDX_FOUND
                                                                                     : PDX_DONE;
        if (context->work_left-- <= 0)
            return PDX_PAUSED;
        extension->idle++;
        if (!take_edge(extension, context))
            return PDX_FAILED;
    }
    extension->at_row = false;
    if (extension->idle < MEMO_AFTER)
        extension->idle = 0;
    return PDX_FOUND;
}

bool mem_extension_bookmark(const mem_extension *extension, pdx_u64s *bookmark, pdx_error *error) {
    if (!pdx_push(bookmark, nodes_of(extension), error))
        return false;
    for (size_t i = 0; i + 1 < extension->frames.count; i++) {
        const mem_frame *frame = &extension->frames.items[i];
        if (frame->end_edge - frame->first_edge > 1 &&
            !pdx_push(bookmark, frame->next_edge - 1 - frame->first_edge, error))
            return false;
    }
    return true;
}

pdx_event mem_extension_resume(mem_extension *extension, mem_context *context,
                               const uint64_t *bookmark, size_t count) {
    size_t used = 1;
    if (count == 0 || extension->frames.count == 0)
        return PDX_DONE;
    while (nodes_of(extension) < bookmark[0]) {
        const size_t depth = extension->frames.count;
        mem_frame *frame = &extension->frames.items[depth - 1];
        size_t edges = frame->end_edge - frame->next_edge;
        if (edges == 0 || (edges > 1 && (used == count || bookmark[used] >= edges)))
            return PDX_DONE;
        if (edges > 1)
            frame->next_edge += (uint32_t)bookmark[used++];
        extension->at_row = false;
        if (!take_edge(extension, context))
            return PDX_FAILED;
        if (extension->frames.count == depth)
            return PDX_DONE;
    }
    return extension->at_row && used == count && nodes_of(extension) == bookmark[0] ? PDX_FOUND
                                                                                    : PDX_DONE;
}
