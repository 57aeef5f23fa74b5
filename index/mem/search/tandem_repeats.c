#include "index/mem/search/tandem_repeats.h"

enum { LETTERS_A_UNIT = 256, LCE_UNITS = 16, SHORTEST_TANDEM = 2048, FEWEST_PERIODS = 16 };

/* Two packed strings at a boundary between letters, to be compared forwards or backwards. */
typedef struct cursor {
    const uint8_t *strand, *text;
    size_t q, t;
    bool is_backward;
} cursor;

static size_t compare_from(const cursor *at, size_t done, size_t limit) {
    return done + (at->is_backward ? mem_packed_common_suffix(at->strand, at->q - done, at->text,
                                                              at->t - done, limit - done)
                                   : mem_packed_common_prefix(at->strand, at->q + done, at->text,
                                                              at->t + done, limit - done));
}

static size_t room_in(mem_range range, size_t at, bool is_backward) {
    if (at < range.begin || at > range.end)
        return 0;
    return is_backward ? at - range.begin : range.end - at;
}

/* How many letters a known tandem shows to be equal. */
static size_t skip_tandem(const mem_tandem_repeats *memory, const cursor *at, size_t limit) {
    for (const mem_tandem *each = memory->tandems; each < memory->tandems + MEM_TANDEMS; each++) {
        size_t room = pdx_min(limit, pdx_min(room_in(each->in_query, at->q, at->is_backward),
                                             room_in(each->in_text, at->t, at->is_backward)));
        if (each->strand == at->strand && room > each->period &&
            compare_from(at, 0, each->period) == each->period)
            return room;
    }
    return 0;
}

/* A short period of packed[at, at + length), or 0. */
static size_t period_of(const uint8_t *packed, size_t at, size_t length) {
    enum { TRIES = 4 };
    for (size_t period = 1, tries = 0; period <= length / FEWEST_PERIODS && tries < TRIES;
         period++) {
        size_t same = mem_packed_common_prefix(packed, at, packed, at + period, length - period);
        if (same == length - period)
            return period;
        tries += same > MEM_LONG_MATCH;
    }
    return 0;
}

/* How far the period holds around `at`, in a packed string of so many letters between its pads. */
static mem_range extent_of(const uint8_t *packed, size_t letters, size_t at, size_t period) {
    size_t before = mem_packed_common_suffix(packed, at, packed, at + period, at - MEM_PAD);
    size_t after =
        mem_packed_common_prefix(packed, at, packed, at + period, MEM_PAD + letters - at - period);
    return (mem_range){(uint32_t)(at - before), (uint32_t)(at + period + after)};
}

/* The match's letters from `begin` to `end` were compared one by one. */
static void find_tandem(mem_tandem_repeats *memory, const cursor *at, size_t begin, size_t end,
                        size_t query_letters, size_t text_letters) {
    size_t q = at->is_backward ? at->q - end : at->q + begin;
    size_t t = at->is_backward ? at->t - end : at->t + begin;
    size_t period = period_of(at->strand, q, end - begin);
    memory->debt += 4 * (end - begin);
    if (period == 0)
        return;
    const mem_tandem found = {at->strand, period, extent_of(at->strand, query_letters, q, period),
                              extent_of(at->text, text_letters, t, period)};
    memory->tandems[memory->tandems_found++ % MEM_TANDEMS] = found;
    memory->debt += (size_t)(found.in_query.end - found.in_query.begin) +
                    (found.in_text.end - found.in_text.begin);
}

static size_t match_dna(mem_tandem_repeats *memory, const mem_text *text,
                        const mem_comparison *asked, int64_t *work_left) {
    const mem_query *query = asked->query;
    const bool is_backward = mem_is_reverse(asked->place);
    const cursor at = {query->strands[asked->strand ^ is_backward], text->letters,
                       MEM_PAD + (is_backward ? query->length - asked->x : asked->x),
                       asked->place.at + is_backward, is_backward};
    size_t skipped = memory->tandems_found > 0 ? skip_tandem(memory, &at, asked->limit) : 0;
    size_t length = compare_from(&at, skipped, asked->limit);
    *work_left -= (int64_t)((length - skipped) / LETTERS_A_UNIT);
    memory->debt -= pdx_min(memory->debt, length);
    if (length - skipped >= SHORTEST_TANDEM && memory->debt == 0)
        find_tandem(memory, &at, skipped, length, query->length, text->size - 2 * (size_t)MEM_PAD);
    return length;
}

static size_t match_bytes(mem_tandem_repeats *memory, const mem_text *text,
                          const mem_comparison *asked, int64_t *work_left) {
    const size_t x = asked->x;
    const size_t at = asked->place.at;
    size_t length = 0;
    if (memory->query != asked->query)
        memory->known = (mem_range){0, 0};
    memory->query = asked->query;
    if (memory->known.begin <= x && x < memory->known.end) {
        size_t known = pdx_min(memory->known.end - x, asked->limit);
        length = pdx_lce_forward(text->lce, memory->known_at + x - memory->known.begin, at, known);
        *work_left -= LCE_UNITS;
        if (length < known)
            return length;
    }
    size_t more = pdx_long_common_prefix(mem_query_bytes(asked->query, x + length),
                                         text->letters + at + length, asked->limit - length);
    *work_left -= (int64_t)(more / LETTERS_A_UNIT);
    length += more;
    if (x + length > memory->known.end) {
        memory->known = (mem_range){(uint32_t)x, (uint32_t)(x + length)};
        memory->known_at = at;
    }
    return length;
}

size_t mem_long_match_length(mem_tandem_repeats *memory, const mem_text *text,
                             const mem_comparison *asked, int64_t *work_left) {
    return (text->lce ? match_bytes : match_dna)(memory, text, asked, work_left);
}
