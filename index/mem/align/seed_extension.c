#include "index/mem/align/seed_extension.h"

#include "index/mem/align/traceback.h"

/* In letters of the read. */
enum { SEED_MARGIN = 32, LEG_MARGIN = 64, NARROW_LEG = 1024, WIDE_LEG = LEG_MARGIN + 256 };

static size_t letters_left(const mem_seed_extension *extension, const mem_read *read) {
    return read->letters.size - mem_aligned_range(extension->operations).end;
}

/* The most that the rest of the read could add. */
static int64_t most_gain(const mem_read *read, size_t letters) {
    const mem_scores *scores = &read->settings->scores;
    return scores->match * (int64_t)letters + mem_end_bonus(scores);
}

/* The merit that a leg must add to the letters before it, if all that is still open goes well. */
static int64_t needed_of_leg(const mem_seed_extension *extension, const mem_read *read) {
    const size_t before = mem_aligned_range(extension->operations).begin;
    int64_t other_side = before == 0 ? mem_end_bonus(&read->settings->scores) : 0;
    if (extension->side == MEM_FIRST_RIGHT)
        other_side = most_gain(read, before);
    return extension->rivalry.needed - other_side - (extension->score - extension->replaced);
}

/* No cell matters that has lost more than the result may. */
static bool begin_leg(mem_seed_extension *extension, mem_read *read, bool is_wide, size_t margin,
                      pdx_error *error) {
    const mem_align_settings *settings = read->settings;
    const size_t last = mem_aligned_range(extension->operations).end - 1;
    const mem_aligned_letter start =
        mem_aligned_letter_near(extension->operations, last - pdx_min(last, margin));
    const int32_t bonus = mem_end_bonus(&settings->scores);
    const size_t length = read->letters.size - start.y - 1;
    extension->is_wide = is_wide;
    extension->replaced = mem_score_after(extension->operations, &settings->scores, start.y, last);
    const int64_t present = extension->replaced + (letters_left(extension, read) == 0 ? bonus : 0);
    const int64_t to_beat = mem_greater(mem_greater(present, 0), needed_of_leg(extension, read));
    const int64_t drop = mem_lesser(is_wide ? settings->wide_drop : settings->narrow_drop,
                                    most_gain(read, length) - to_beat);
    const mem_xdrop_task task = {.read = mem_read_codes(read, extension->side == MEM_LEFT) +
                                         start.y + 1,
                                 .length = (int32_t)length,
                                 .start = start,
                                 .drop = (int32_t)drop,
                                 .bonus = bonus,
                                 .to_beat = (int32_t)to_beat,
                                 .enough = is_wide ? WIDE_LEG : NARROW_LEG};
    return mem_xdrop_begin(&read->xdrop, &task, error);
}

static size_t seed_margin(const mem_seed_extension *extension) {
    return pdx_min(extension->seed_length / 2, SEED_MARGIN);
}

/* The edge on which the read goes on from position y, unless there are several. */
static bool find_only_way(const mem_read *read, uint32_t step, size_t y, mem_place *entry) {
    const mem_graph *graph = &read->xdrop.index->graph;
    const mem_edges edges = mem_edges_of(graph, step);
    size_t ways = 0;
    for (size_t edge = 0; edge < edges.count && ways < 2; edge++) {
        const mem_place each = mem_entry_place(graph, &edges, edge);
        if (mem_has_code(graph, each, mem_read_codes(read, 0)[y])) {
            *entry = each;
            ways++;
        }
    }
    return ways == 1;
}

/* Some walk spells the seed, so its letters need no comparing for as long as there is one way. */
static bool follow_seed(mem_operations *operations, const mem_read *read,
                        const mem_align_seed *seed, pdx_error *error) {
    mem_operation match = {seed->range.begin, 0, seed->place, '='};
    do {
        match.length = (uint32_t)pdx_min(seed->range.end - match.y,
                                         mem_room(&read->xdrop.index->graph, match.place));
        if (!pdx_push(operations, match, error))
            return false;
        match.y += match.length;
    } while (match.y < seed->range.end &&
             find_only_way(read, match.place.step, match.y, &match.place));
    return true;
}

bool mem_seed_extension_begin(mem_seed_extension *extension, mem_read *read,
                              const mem_align_seed *seed, mem_operations *operations,
                              mem_rivalry rivalry, pdx_error *error) {
    if (!follow_seed(operations, read, seed, error))
        return false;
    const size_t end = mem_aligned_range(operations).end;
    *extension = (mem_seed_extension){
        operations, .seed_length = seed->range.end - seed->range.begin,
        .score = read->settings->scores.match * (int64_t)(end - seed->range.begin),
        .rivalry = rivalry};
    return begin_leg(extension, read, false,
                     end - pdx_min(end, seed->range.end - seed_margin(extension)), error);
}

static bool take_leg(mem_seed_extension *extension, mem_read *read, pdx_error *error) {
    const size_t start = read->xdrop.task.start.y;
    mem_operations *operations = extension->operations;
    if (!mem_trace_back(&read->xdrop, &read->traced, error))
        return false;
    if (read->traced.count == 0)
        return true;
    mem_operations_keep_through(operations, start);
    if (!mem_operations_add_reversed(operations, &read->traced, error))
        return false;
    extension->score += mem_score_after(operations, &read->settings->scores, start,
                                        mem_aligned_range(operations).end - 1) -
                        extension->replaced;
    return true;
}

/* A wide leg costs ten narrow ones, so it is only for an alignment that may become the best. */
static bool is_worth_widening(const mem_seed_extension *extension, const mem_read *read) {
    enum { SHARE_OF_RIVAL = 4 };
    const mem_range range = mem_aligned_range(extension->operations);
    const int32_t narrow = read->settings->narrow_drop;
    const int64_t gain = most_gain(read, letters_left(extension, read));
    return gain > narrow && read->settings->wide_drop > narrow &&
           extension->score >= read->min_score &&
           SHARE_OF_RIVAL * extension->score >= extension->rivalry.best &&
           extension->score + gain + most_gain(read, range.begin) - narrow >
               extension->rivalry.best;
}

/* PDX_FOUND if there is another leg. */
static pdx_event plan_leg(mem_seed_extension *extension, mem_read *read, bool has_advanced,
                          pdx_error *error) {
    bool is_wide = false;
    size_t margin = LEG_MARGIN;
    if (!(read->xdrop.stopped_early && has_advanced))
        is_wide = !extension->is_wide && extension->side != MEM_FIRST_RIGHT &&
                  is_worth_widening(extension, read);
    if (!(read->xdrop.stopped_early && has_advanced) && !is_wide) {
        if (extension->side == MEM_RIGHT_AGAIN)
            return PDX_DONE;
        mem_operations_flip(extension->operations, read->letters.size);
        is_wide = extension->side == MEM_LEFT;
        extension->side = is_wide ? MEM_RIGHT_AGAIN : MEM_LEFT;
        if (is_wide && !is_worth_widening(extension, read))
            return PDX_DONE;
        margin = is_wide ? LEG_MARGIN : seed_margin(extension);
    }
    return begin_leg(extension, read, is_wide, margin, error) ? PDX_FOUND : PDX_FAILED;
}

pdx_event mem_seed_extension_run(mem_seed_extension *extension, mem_read *read, int64_t *work_left,
                                 pdx_error *error) {
    for (;;) {
        const size_t left = letters_left(extension, read);
        pdx_event event = mem_xdrop_run(&read->xdrop, work_left, error);
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event;
        if (event == PDX_FOUND && !take_leg(extension, read, error))
            return PDX_FAILED;
        event = plan_leg(extension, read, letters_left(extension, read) < left, error);
        if (event != PDX_FOUND)
            return event;
    }
}
