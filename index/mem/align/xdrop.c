#include "index/mem/align/xdrop.h"

enum {
    MOST_REACH = 400, /* of a band, to each side of its best cell */
    NEAR_BANDS = 32,  /* further apart, two arrivals at one place stay apart */
    /* It stops early at these, so that memory is bounded and no cell overflows. */
    MOST_CELLS = 4 << 20,
    MOST_SCORE = 32000,
    /* A unit of work is a vector of a column, about a few nanoseconds. */
    TILE_WORK = 24,
    ARRIVAL_WORK = 4,
    WORK_A_PAUSE_UNIT = 8,
    CREDIT_A_LETTER = 512,
    MOST_CREDIT = 256 * CREDIT_A_LETTER,
    MOST_ARRIVALS = 512,
    FEW_ARRIVALS = 24, /* without credit */
};

static int32_t lesser(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static int32_t greater(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static void spend(mem_xdrop *xdrop, size_t work) {
    xdrop->work += work;
    xdrop->credit -= (int64_t)work;
    xdrop->credit = xdrop->credit < -MOST_CREDIT ? -MOST_CREDIT : xdrop->credit;
}

static int32_t drop_of(const mem_xdrop *xdrop) {
    return xdrop->credit > 0 ? xdrop->task.drop
                             : lesser(xdrop->task.drop, 3 * mem_substitution_cost(xdrop->scores));
}

/* The longest gap that a cell survives. */
static int32_t reach_of(const mem_xdrop *xdrop) {
    const int32_t left = greater(drop_of(xdrop) - xdrop->scores->gap_open, 0);
    return lesser(left / xdrop->scores->gap_extend, MOST_REACH);
}

/* What an arrival has lost against a perfect match, but for a constant. */
static int32_t loss_of(const mem_xdrop *xdrop, const mem_arrival *arrival) {
    return xdrop->scores->match * arrival->best - arrival->score;
}

static bool can_share_tile(const mem_arrival *one, const mem_arrival *other) {
    return mem_place_equals(one->first, other->first) && one->visits.begin == other->visits.begin &&
           one->visits.end == other->visits.end && one->low <= other->high + NEAR_BANDS &&
           other->low <= one->high + NEAR_BANDS;
}

static void merge(mem_xdrop *xdrop, mem_arrival *into, const mem_arrival *from) {
    xdrop->links.items[from->sources].next = into->sources;
    into->sources = from->sources;
    into->low = lesser(into->low, from->low);
    into->high = greater(into->high, from->high);
    if (from->score > into->score) {
        into->score = from->score;
        into->best = from->best;
    }
}

static mem_arrival *worst_arrival(const mem_xdrop *xdrop) {
    mem_arrival *worst = xdrop->arrivals.items;
    for (mem_arrival *each = worst; each < xdrop->arrivals.items + xdrop->arrivals.count; each++)
        worst = loss_of(xdrop, each) > loss_of(xdrop, worst) ? each : worst;
    return worst;
}

/* Whether its next letter is the read's. */
static bool goes_on_matching(const mem_xdrop *xdrop, const mem_arrival *arrival) {
    return mem_code_at(&xdrop->index->graph, arrival->first) == xdrop->task.read[arrival->best];
}

/* From the last tile. Where too many wait, the worst gives way. */
static bool arrive(mem_xdrop *xdrop, mem_arrival arrival, pdx_error *error) {
    const size_t count = xdrop->arrivals.count;
    arrival.sources = (uint32_t)xdrop->links.count;
    spend(xdrop, ARRIVAL_WORK + count / 2);
    if (!pdx_push(&xdrop->links, ((mem_tile_link){(uint32_t)xdrop->tiles.count - 1, PDX_NONE}),
                  error))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (can_share_tile(&xdrop->arrivals.items[i], &arrival)) {
            merge(xdrop, &xdrop->arrivals.items[i], &arrival);
            return true;
        }
    }
    if (count < (xdrop->credit > 0 ? MOST_ARRIVALS : FEW_ARRIVALS))
        return pdx_push(&xdrop->arrivals, arrival, error);
    mem_arrival *worst = worst_arrival(xdrop);
    if (loss_of(xdrop, &arrival) - goes_on_matching(xdrop, &arrival) <
        loss_of(xdrop, worst) - goes_on_matching(xdrop, worst))
        *worst = arrival;
    else
        xdrop->links.count--;
    return true;
}

static bool follow_haplotypes(mem_xdrop *xdrop, mem_arrival arrival, uint32_t step,
                              pdx_error *error) {
    const mem_graph *graph = &xdrop->index->graph;
    const mem_edges edges = mem_edges_of(graph, step);
    xdrop->onward.count = 0;
    bool ok = mem_haplotypes_split(&xdrop->index->haplotypes, (mem_visits){step, arrival.visits},
                                   &xdrop->onward, error);
    for (size_t i = 0; ok && i < xdrop->onward.count; i++) {
        const size_t edge = mem_edge_to(&edges, xdrop->onward.items[i].step);
        if (edge == edges.count)
            continue;
        arrival.first = mem_entry_place(graph, &edges, edge);
        arrival.visits = xdrop->onward.items[i].range;
        ok = arrive(xdrop, arrival, error);
    }
    return ok;
}

/* Passes the last column on to each letter that may follow `last`. */
static bool leave(mem_xdrop *xdrop, mem_arrival arrival, mem_place last, pdx_error *error) {
    const mem_graph *graph = &xdrop->index->graph;
    arrival.first = mem_move(last, 1);
    if (mem_room(graph, last) > 1)
        return arrive(xdrop, arrival, error);
    if (xdrop->task.keeps_to_haplotypes)
        return follow_haplotypes(xdrop, arrival, last.step, error);
    const mem_edges edges = mem_edges_of(graph, last.step);
    for (size_t edge = 0; edge < edges.count; edge++) {
        arrival.first = mem_entry_place(graph, &edges, edge);
        if (!arrive(xdrop, arrival, error))
            return false;
    }
    return true;
}

/* Its first column and deletions are zeros. */
static mem_tile *add_tile(mem_xdrop *xdrop, mem_tile tile, int32_t high, pdx_error *error) {
    tile.width = (uint32_t)((high - tile.y) / MEM_CELLS_AT_ONCE + 1) * MEM_CELLS_AT_ONCE;
    tile.cells = (uint32_t)xdrop->cells.count;
    const size_t end = tile.cells + (size_t)(tile.letter_count + 3) * tile.width;
    if (!pdx_reserve(&xdrop->cells, end, error) || !pdx_push(&xdrop->tiles, tile, error))
        return NULL;
    xdrop->cells.count = end;
    memset(mem_tile_column(xdrop, &tile, 0), 0, tile.width * sizeof(uint16_t));
    memset(mem_tile_deletions(xdrop, &tile, false), 0, tile.width * sizeof(uint16_t));
    spend(xdrop, TILE_WORK + tile.letter_count * tile.width / MEM_CELLS_AT_ONCE);
    return &xdrop->tiles.items[xdrop->tiles.count - 1];
}

bool mem_xdrop_begin(mem_xdrop *xdrop, const mem_xdrop_task *task, pdx_error *error) {
    const mem_scores *scores = xdrop->scores;
    xdrop->task = *task;
    xdrop->tiles.count = xdrop->links.count = xdrop->arrivals.count = xdrop->cells.count = 0;
    xdrop->peak = MEM_START_SCORE;
    xdrop->front = 0;
    xdrop->credit = MOST_CREDIT;
    xdrop->stopped_early = xdrop->reaches_end = false;
    xdrop->merit = MEM_START_SCORE + task->to_beat;
    xdrop->best_tile = PDX_NONE;
    if ((int64_t)scores->match * task->length + task->bonus <= task->to_beat || task->length == 0)
        return true;
    mem_arrival arrival = {.score = MEM_START_SCORE, .high = lesser(reach_of(xdrop), task->length)};
    const mem_tile *first =
        add_tile(xdrop, (mem_tile){task->start.place, .sources = PDX_NONE}, arrival.high, error);
    if (!first)
        return false;
    uint16_t *cells = mem_tile_column(xdrop, first, 0);
    uint16_t *deletions = mem_tile_deletions(xdrop, first, true);
    for (size_t i = 0; i < first->width; i++) {
        cells[i] = (uint16_t)(MEM_START_SCORE - mem_gap_cost(scores, i));
        deletions[i] = (uint16_t)(cells[i] - mem_gap_cost(scores, 1));
    }
    if (task->keeps_to_haplotypes)
        arrival.visits = mem_haplotypes_visits(&xdrop->index->haplotypes, task->start.place.step);
    return leave(xdrop, arrival, task->start.place, error);
}

static void raise_cells(uint16_t *restrict cells, const uint16_t *restrict from, size_t count,
                        bool is_first) {
    if (is_first) {
        memcpy(cells, from, count * sizeof *cells);
        return;
    }
    for (size_t i = 0; i < count; i++)
        cells[i] = cells[i] > from[i] ? cells[i] : from[i];
}

/* The first column is the best of its sources' last ones. */
static void take_sources(const mem_xdrop *xdrop, const mem_tile *tile) {
    for (uint32_t link = tile->sources; link != PDX_NONE; link = xdrop->links.items[link].next) {
        const mem_tile *source = &xdrop->tiles.items[xdrop->links.items[link].tile];
        const int32_t y = source->y + (int32_t)source->letter_count;
        const int32_t low = greater(y, tile->y);
        const int32_t end = lesser(y + (int32_t)source->width, tile->y + (int32_t)tile->width);
        if (low >= end)
            continue;
        raise_cells(mem_tile_column(xdrop, tile, 0) + (low - tile->y),
                    mem_tile_column(xdrop, source, source->letter_count) + (low - y),
                    (size_t)(end - low), link == tile->sources);
        raise_cells(mem_tile_deletions(xdrop, tile, false) + (low - tile->y),
                    mem_tile_deletions(xdrop, source, true) + (low - y), (size_t)(end - low),
                    link == tile->sources);
    }
    memcpy(mem_tile_deletions(xdrop, tile, true), mem_tile_deletions(xdrop, tile, false),
           tile->width * sizeof(uint16_t));
}

static void take_letters(const mem_graph *graph, mem_tile *tile) {
    const uint64_t word = mem_word_at(graph, tile->first);
    for (size_t i = 0; i < MEM_TILE_LETTERS; i++)
        tile->letters[i] = word >> 2 * i & 3;
    for (size_t i = mem_count_bases(graph, tile->first, tile->letter_count); i < tile->letter_count;
         i++)
        if (mem_count_bases(graph, mem_move(tile->first, i), 1) == 0)
            tile->letters[i] = MEM_GRAPH_N;
}

static void note_end(mem_xdrop *xdrop, int32_t merit, bool reaches_end) {
    if (merit <= xdrop->merit)
        return;
    xdrop->merit = merit;
    xdrop->best_tile = (uint32_t)xdrop->tiles.count - 1;
    xdrop->reaches_end = reaches_end;
}

static void note_ends(mem_xdrop *xdrop, const mem_tile *tile, int32_t highest) {
    const int32_t length = xdrop->task.length;
    note_end(xdrop, highest, false);
    if (length - tile->y >= (int32_t)(tile->width + tile->letter_count) ||
        highest + xdrop->task.bonus <= xdrop->merit)
        return;
    for (size_t column = 1; column <= tile->letter_count; column++)
        note_end(xdrop,
                 mem_tile_cell(tile, mem_tile_column(xdrop, tile, column), column, length) +
                     xdrop->task.bonus,
                 true);
}

/* Whether a live cell could still lead to a better end, if all the rest matched. */
static bool has_hope(const mem_xdrop *xdrop, const mem_arrival *arrival) {
    const int64_t rest = xdrop->task.length - arrival->low;
    return arrival->score >= xdrop->peak - drop_of(xdrop) && rest > 0 &&
           arrival->score + xdrop->scores->match * rest + xdrop->task.bonus > xdrop->merit;
}

/* The band has room for a deletion of all the tile's letters, and for an insertion of any length.
 */
static bool fill_tile(mem_xdrop *xdrop, mem_arrival arrival, pdx_error *error) {
    const mem_graph *graph = &xdrop->index->graph;
    const int32_t letters = (int32_t)pdx_min(mem_room(graph, arrival.first), MEM_TILE_LETTERS);
    const int32_t reach = reach_of(xdrop);
    const int32_t low = greater(arrival.low, arrival.best - MOST_REACH) - lesser(letters, reach);
    const int32_t high = lesser(greater(arrival.high, arrival.best + reach),
                                lesser(arrival.best + MOST_REACH, xdrop->task.length));
    mem_tile *tile = add_tile(
        xdrop, (mem_tile){arrival.first, (uint32_t)letters, .y = low, .sources = arrival.sources},
        greater(high, low), error);
    if (!tile)
        return false;
    take_letters(graph, tile);
    take_sources(xdrop, tile);
    const mem_tile_summary last = xdrop->fill(
        &(mem_tile_task){tile->width, tile->letter_count, tile->letters, xdrop->task.read + low,
                         mem_tile_column(xdrop, tile, 0), mem_tile_deletions(xdrop, tile, true),
                         xdrop->scores, xdrop->peak, drop_of(xdrop)});
    note_ends(xdrop, tile, last.highest);
    arrival.score = last.score;
    arrival.best = lesser(low + letters + last.best, xdrop->task.length);
    arrival.low = low + letters + last.low;
    arrival.high = low + letters + last.high;
    return !has_hope(xdrop, &arrival) ||
           leave(xdrop, arrival, mem_move(tile->first, tile->letter_count - 1), error);
}

/* The one that is least far into the read. */
static mem_arrival take_arrival(mem_xdrop *xdrop) {
    mem_arrival *items = xdrop->arrivals.items;
    size_t first = 0;
    for (size_t i = 1; i < xdrop->arrivals.count; i++)
        first = items[i].best < items[first].best ? i : first;
    const mem_arrival taken = items[first];
    items[first] = items[--xdrop->arrivals.count];
    spend(xdrop, xdrop->arrivals.count / 2);
    if (xdrop->task.forgives && taken.best > xdrop->front)
        xdrop->peak =
            greater(xdrop->peak - xdrop->scores->match * (taken.best / 4 - xdrop->front / 4),
                    MEM_START_SCORE - MEM_MAX_FORGIVEN);
    xdrop->peak = greater(xdrop->peak, taken.score);
    xdrop->credit += (int64_t)CREDIT_A_LETTER * greater(taken.best - xdrop->front, 0);
    xdrop->credit = xdrop->credit > MOST_CREDIT ? MOST_CREDIT : xdrop->credit;
    xdrop->front = greater(xdrop->front, taken.best);
    return taken;
}

static bool must_stop(const mem_xdrop *xdrop) {
    const bool is_settled =
        xdrop->arrivals.count == 1 && xdrop->best_tile == xdrop->tiles.count - 1;
    return (is_settled && xdrop->front >= xdrop->task.enough) ||
           xdrop->cells.count + xdrop->links.count * sizeof(mem_tile_link) / sizeof(uint16_t) >=
               MOST_CELLS ||
           xdrop->merit >= MOST_SCORE;
}

pdx_event mem_xdrop_run(mem_xdrop *xdrop, int64_t *work_left, pdx_error *error) {
    while (xdrop->arrivals.count > 0 && !(xdrop->stopped_early = must_stop(xdrop))) {
        if (*work_left <= 0)
            return PDX_PAUSED;
        const uint64_t before = xdrop->work;
        const mem_arrival arrival = take_arrival(xdrop);
        if (has_hope(xdrop, &arrival) && !fill_tile(xdrop, arrival, error))
            return PDX_FAILED;
        *work_left -= 1 + (int64_t)(xdrop->work - before) / WORK_A_PAUSE_UNIT;
    }
    return xdrop->best_tile == PDX_NONE ? PDX_DONE : PDX_FOUND;
}

size_t mem_xdrop_bytes(const mem_xdrop *xdrop) {
    return pdx_vector_bytes(&xdrop->tiles) + pdx_vector_bytes(&xdrop->links) +
           pdx_vector_bytes(&xdrop->arrivals) + pdx_vector_bytes(&xdrop->cells) +
           pdx_vector_bytes(&xdrop->onward);
}

void mem_xdrop_free(mem_xdrop *xdrop) {
    pdx_free(xdrop->tiles.items);
    pdx_free(xdrop->links.items);
    pdx_free(xdrop->arrivals.items);
    pdx_free(xdrop->cells.items);
    pdx_free(xdrop->onward.items);
}
