#include "index/formats/sequences/gfa_numbered_steps.h"

#include "index/base/parallel.h"

enum { PIECES = 8, PIECE_BYTES = 1 << 16 };

bool pdx_segment_numbers_add(pdx_segment_numbers *table, pdx_span name, size_t segment,
                             pdx_error *error) {
    enum { SLOTS_A_SEGMENT = 4, SPARE_SLOTS = 1 << 12 };
    uint64_t number;
    if (!pdx_parse_plain_number(name, &number))
        return true;
    if (table->segments.count == 0)
        table->first = number;
    uint64_t slot = number - table->first;
    if (slot >= SLOTS_A_SEGMENT * segment + SPARE_SLOTS)
        return true;
    while (table->segments.count <= slot)
        if (!pdx_push(&table->segments, PDX_NONE, error))
            return false;
    table->segments.items[slot] = (uint32_t)segment;
    return true;
}

static inline uint32_t segment_of(const pdx_segment_numbers *table, uint64_t number) {
    uint64_t slot = number - table->first;
    return slot < table->segments.count ? table->segments.items[slot] : PDX_NONE;
}

uint32_t pdx_segment_numbers_find(const pdx_segment_numbers *table, pdx_span name) {
    uint64_t number;
    return pdx_parse_plain_number(name, &number) ? segment_of(table, number) : PDX_NONE;
}

static bool is_arrow(char c) {
    return c == '>' || c == '<';
}

/* Returns the size of the step's text, or 0 unless it is numbered and another follows it. */
static inline size_t read_step(const pdx_segment_numbers *table, bool is_walk, pdx_span text,
                               uint32_t *step) {
    uint64_t number;
    size_t digits = pdx_take_plain_number(pdx_span_skip(text, is_walk), &number);
    size_t size = digits + 2 - is_walk;
    uint32_t segment = segment_of(table, number);
    if (digits == 0 || size >= text.size || segment == PDX_NONE)
        return 0;
    char sign = text.data[is_walk ? 0 : digits];
    *step = segment << 1 | (sign == (is_walk ? '<' : '-'));
    bool is_step = is_walk ? is_arrow(sign) && is_arrow(text.data[size])
                           : (sign == '+' || sign == '-') && text.data[size - 1] == ',';
    return is_step ? size : 0;
}

/* Takes the steps that start before `stop`. */
static bool take_steps(const pdx_segment_numbers *table, bool is_walk, pdx_span *text,
                       const char *stop, pdx_u32s *steps, pdx_error *error) {
    const pdx_segment_numbers numbers = *table;
    pdx_span rest = *text;
    pdx_u32s taken = *steps;
    bool ok = true;
    uint32_t step;
    for (size_t size;
         ok && rest.data < stop && (size = read_step(&numbers, is_walk, rest, &step)) > 0;
         rest = pdx_span_skip(rest, size))
        ok = pdx_push(&taken, step, error);
    *text = rest;
    *steps = taken;
    return ok;
}

/* A long path, cut where steps seem to start. Reading the piece before shows whether one does. */
typedef struct pieces {
    const pdx_segment_numbers *table;
    bool is_walk;
    const char *cuts[PIECES + 1];
    pdx_span rests[PIECES];
    pdx_u32s steps[PIECES];
} pieces;

static bool take_piece(void *context, size_t piece, pdx_error *error) {
    pieces *all = context;
    all->rests[piece] = pdx_span_between(all->cuts[piece], all->cuts[PIECES]);
    return take_steps(all->table, all->is_walk, &all->rests[piece], all->cuts[piece + 1],
                      &all->steps[piece], error);
}

static bool append(pdx_u32s *steps, const pdx_u32s *more, pdx_error *error) {
    if (more->count == 0 || !pdx_reserve(steps, steps->count + more->count, error))
        return more->count == 0;
    memcpy(steps->items + steps->count, more->items, more->count * sizeof *more->items);
    steps->count += more->count;
    return true;
}

static bool take_pieces(const pdx_segment_numbers *table, bool is_walk, pdx_span *text,
                        pdx_u32s *steps, pdx_error *error) {
    pieces all = {table, is_walk, .cuts = {[0] = text->data, [PIECES] = text->data + text->size}};
    for (size_t i = 1; i < PIECES; i++) {
        const char *cut = text->data + text->size / PIECES * i;
        while (cut < all.cuts[PIECES] && !(is_walk ? is_arrow(*cut) : cut[-1] == ','))
            cut++;
        all.cuts[i] = cut;
    }
    bool ok = pdx_run_tasks(take_piece, &all, PIECES, true, error);
    for (size_t i = 0; i < PIECES; i++) {
        if (ok && text->data == all.cuts[i]) {
            ok = append(steps, &all.steps[i], error);
            *text = all.rests[i];
        }
        pdx_free(all.steps[i].items);
    }
    return ok;
}

/* Threads start only after a good stretch of known steps, so a path that mixes names wastes little.
 */
bool pdx_take_numbered_steps(const pdx_segment_numbers *table, bool is_walk, pdx_span *text,
                             pdx_u32s *steps, pdx_error *error) {
    const char *end = text->data + text->size;
    const char *stop =
        text->size >= PIECES * PIECE_BYTES ? text->data + text->size / (4 * PIECES) : end;
    if (!take_steps(table, is_walk, text, stop, steps, error))
        return false;
    return stop == end || text->data < stop || take_pieces(table, is_walk, text, steps, error);
}
