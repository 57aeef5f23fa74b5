#include "index/mem/search/smem_lane.h"

enum {
    SLIDING_ALLOWANCE = 256,
    RANGE_ALLOWANCE = 48, /* in the first sweep of a range; four times more in each next */
    WITNESSES = 4,
    MOST_WINDOWS = 12, /* in a sweep */
    WINDOW_SPACING = 16,
    ANCHOR_LETTERS = 160,
    HITS_AHEAD = 16, /* whose text is prefetched, with the landmark that finds their nodes */
    NODES_AHEAD = 8,
    MOST_HITS = 2048, /* that are held at once */
};

static size_t range_length(mem_range range) {
    return range.end - range.begin;
}

static size_t window_length(const mem_context *context) {
    return mem_window_length(&context->index->seeds.settings);
}

static void begin_stretch(mem_lane *lane, size_t x) {
    lane->window.stretch = mem_query_stretch(lane->window.query, x);
    mem_intervals_begin(&lane->intervals, lane->window.stretch);
    lane->question.range = (mem_range){0, 0};
    lane->anchored_end = 0;
    lane->stage = MEM_LANE_ASK;
}

void mem_lane_begin(mem_lane *lane, const mem_query *query, size_t number, size_t x) {
    lane->window.query = query;
    lane->window.earliest = 0;
    lane->spent = 0;
    lane->intervals.query = (uint32_t)number;
    lane->intervals.smems.count = 0;
    begin_stretch(lane, x);
}

static void probe(mem_lane *lane, mem_context *context, mem_probe_kind kind, size_t x,
                  mem_range core, int64_t allowance) {
    lane->kind = kind;
    lane->allowance = allowance;
    lane->overflow = MEM_UNCOUNTED;
    lane->can_resume = false;
    lane->hits.count = 0;
    lane->window.x = (uint32_t)x;
    lane->window.core = core;
    mem_window_open(&lane->window, context);
    lane->stage = MEM_LANE_LOCATE;
    context->work_left -= 2 + lane->window.count;
}

/* How far a window can move inside the range. */
static size_t play_in(const mem_context *context, mem_range range) {
    return range_length(range) - pdx_min(range_length(range), window_length(context));
}

static size_t windows_in(const mem_context *context, mem_range range) {
    size_t play = play_in(context, range);
    return play <= WINDOW_SPACING ? 1 : pdx_min((play - 1) / WINDOW_SPACING + 1, MOST_WINDOWS);
}

/* The windows of a sweep are spread evenly, and their flanks reach both ends of the range. */
static size_t window_in(const mem_context *context, mem_range range, size_t number) {
    size_t windows = windows_in(context, range);
    size_t play = play_in(context, range);
    if (windows == 1)
        return range.begin + play / 2;
    return range.begin + WINDOW_SPACING / 2 + (play - WINDOW_SPACING) * number / (windows - 1);
}

/* The core is what the flanks can tell of the range, so the probe answers all that hold that. */
static void probe_window(mem_lane *lane, mem_context *context, mem_probe_kind kind, mem_range range,
                         size_t number, int64_t allowance) {
    size_t x = window_in(context, range, number);
    const mem_range core = {
        (uint32_t)(x - pdx_min(x - range.begin, MEM_KEY_FLANK)),
        (uint32_t)pdx_min(x + window_length(context) + MEM_KEY_FLANK, range.end)};
    probe(lane, context, kind, x, core, allowance);
}

/* From the right, where a core also answers the most of the ranges that follow. */
static void probe_range(mem_lane *lane, mem_context *context) {
    enum { MOST_SWEEPS = 24 };
    size_t windows = windows_in(context, lane->question.range);
    size_t sweep = pdx_min(lane->attempts / windows, MOST_SWEEPS);
    const int64_t allowance = (int64_t)RANGE_ALLOWANCE << 2 * sweep;
    if (windows == 1 && lane->attempts > 0 && lane->can_resume) {
        lane->allowance = allowance;
        lane->hits.count = 0;
        lane->stage = MEM_LANE_COLLECT;
        return;
    }
    probe_window(lane, context, MEM_PROBE_RANGE, lane->question.range,
                 windows - 1 - lane->attempts % windows, allowance);
}

/* As far right as the piece allows, but not past the last piece before the next known match. */
static void probe_sliding(mem_lane *lane, mem_context *context) {
    size_t length = window_length(context);
    size_t x = pdx_min(lane->question.range.end - length, lane->question.gap.end);
    probe(lane, context, MEM_PROBE_SLIDING, x, (mem_range){(uint32_t)x, (uint32_t)(x + length)},
          SLIDING_ALLOWANCE);
}

static void probe_anchor(mem_lane *lane, mem_context *context) {
    probe_window(lane, context, MEM_PROBE_ANCHOR, lane->anchor, lane->anchor_attempts,
                 RANGE_ALLOWANCE);
}

/* False if the gap near the question has no room for one. */
static bool seek_anchor(mem_lane *lane, mem_context *context) {
    const mem_question *question = &lane->question;
    size_t begin = pdx_max(question->gap.begin, lane->anchored_end);
    if (begin + window_length(context) + WINDOW_SPACING / 2 > question->gap.end ||
        begin > question->range.end + ANCHOR_LETTERS / 2)
        return false;
    lane->anchor =
        (mem_range){(uint32_t)begin, (uint32_t)pdx_min(begin + ANCHOR_LETTERS, question->gap.end)};
    lane->anchor_attempts = 0;
    probe_anchor(lane, context);
    return true;
}

static bool ask(mem_lane *lane, mem_context *context) {
    const mem_range before = lane->question.range;
    pdx_event event = mem_intervals_ask(&lane->intervals, context, &lane->question);
    if (event != PDX_FOUND) {
        lane->stage = MEM_LANE_FINISHED;
        context->work_left--;
        if (lane->window.stretch.end < lane->window.query->length)
            begin_stretch(lane, lane->window.stretch.end);
        return event == PDX_DONE;
    }
    const mem_question *question = &lane->question;
    if (!mem_range_equals(before, question->range))
        lane->attempts = 0;
    size_t length = range_length(question->range);
    bool is_short = length < window_length(context);
    if (!is_short && !question->is_match && length == context->options.min_length &&
        lane->attempts == 0)
        probe_sliding(lane, context);
    else if (!is_short || !seek_anchor(lane, context))
        probe_range(lane, context);
    return true;
}

static void locate(mem_lane *lane, mem_context *context) {
    mem_window_locate(&lane->window, context);
    lane->stage = lane->window.is_heavy ? MEM_LANE_DESCEND : MEM_LANE_COLLECT;
    if (lane->window.is_heavy && lane->kind == MEM_PROBE_SLIDING)
        seek_anchor(lane, context);
}

/* Counting starts counts rows only if each has one, and none is filtered out. */
static bool may_cap(const mem_lane *lane, const mem_context *context) {
    const pdx_mem_options *options = &context->options;
    return options->max_hits > 0 && options->nodes == 0 && !options->haplotypes &&
           !context->graph->overlaps && lane->question.is_match;
}

static bool must_abandon(const mem_lane *lane, const mem_context *context) {
    return context->effort > 0 && lane->spent >= context->effort && lane->has_given_up &&
           lane->kind == MEM_PROBE_RANGE &&
           lane->attempts % windows_in(context, lane->question.range) == 0 &&
           !mem_intervals_answer(&lane->intervals, &lane->question);
}

static bool end_probe(mem_lane *lane, mem_context *context) {
    mem_intervals *intervals = &lane->intervals;
    const mem_range core = lane->window.core;
    if (lane->kind == MEM_PROBE_ANCHOR)
        lane->anchored_end = lane->has_given_up ? lane->anchor.end : core.end;
    else
        lane->attempts += lane->has_given_up;
    const bool abandons = must_abandon(lane, context);
    if (((!lane->has_given_up || abandons) && !pdx_push(&intervals->cores, core, context->error)) ||
        (abandons && !pdx_push(&intervals->smems,
                               mem_crowded_start(intervals->query, lane->question.range.begin,
                                                 lane->question.range.end),
                               context->error)))
        return false;
    return ask(lane, context);
}

/* After the hits are extended. */
static bool end_hits(mem_lane *lane, mem_context *context) {
    if ((lane->has_given_up || lane->has_more) && lane->hits.count > 0 && may_cap(lane, context))
        mem_intervals_cap(&lane->intervals, lane->question.range, context->options.max_hits);
    if (!lane->has_more)
        return end_probe(lane, context);
    if (mem_intervals_answer(&lane->intervals, &lane->question))
        return ask(lane, context);
    lane->hits.count = 0;
    lane->stage = MEM_LANE_COLLECT;
    return true;
}

/* Moves the hits that agree most to the front, since their matches rule out others. */
static void rank_hits(mem_hits *hits) {
    mem_hit *items = hits->items;
    for (size_t first = 0; first < WITNESSES && first + 1 < hits->count; first++) {
        size_t best = first;
        for (size_t i = first + 1; i < hits->count; i++)
            best = items[i].agreement > items[best].agreement ? i : best;
        mem_hit moved = items[first];
        items[first] = items[best];
        items[best] = moved;
    }
}

/* Of a probe that has given up. */
static size_t witnesses_for(const mem_lane *lane, const mem_context *context) {
    if (lane->kind == MEM_PROBE_ANCHOR)
        return WITNESSES;
    if (lane->attempts % windows_in(context, lane->question.range) != 0)
        return 0;
    bool is_first_sweep = lane->attempts == 0;
    return may_cap(lane, context) || !(is_first_sweep || lane->question.is_match) ? SIZE_MAX
                                                                                  : WITNESSES;
}

static bool begin_extending(mem_lane *lane, mem_context *context) {
    mem_hits *hits = &lane->hits;
    if (lane->window.is_heavy)
        rank_hits(hits);
    const size_t most = lane->has_given_up ? witnesses_for(lane, context) : SIZE_MAX;
    lane->can_resume = lane->has_given_up && lane->kind == MEM_PROBE_RANGE &&
                       lane->overflow == MEM_UNCOUNTED && hits->count <= most;
    hits->count = pdx_min(hits->count, most);
    if (hits->count == 0)
        return end_hits(lane, context);
    for (size_t i = 0; i < pdx_min(hits->count, HITS_AHEAD); i++)
        mem_hit_prefetch_text(context->graph, &hits->items[i]);
    if (hits->count > 1 && context->graph->links > 0)
        memset(lane->extended, 0, sizeof lane->extended);
    lane->next_hit = 0;
    lane->extension = MEM_NEXT_HIT;
    lane->stage = context->graph->links > 0 ? MEM_LANE_FIND_NODES : MEM_LANE_EXTEND;
    return true;
}

static bool is_full(const mem_lane *lane, const mem_context *context) {
    return lane->hits.count >= pdx_min(context->most_starts, MOST_HITS);
}

/* Drops all hits but a few witnesses, unless they would be extended even if the probe gave up. */
static bool count_on(mem_lane *lane, const mem_context *context) {
    if (lane->overflow == MEM_UNCOUNTED && lane->kind == MEM_PROBE_RANGE &&
        witnesses_for(lane, context) != SIZE_MAX)
        lane->overflow = MEM_COUNTING;
    if (lane->overflow == MEM_COUNTING)
        lane->hits.count = pdx_min(lane->hits.count, WITNESSES);
    return lane->overflow == MEM_COUNTING;
}

static bool collect(mem_lane *lane, mem_context *context) {
    enum { AT_ONCE = 1024 };
    const int64_t granted = lane->allowance < AT_ONCE ? lane->allowance : AT_ONCE;
    mem_harvest harvest = {&lane->hits, lane->intervals.known.items, lane->intervals.known.count,
                           granted};
    pdx_event event = mem_window_collect(&lane->window, context, &harvest);
    lane->allowance -= granted - harvest.allowance;
    lane->spent += granted - harvest.allowance;
    context->work_left -= (granted - harvest.allowance) / MEM_HIT_COST;
    lane->has_more = event == PDX_PAUSED && lane->allowance > 0;
    lane->has_given_up = event == PDX_PAUSED && !lane->has_more;
    if (event == PDX_FAILED ||
        (lane->has_more && (!is_full(lane, context) || count_on(lane, context))))
        return event == PDX_PAUSED;
    if (event == PDX_DONE && lane->overflow == MEM_COUNTING) {
        probe(lane, context, lane->kind, lane->window.x, lane->window.core, INT64_MAX);
        lane->overflow = MEM_COUNTED;
        return true;
    }
    if (lane->has_given_up && lane->kind == MEM_PROBE_ANCHOR &&
        ++lane->anchor_attempts < windows_in(context, lane->anchor)) {
        probe_anchor(lane, context);
        return true;
    }
    return begin_extending(lane, context);
}

/* A place has a seed for each walk from it, and one extension covers them all. */
static bool is_repeated(mem_lane *lane, const mem_context *context, const mem_hit *hit) {
    uint64_t *slot = &lane->extended[hit->at * 0x9e3779b1U >> 16 & (MEM_REMEMBERED_HITS - 1)];
    if (lane->hits.count == 1 || context->graph->links == 0)
        return false;
    bool is_known = *slot == pdx_arc(hit->at, hit->x);
    *slot = pdx_arc(hit->at, hit->x);
    return is_known;
}

static bool extend_rightwards(mem_lane *lane, mem_context *context) {
    const mem_hit *hit = &lane->hits.items[lane->next_hit++];
    if (lane->next_hit + HITS_AHEAD <= lane->hits.count)
        mem_hit_prefetch_text(context->graph, hit + HITS_AHEAD);
    if (lane->next_hit + NODES_AHEAD <= lane->hits.count && context->graph->links > 0)
        mem_hit_prefetch_nodes(context->graph, hit + NODES_AHEAD);
    if (!mem_intervals_want(&lane->intervals, hit->bound) || is_repeated(lane, context, hit) ||
        !mem_hit_place(context, lane->window.query, hit->at, hit->x, &lane->place))
        return true;
    lane->extension = MEM_RIGHTWARDS;
    return mem_longest_extension_begin(&lane->longest, context, lane->window.query, 0, hit->x,
                                       lane->place, lane->window.stretch.end);
}

static bool extend_leftwards(mem_lane *lane, mem_context *context) {
    const mem_hit *hit = &lane->hits.items[lane->next_hit - 1];
    const mem_query *query = lane->window.query;
    lane->match_end = (uint32_t)lane->longest.furthest;
    lane->extension = MEM_NEXT_HIT;
    bool holds_core = lane->kind == MEM_PROBE_ANCHOR || lane->match_end >= lane->window.core.end;
    if (lane->match_end == hit->x || !holds_core ||
        !mem_intervals_want(
            &lane->intervals,
            (mem_range){context->graph->links > 0 ? lane->window.stretch.begin : hit->bound.begin,
                        lane->match_end}))
        return true;
    lane->extension = MEM_LEFTWARDS;
    return mem_longest_extension_begin(&lane->longest, context, query, 1,
                                       query->length - 1 - hit->x, mem_flip(lane->place),
                                       query->length - lane->window.stretch.begin);
}

static bool keep_match(mem_lane *lane, mem_context *context) {
    mem_intervals *intervals = &lane->intervals;
    const mem_longest_extension *longest = &lane->longest;
    const mem_range match = {(uint32_t)(lane->window.query->length - longest->furthest),
                             lane->match_end};
    lane->extension = MEM_NEXT_HIT;
    if (range_length(match) < context->options.min_length || match.begin < intervals->cursor ||
        !mem_intervals_want(intervals, match))
        return true;
    return mem_intervals_add(intervals, context, match, longest->ends.items, longest->ends.count);
}

static bool extend(mem_lane *lane, mem_context *context) {
    for (bool ok = true; ok;) {
        if (lane->extension == MEM_NEXT_HIT) {
            if (lane->next_hit == lane->hits.count)
                return end_hits(lane, context);
            if (context->work_left <= 0)
                return true;
            ok = extend_rightwards(lane, context);
            continue;
        }
        pdx_event event = mem_longest_extension_finish(&lane->longest, context);
        if (event != PDX_DONE)
            return event == PDX_PAUSED;
        ok = lane->extension == MEM_RIGHTWARDS ? extend_leftwards(lane, context)
                                               : keep_match(lane, context);
    }
    return false;
}

bool mem_lane_step(mem_lane *lane, mem_context *context) {
    switch (lane->stage) {
    case MEM_LANE_ASK:
        return ask(lane, context);
    case MEM_LANE_LOCATE:
        locate(lane, context);
        return true;
    case MEM_LANE_DESCEND:
        mem_window_descend(&lane->window, context);
        lane->stage = MEM_LANE_COLLECT;
        return true;
    case MEM_LANE_COLLECT:
        return collect(lane, context);
    case MEM_LANE_FIND_NODES:
        for (size_t i = 0; i < pdx_min(lane->hits.count, NODES_AHEAD); i++)
            mem_hit_prefetch_nodes(context->graph, &lane->hits.items[i]);
        lane->stage = MEM_LANE_EXTEND;
        return true;
    default:
        return extend(lane, context);
    }
}
