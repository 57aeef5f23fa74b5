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

/*
 * For the alignment through position `last`, which has that score. A wide leg costs ten narrow
 * ones, so it is only for an alignment that may become the best.
 */
static bool is_worth_widening(const mem_seed_extension *extension, const mem_read *read,
                              size_t last, int64_t score) {
    enum { FEW_RIVALS = 3, SHARE_OF_FEW = 4 };
    const int64_t share = extension->rivalry.count <= FEW_RIVALS ? SHARE_OF_FEW : 1;
    const int32_t narrow = read->settings->narrow_drop;
    const int64_t gain = most_gain(read, read->letters.size - last - 1);
    const int64_t best = extension->rivalry.best;
    return gain > narrow && read->settings->wide_drop > narrow && score >= read->min_score &&
           share * score >= best &&
           score + gain + most_gain(read, mem_aligned_range(extension->operations).begin) - narrow >
               best;
}

static bool may_widen(const mem_seed_extension *extension, const mem_read *read) {
    return is_worth_widening(extension, read, mem_aligned_range(extension->operations).end - 1,
                             extension->score);
}

/*
 * A narrow leg that barely got through may have cut a longer gap into pieces. So it is taken back
 * to before that spot, for a wide one. Returns whether it was.
 */
static bool take_back_valley(mem_seed_extension *extension, const mem_read *read) {
    const mem_scores *scores = &read->settings->scores;
    mem_operations *all = extension->operations;
    const size_t peak =
        mem_peak_before_valley(all, scores, pdx_max(read->xdrop.task.start.y, extension->settled),
                               2 * read->settings->narrow_drop / 3);
    if (peak == SIZE_MAX)
        return false;
    const int64_t score =
        extension->score - mem_score_after(all, scores, peak, mem_aligned_range(all).end - 1);
    if (!is_worth_widening(extension, read, peak, score))
        return false;
    mem_operations_keep_through(all, peak);
    extension->score = score;
    return true;
}

/* After a side has ended. PDX_FOUND if there is another leg. */
static pdx_event turn_round(mem_seed_extension *extension, mem_read *read, pdx_error *error) {
    if (extension->side == MEM_RIGHT_AGAIN)
        return PDX_DONE;
    mem_operations_flip(extension->operations, read->letters.size);
    const bool is_wide = extension->side == MEM_LEFT;
    extension->settled = 0;
    extension->side = is_wide ? MEM_RIGHT_AGAIN : MEM_LEFT;
    if (is_wide && !may_widen(extension, read))
        return PDX_DONE;
    return begin_leg(extension, read, is_wide, is_wide ? LEG_MARGIN : seed_margin(extension), error)
               ? PDX_FOUND
               : PDX_FAILED;
}

/* The first side is not widened until the second has shown what the alignment is worth. */
static pdx_event plan_leg(mem_seed_extension *extension, mem_read *read, bool goes_on,
                          pdx_error *error) {
    if (!goes_on &&
        (extension->is_wide || extension->side == MEM_FIRST_RIGHT || !may_widen(extension, read)))
        return turn_round(extension, read, error);
    return begin_leg(extension, read, !goes_on, LEG_MARGIN, error) ? PDX_FOUND : PDX_FAILED;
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
        if (extension->is_wide)
            extension->settled = mem_aligned_range(extension->operations).end - 1;
        const bool is_taken_back =
            event == PDX_FOUND && !extension->is_wide && take_back_valley(extension, read);
        event = plan_leg(extension, read,
                         read->xdrop.stopped_early && !is_taken_back &&
                             letters_left(extension, read) < left,
                         error);
        if (event != PDX_FOUND)
            return event;
    }
}
