#include "index/mem/search/extend.h"

#include "index/mem/search/unbranched_run.h"

enum { MEMO_AFTER = 128 };

void mem_walk_free(mem_walk *walk) {
    pdx_free(walk->frames.items);
    pdx_buffer_free(&walk->text);
    mem_memo_free(&walk->memo);
}

void mem_walk_new_query(mem_walk *walk, const mem_query *query) {
    walk->query = query;
    if (walk->memo.slots)
        mem_memo_free(&walk->memo);
    walk->rows = walk->idle = 0;
    walk->most_rows = PDX_MEM_MAX_COUNT;
}

static bool is_row(const mem_walk *walk, const pdx_mem_options *options, size_t y,
                   mem_onward after) {
    if (y - walk->x < options->min_length ||
        (options->nodes > 0 && options->nodes != walk->frames.count))
        return false;
    if (options->mode == PDX_MEM_SMEM)
        return y == walk->end;
    return after.end == 0 || (options->mode == PDX_MEM_ALL && after.has_other);
}

/* Of the last frame. */
static mem_state state_of(const mem_walk *walk, const pdx_mem_options *options) {
    const mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
    mem_state state = {.y = frame->y, .step = frame->step};
    state.end = (uint32_t)(options->mode == PDX_MEM_SMEM
                               ? walk->end
                               : pdx_max(walk->x + options->min_length, frame->y));
    state.nodes = options->nodes > 0 ? (uint32_t)walk->frames.count : 0;
    if (options->haplotypes)
        state.visits = frame->visits;
    return state;
}

/* At a join, takes what lies beyond from the memo, or else has it noted when it is left. */
static void recall(mem_walk *walk, const mem_scope *scope) {
    mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
    if (walk->frames.count == 1 || frame->next_edge == frame->end_edge ||
        mem_degree(scope->graph, frame->step ^ 1) < 2)
        return;
    mem_state state = state_of(walk, &scope->options);
    const mem_memo_entry *known = mem_memo_find(&walk->memo, &state);
    if (!known) {
        frame->rows = walk->rows;
    } else if (walk->counting || known->rows == 0) {
        walk->rows += known->rows;
        frame->next_edge = frame->end_edge;
    }
}

/* Drops the frames that have no edge left to try. */
static inline bool leave(mem_walk *walk, mem_scope *scope) {
    for (; walk->frames.count > 0; walk->frames.count--) {
        const mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
        if (frame->next_edge != frame->end_edge)
            break;
        if (frame->rows == MEM_UNNOTED || (!walk->counting && frame->rows != walk->rows))
            continue;
        mem_memo_entry entry = {state_of(walk, &scope->options), walk->rows - frame->rows};
        scope->work_left--;
        if (!mem_memo_add(&walk->memo, &entry, walk->x, scope->error))
            return false;
    }
    walk->spelled = pdx_min(walk->spelled, walk->frames.count);
    return true;
}

/* False if no haplotype has come this way. */
static bool follow_haplotypes(const mem_walk *walk, const mem_haplotypes *all, mem_frame *frame) {
    frame->visits = walk->frames.count == 0
                        ? mem_haplotypes_visits(all, frame->step)
                        : mem_haplotypes_follow(all, (mem_visits){frame[-1].step, frame[-1].visits},
                                                frame->step);
    return frame->visits.begin < frame->visits.end;
}

/* Whether the last frame has one way on, with nothing to note or report before it is taken. */
static inline bool can_pass(const mem_walk *walk, const mem_scope *scope, const mem_frame *frame,
                            mem_place entry) {
    return frame->end_edge - frame->next_edge == 1 && !walk->at_row && scope->work_left > 0 &&
           mem_may_take(scope, 0, entry.step) &&
           (walk->frames.count > 1 || !scope->graph->overlaps);
}

/* Appends the nodes from `place` on that end no row and leave no choice. */
static bool take_only_way(mem_walk *walk, mem_scope *scope, size_t *x, mem_place *place,
                          size_t *before) {
    const pdx_mem_options *options = &scope->options;
    mem_only_way way = {walk->query, 0, options->mode == PDX_MEM_ALL, *x, walk->end, *place};
    mem_passed_node passed[MEM_PASSED_AT_ONCE];
    bool is_plain = !options->haplotypes && options->nodes == 0 && walk->idle < MEMO_AFTER;
    size_t count = is_plain ? mem_take_only_way(&way, scope, passed) : 0;
    if (count == 0 || !pdx_reserve(&walk->frames, walk->frames.count + count, scope->error))
        return count == 0;
    mem_frame *frame = walk->frames.items + walk->frames.count;
    for (size_t i = 0; i < count; i++)
        frame[i] = (mem_frame){.step = passed[i].step, .y = passed[i].y, .rows = MEM_UNNOTED};
    walk->frames.count += count;
    walk->idle += count;
    *before += way.x - *x;
    *x = way.x;
    *place = way.place;
    return true;
}

/*
 * Appends the node of `place`, if the query matches there from x on, and those that must follow it.
 * `before` is the length of the path so far.
 */
static bool enter(mem_walk *walk, mem_scope *scope, size_t x, mem_place place, size_t before) {
    const mem_graph *graph = scope->graph;
    const pdx_mem_options *options = &scope->options;
    for (;; scope->work_left--, walk->idle++) {
        if (mem_may_pass(graph, place, walk->end - x) &&
            !take_only_way(walk, scope, &x, &place, &before))
            return false;
        const size_t room = mem_room(graph, place);
        const size_t length =
            mem_match_length(scope, walk->query, 0, x, place, pdx_min(room, walk->end - x));
        if (length == 0 || !pdx_reserve(&walk->frames, walk->frames.count + 1, scope->error))
            return length == 0;
        mem_frame *frame = walk->frames.items + walk->frames.count;
        frame->step = place.step;
        if (options->haplotypes && !follow_haplotypes(walk, &scope->index->haplotypes, frame))
            return true;
        mem_onward after = {0};
        if (length < room || x + room == walk->end)
            x += length;
        else
            after = mem_onward_with(scope, place.step,
                                    mem_query_code(graph, walk->query, 0, x += room));
        walk->frames.count++;
        frame->y = (uint32_t)x;
        frame->path_length = before += room;
        frame->first_edge = frame->next_edge = after.first;
        frame->end_edge = options->nodes != walk->frames.count ? after.end : after.first;
        frame->rows = MEM_UNNOTED;
        bool row = is_row(walk, options, x, after);
        walk->rows += row;
        walk->at_row = row && !walk->counting;
        if (walk->idle >= MEMO_AFTER)
            recall(walk, scope);
        if (!can_pass(walk, scope, frame, after.entry))
            return true;
        frame->next_edge++;
        place = after.entry;
    }
}

bool mem_walk_begin(mem_walk *walk, mem_scope *scope, const mem_start *start) {
    scope->work_left--;
    walk->frames.count = walk->spelled = 0;
    walk->at_row = false;
    walk->rows_at_start = walk->rows;
    walk->x = start->x;
    walk->end = start->end;
    walk->path_start = mem_offset(scope->graph, start->place);
    return enter(walk, scope, start->x, start->place, walk->path_start);
}

/* Tries the next edge of the last frame. */
static inline bool take_edge(mem_walk *walk, mem_scope *scope) {
    const mem_graph *graph = scope->graph;
    mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
    const mem_edges edges = mem_edges_of(graph, frame->step);
    size_t edge = frame->next_edge++;
    /* A match that starts inside an overlap is found from the later node, with the shorter path. */
    if (graph->overlaps && walk->frames.count == 1 &&
        walk->path_start + mem_edge_overlap(graph, &edges, edge) >= frame->path_length)
        return true;
    mem_place entry = mem_entry_place(graph, &edges, edge);
    return !mem_may_take(scope, 0, entry.step) ||
           enter(walk, scope, frame->y, entry, frame->path_length);
}

pdx_event mem_walk_next(mem_walk *walk, mem_scope *scope) {
    while (!walk->at_row) {
        if (walk->rows > walk->most_rows) {
            walk->frames.count = 0;
            if (walk->most_rows < PDX_MEM_MAX_COUNT)
                return PDX_FOUND;
            pdx_error_set(scope->error, PDX_TOO_LARGE,
                          "it has 2^53 matches or more; raise min_length, or use another mode");
            return PDX_FAILED;
        }
        if (!leave(walk, scope))
            return PDX_FAILED;
        if (walk->frames.count == 0)
            return walk->counting && walk->rows > walk->rows_at_start ? PDX_FOUND : PDX_DONE;
        if (scope->work_left-- <= 0)
            return PDX_PAUSED;
        walk->idle++;
        if (!take_edge(walk, scope))
            return PDX_FAILED;
    }
    walk->at_row = false;
    if (walk->idle < MEMO_AFTER)
        walk->idle = 0;
    return PDX_FOUND;
}

/* Most names are short, and a copy of a fixed size needs no call. */
static void put_named_step(pdx_buffer *text, const pdx_name_list *names, uint32_t step) {
    enum { SHORT = 16 };
    pdx_span name = pdx_name_at(names, step >> 1);
    if (!pdx_buffer_reserve(text, 1 + name.size + SHORT))
        return;
    const char *end = names->bytes + names->ends[names->count - 1];
    char *out = text->data + text->size;
    text->size += 1 + name.size;
    *out++ = step & 1 ? '<' : '>';
    if (name.size <= SHORT && end - name.data >= SHORT)
        memcpy(out, name.data, SHORT);
    else
        memcpy(out, name.data, name.size);
}

static void put_numbered_step(pdx_buffer *text, const mem_node_names *names, uint32_t step) {
    if (!pdx_buffer_reserve(text, 1 + PDX_WIDEST_NUMBER))
        return;
    char *out = text->data + text->size;
    *out++ = step & 1 ? '<' : '>';
    text->size = (size_t)(pdx_put_number(out, mem_node_number(names, step >> 1)) - text->data);
}

bool mem_walk_path(mem_walk *walk, const mem_node_names *names, pdx_span *path, pdx_error *error) {
    mem_frame *frames = walk->frames.items;
    walk->text.size = walk->spelled > 0 ? frames[walk->spelled - 1].text_end : 0;
    for (; walk->spelled < walk->frames.count; walk->spelled++) {
        mem_frame *frame = &frames[walk->spelled];
        if (names->runs > 0)
            put_numbered_step(&walk->text, names, frame->step);
        else
            put_named_step(&walk->text, &names->table.list, frame->step);
        frame->text_end = walk->text.size;
    }
    *path = pdx_buffer_view(&walk->text);
    return pdx_buffer_ok(&walk->text, error);
}

bool mem_walk_mark(const mem_walk *walk, pdx_u64s *mark, pdx_error *error) {
    if (!pdx_push(mark, walk->frames.count, error))
        return false;
    for (size_t i = 0; i + 1 < walk->frames.count; i++) {
        const mem_frame *frame = &walk->frames.items[i];
        if (frame->end_edge - frame->first_edge > 1 &&
            !pdx_push(mark, frame->next_edge - 1 - frame->first_edge, error))
            return false;
    }
    return true;
}

pdx_event mem_walk_resume(mem_walk *walk, mem_scope *scope, const uint64_t *mark, size_t count) {
    size_t used = 1;
    if (count == 0 || walk->frames.count == 0)
        return PDX_DONE;
    for (size_t depth; (depth = walk->frames.count) < mark[0];) {
        mem_frame *frame = &walk->frames.items[depth - 1];
        size_t edges = frame->end_edge - frame->next_edge;
        if (edges == 0 || (edges > 1 && (used == count || mark[used] >= edges)))
            return PDX_DONE;
        if (edges > 1)
            frame->next_edge += (uint32_t)mark[used++];
        walk->at_row = false;
        if (!take_edge(walk, scope))
            return PDX_FAILED;
        if (walk->frames.count == depth)
            return PDX_DONE;
    }
    return walk->at_row && used == count && walk->frames.count == mark[0] ? PDX_FOUND : PDX_DONE;
}
