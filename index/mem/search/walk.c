#include "index/mem/search/walk.h"

enum { LONG_MATCH = 256, MEMO_AFTER = 128 };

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
    walk->reach = walk->anchors[0].y = walk->anchors[1].y = 0;
}

static size_t room_from(const mem_graph *graph, mem_place place) {
    return place.reverse ? place.at + 1 - MEM_PAD : graph->text_size - MEM_PAD - place.at;
}

/*
 * In a tandem repeat there are many long matches, and comparing each in full is quadratic. But
 * where an earlier match covers the query, the query equals that match's text, and text against
 * text is an LCE query. So, as in the Z algorithm, each letter of the query is compared once.
 */
static size_t extend_far(mem_walk *walk, mem_scope *scope, size_t x, mem_place place) {
    enum { LETTERS_PER_UNIT = 256, LCE_UNITS = 16 };
    const mem_graph *graph = &scope->index->graph;
    const mem_query *query = walk->query;
    const pdx_lce *lce = &scope->index->suffixes.lce;
    mem_anchor *anchor = &walk->anchors[place.reverse];
    size_t limit = pdx_min(query->length - x, room_from(graph, place));
    size_t length = 0;
    if (anchor->x <= x && x < anchor->y) {
        size_t known = pdx_min(anchor->y - x, limit);
        size_t twin = mem_move(anchor->place, x - anchor->x).at;
        length = place.reverse ? pdx_lce_backward(lce, twin + 1, place.at + 1, known)
                               : pdx_lce_forward(lce, twin, place.at, known);
        scope->fuel -= LCE_UNITS;
        if (length < known)
            return length;
    }
    const uint8_t *text = graph->text + mem_move(place, length).at;
    size_t more = place.reverse
                      ? pdx_long_common_suffix(query->reverse + query->length - x - length,
                                               text + 1, limit - length)
                      : pdx_long_common_prefix(query->forward + x + length, text, limit - length);
    scope->fuel -= (int64_t)(more / LETTERS_PER_UNIT);
    length += more;
    if (x + length > anchor->y)
        *anchor = (mem_anchor){x, x + length, place};
    return length;
}

static inline size_t extend(mem_walk *walk, mem_scope *scope, size_t x, mem_place place) {
    size_t length = mem_match_from(&scope->index->graph, walk->query, x, place, LONG_MATCH);
    return length < LONG_MATCH ? length : extend_far(walk, scope, x, place);
}

static bool is_row(const mem_walk *walk, const pdx_mem_options *options, size_t y, unsigned after,
                   bool goes_on) {
    if (walk->probing || y - walk->x < options->min_length ||
        (options->nodes > 0 && options->nodes != walk->frames.count))
        return false;
    if (options->mode == PDX_MEM_SMEM)
        return y == walk->reach;
    return !goes_on || (options->mode == PDX_MEM_ALL && mem_set_forks(after));
}

/* Of the last frame. A probe's `end` is 0, which that of no other walk is. */
static mem_state state_of(const mem_walk *walk, const pdx_mem_options *options) {
    const mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
    mem_state state = {.y = frame->y, .step = frame->step};
    if (walk->probing)
        return state;
    state.end = (uint32_t)(options->mode == PDX_MEM_SMEM
                               ? walk->reach
                               : pdx_max(walk->x + options->min_length, frame->y));
    state.nodes = options->nodes > 0 ? (uint32_t)walk->frames.count : 0;
    if (options->haplotypes)
        state.visits = frame->visits;
    return state;
}

/* Takes what lies beyond the last frame from the memo, or else has it noted when it is left. */
static void recall(mem_walk *walk, const pdx_mem_options *options) {
    mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
    mem_state state = state_of(walk, options);
    const mem_memo_entry *known = mem_memo_find(&walk->memo, &state);
    if (known) {
        walk->rows += known->rows;
        frame->next_edge = frame->end_edge;
    } else {
        frame->rows = walk->rows;
    }
}

/* Drops the frames that have no edge left to try. */
static inline bool leave(mem_walk *walk, mem_scope *scope, pdx_error *error) {
    for (; walk->frames.count > 0; walk->frames.count--) {
        const mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
        if (frame->next_edge != frame->end_edge)
            break;
        if (frame->rows == MEM_UNNOTED || (!walk->counting && frame->rows != walk->rows))
            continue;
        mem_memo_entry entry = {state_of(walk, &scope->options), walk->rows - frame->rows};
        scope->fuel--;
        if (!mem_memo_add(&walk->memo, &entry, walk->x, error))
            return false;
    }
    walk->spelled = pdx_min(walk->spelled, walk->frames.count);
    return true;
}

/* Appends a node in which the query matches up to y, and in which `stop` is the first misfit. */
static inline bool enter(mem_walk *walk, const mem_scope *scope, uint32_t step, size_t y,
                         mem_place stop, pdx_error *error) {
    const mem_graph *graph = &scope->index->graph;
    const pdx_mem_options *options = &scope->options;
    if (!pdx_reserve(&walk->frames, walk->frames.count + 1, error))
        return false;
    mem_frame *frame = walk->frames.items + walk->frames.count;
    const bool first = walk->frames.count == 0;
    if (options->haplotypes && !walk->probing) {
        const mem_haplotypes *all = &scope->index->haplotypes;
        frame->visits = first ? mem_haplotypes_visits(all, step)
                              : mem_haplotypes_follow(all, frame[-1].step, frame[-1].visits, step);
        if (frame->visits.begin >= frame->visits.end)
            return true;
    }
    unsigned after = mem_letters_at(graph, stop, walk->query->forward[y]);
    bool goes_on = mem_set_has(after, walk->query->forward[y]);
    walk->frames.count++;
    frame->step = step;
    frame->y = (uint32_t)y;
    frame->path_length = mem_label_length(graph, step >> 1);
    if (!first)
        frame->path_length += frame[-1].path_length - mem_overlap(graph, frame[-1].next_edge - 1);
    frame->next_edge = frame->end_edge = 0;
    frame->rows = MEM_UNNOTED;
    if (goes_on && (walk->probing || options->nodes != walk->frames.count)) {
        frame->next_edge = graph->edge_starts[step];
        frame->end_edge = graph->edge_starts[step + 1];
    }
    if (walk->probing && y - walk->x >= options->min_length)
        walk->reach = pdx_max(walk->reach, y);
    bool row = is_row(walk, options, y, after, goes_on);
    walk->rows += row;
    walk->at_row = row && !walk->counting;
    if (walk->idle >= MEMO_AFTER && !first && frame->end_edge > 0 &&
        mem_degree(graph, step ^ 1) > 1)
        recall(walk, options);
    return true;
}

bool mem_walk_begin(mem_walk *walk, mem_scope *scope, size_t x, mem_place start, pdx_error *error) {
    const mem_graph *graph = &scope->index->graph;
    size_t length = extend(walk, scope, x, start);
    mem_place stop = mem_move(start, length);
    scope->fuel--;
    walk->frames.count = walk->spelled = 0;
    walk->at_row = false;
    walk->rows_at_start = walk->rows;
    if (length == 0 || (length < scope->options.min_length && !mem_side_is_at(graph, stop.at)))
        return true;
    uint32_t step = mem_step_at(graph, start);
    uint32_t first = mem_first_place(graph, step).at;
    walk->x = x;
    walk->path_start = start.reverse ? first - start.at : start.at - first;
    return enter(walk, scope, step, x + length, stop, error);
}

/* Tries the next edge of the last frame. */
static inline bool take_edge(mem_walk *walk, mem_scope *scope, pdx_error *error) {
    const mem_graph *graph = &scope->index->graph;
    mem_frame *frame = &walk->frames.items[walk->frames.count - 1];
    size_t edge = frame->next_edge++;
    uint32_t step = graph->edges[edge];
    if (scope->options.forward_only && (step & 1))
        return true;
    /* A match that starts inside an overlap is found from the later node, with the shorter path. */
    if (graph->overlaps && walk->frames.count == 1 &&
        walk->path_start + graph->overlaps[edge] >= frame->path_length)
        return true;
    mem_place first = mem_entry_place(graph, edge);
    uint8_t letter = walk->query->forward[frame->y];
    if (!mem_set_has(mem_letters_at(graph, first, letter), letter))
        return true;
    size_t length = extend(walk, scope, frame->y, first);
    /* Only a file that lies gives no letter here, and a cycle would then never end. */
    return length == 0 ||
           enter(walk, scope, step, frame->y + length, mem_move(first, length), error);
}

pdx_event mem_walk_next(mem_walk *walk, mem_scope *scope, pdx_error *error) {
    while (!walk->at_row) {
        if (walk->rows > PDX_MEM_MAX_COUNT) {
            pdx_error_set(error, PDX_TOO_LARGE,
                          "it has 2^53 matches or more; raise min_length, or use another mode");
            return PDX_FAILED;
        }
        if (!leave(walk, scope, error))
            return PDX_FAILED;
        if (walk->frames.count == 0)
            return walk->counting && walk->rows > walk->rows_at_start ? PDX_FOUND : PDX_DONE;
        if (scope->fuel-- <= 0)
            return PDX_PAUSED;
        walk->idle++;
        if (!take_edge(walk, scope, error))
            return PDX_FAILED;
    }
    walk->at_row = false;
    if (walk->idle < MEMO_AFTER)
        walk->idle = 0;
    return PDX_FOUND;
}

/* Most names are short, and a copy of a fixed size needs no call. */
static void put_step(pdx_buffer *text, const pdx_name_list *names, uint32_t step) {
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

bool mem_walk_path(mem_walk *walk, const mem_graph *graph, pdx_span *path, pdx_error *error) {
    mem_frame *frames = walk->frames.items;
    walk->text.size = walk->spelled > 0 ? frames[walk->spelled - 1].text_end : 0;
    for (; walk->spelled < walk->frames.count; walk->spelled++) {
        mem_frame *frame = &frames[walk->spelled];
        put_step(&walk->text, &graph->names, frame->step);
        frame->text_end = walk->text.size;
    }
    *path = pdx_buffer_view(&walk->text);
    return pdx_buffer_ok(&walk->text, error);
}

bool mem_walk_mark(const mem_walk *walk, const mem_graph *graph, pdx_u64s *mark, pdx_error *error) {
    if (!pdx_push(mark, walk->frames.count, error))
        return false;
    for (size_t i = 0; i + 1 < walk->frames.count; i++) {
        const mem_frame *frame = &walk->frames.items[i];
        uint32_t first = graph->edge_starts[frame->step];
        if (frame->end_edge - first > 1 && !pdx_push(mark, frame->next_edge - 1 - first, error))
            return false;
    }
    return true;
}

pdx_event mem_walk_resume(mem_walk *walk, mem_scope *scope, const uint64_t *mark, size_t count,
                          pdx_error *error) {
    size_t used = 1;
    if (count == 0 || walk->frames.count == 0)
        return PDX_DONE;
    for (size_t depth = 1; depth < mark[0]; depth++) {
        mem_frame *frame = &walk->frames.items[depth - 1];
        size_t edges = frame->end_edge - frame->next_edge;
        if (edges == 0 || (edges > 1 && (used == count || mark[used] >= edges)))
            return PDX_DONE;
        if (edges > 1)
            frame->next_edge += (uint32_t)mark[used++];
        if (!take_edge(walk, scope, error))
            return PDX_FAILED;
        if (walk->frames.count == depth)
            return PDX_DONE;
    }
    return walk->at_row && used == count ? PDX_FOUND : PDX_DONE;
}
