#include "index/mem/align/traceback.h"

/* It stands at a cell, and no cell is stored with its direction: each step is found by its score.
 */
typedef struct tracer {
    const mem_xdrop *xdrop;
    const mem_tile *tile;
    size_t column;
    int32_t y, score;
    bool is_deleting; /* the score is not the cell's, but that of deleting the next letter */
    bool is_lost;
    mem_operations *steps;
    pdx_error *error;
} tracer;

static int32_t cell_at(const tracer *at, size_t column, int32_t y) {
    return mem_tile_cell(at->tile, mem_tile_column(at->xdrop, at->tile, column), column, y);
}

/* The first cell of the best tile that has the best score. */
static void find_end(tracer *at) {
    const mem_xdrop *xdrop = at->xdrop;
    at->score = xdrop->merit - (xdrop->reaches_end ? xdrop->task.bonus : 0);
    for (at->column = 1; at->column <= at->tile->letter_count; at->column++) {
        const uint16_t *cells = mem_tile_column(xdrop, at->tile, at->column);
        at->y = xdrop->task.length;
        if (xdrop->reaches_end && cell_at(at, at->column, at->y) == at->score)
            return;
        for (uint32_t i = 0; !xdrop->reaches_end && i < at->tile->width; i++) {
            at->y = at->tile->y + (int32_t)(at->column + i);
            if (cells[i] == at->score)
                return;
        }
    }
}

/* Moves back over so many letters. */
static bool take(tracer *at, char code, size_t length) {
    at->column -= code == 'I' ? 0 : length;
    at->y -= code == 'D' ? 0 : (int32_t)length;
    const mem_operation step = {at->xdrop->task.start.y + 1 + (uint32_t)at->y, (uint32_t)length,
                                mem_move(at->tile->first, at->column), code};
    const bool is_gap = code == 'I' || code == 'D';
    return length == 0 || (is_gap && at->steps->count == 0) || pdx_push(at->steps, step, at->error);
}

/* How many letters back along the diagonal all match, or all differ. */
static size_t diagonal_run(tracer *at, bool is_match) {
    const mem_scores *scores = at->xdrop->scores;
    const int32_t gain = is_match ? scores->match : -scores->mismatch;
    const uint8_t *read = at->xdrop->task.read + at->y - at->column;
    const uint16_t *cells =
        mem_tile_column(at->xdrop, at->tile, 0) + (at->y - at->tile->y - (int32_t)at->column);
    size_t column = at->column;
    for (; column > 0 && (read[column - 1] == at->tile->letters[column - 1]) == is_match &&
           cells[(column - 1) * at->tile->width] + gain == at->score;
         column--)
        at->score -= gain;
    return at->column - column;
}

/*
 * Moves back to the cell from which a deletion was opened, or to column 0 if it was open there.
 * `beyond` is 1 if the deletion also takes the letter after this column. False if there is none.
 */
static bool deletion_run(tracer *at, size_t beyond, size_t *length) {
    const mem_scores *scores = at->xdrop->scores;
    for (*length = 1 - beyond; *length < at->column; ++*length) {
        const int32_t opened = cell_at(at, at->column - *length, at->y);
        if (opened - mem_gap_cost(scores, *length + beyond) == at->score) {
            at->score = opened;
            at->is_deleting = false;
            return true;
        }
    }
    const int32_t open =
        mem_tile_cell(at->tile, mem_tile_deletions(at->xdrop, at->tile, false), 0, at->y);
    if (open - scores->gap_extend * (int32_t)(*length + beyond - 1) != at->score)
        return false;
    at->score = open;
    at->is_deleting = true;
    return true;
}

/* 0 if there is none. */
static size_t insertion_run(tracer *at) {
    for (int32_t length = 1; length <= at->y && length < (int32_t)at->tile->width; length++) {
        const int32_t opened = cell_at(at, at->column, at->y - length);
        if (opened - mem_gap_cost(at->xdrop->scores, (size_t)length) == at->score) {
            at->score = opened;
            return (size_t)length;
        }
    }
    return 0;
}

static bool step_back(tracer *at) {
    size_t length = 0;
    if (!at->is_deleting && (length = diagonal_run(at, true)) > 0)
        return take(at, '=', length);
    if (!at->is_deleting && (length = diagonal_run(at, false)) > 0)
        return take(at, 'X', length);
    if (deletion_run(at, at->is_deleting, &length))
        return take(at, 'D', length);
    length = at->is_deleting ? 0 : insertion_run(at);
    at->is_lost = length == 0;
    return take(at, 'I', length);
}

/* From column 0 to the last column of the source that gave it the score. */
static void enter_source(tracer *at) {
    const mem_xdrop *xdrop = at->xdrop;
    for (uint32_t link = at->tile->sources; link != PDX_NONE;
         link = xdrop->links.items[link].next) {
        at->tile = &xdrop->tiles.items[xdrop->links.items[link].tile];
        at->column = at->tile->letter_count;
        const uint16_t *cells = at->is_deleting ? mem_tile_deletions(xdrop, at->tile, true)
                                                : mem_tile_column(xdrop, at->tile, at->column);
        if (mem_tile_cell(at->tile, cells, at->column, at->y) == at->score)
            return;
    }
    at->is_lost = true;
}

bool mem_trace_back(const mem_xdrop *xdrop, mem_operations *steps, pdx_error *error) {
    tracer at = {xdrop, &xdrop->tiles.items[xdrop->best_tile], .steps = steps, .error = error};
    steps->count = 0;
    find_end(&at);
    while (at.tile != xdrop->tiles.items && !at.is_lost) {
        if (at.column == 0)
            enter_source(&at);
        else if (!step_back(&at))
            return false;
    }
    if (at.is_lost || at.score <= 0)
        steps->count = 0;
    return take(&at, 'I', (size_t)at.y);
}
