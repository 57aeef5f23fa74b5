#include "index/mem/suffix_tree/long_labels.h"

enum { BLOCK = 256, COVER_UNITS = 4 };

bool mem_covers_turn_to(mem_covers *covers, const mem_query *query) {
    const size_t count = 2 * (query->length / BLOCK + 1);
    pdx_error ignored;
    if (covers->query == query)
        return true;
    if (!pdx_reserve(&covers->blocks, count, &ignored))
        return false;
    memset(covers->blocks.items, 0, count * sizeof(mem_cover));
    covers->query = query;
    return true;
}

/* The letters from `done` up to the start of the next block. */
static size_t rest_of_block(const mem_comparison *asked, size_t done) {
    return BLOCK - (asked->x + done) % BLOCK;
}

static mem_cover *cover_at(const mem_covers *covers, const mem_comparison *asked, size_t done) {
    return &covers->blocks.items[(asked->x + done) / BLOCK * 2 + mem_is_reverse(asked->place)];
}

static uint32_t leaf_at(const mem_suffix_tree *tree, const mem_comparison *asked, size_t done) {
    return tree->by_place[mem_move(asked->place, done).at];
}

/* Moves `done` past a cover, or else to the next block. False where the match ends on the way. */
static bool match_on(const mem_covers *covers, const mem_suffix_tree *tree, const mem_graph *graph,
                     const mem_comparison *asked, size_t *done) {
    const mem_cover *cover = cover_at(covers, asked, *done);
    size_t room = rest_of_block(asked, *done);
    size_t length = 0;
    if (room == BLOCK && cover->length >= BLOCK) {
        room = pdx_min(cover->length, asked->limit - *done);
        length = mem_locus_common_prefix(tree, (mem_locus){cover->leaf, (uint32_t)room},
                                         leaf_at(tree, asked, *done));
    } else {
        room = pdx_min(room, asked->limit - *done);
        length = mem_letters_match(graph, asked->query, 0, asked->x + *done,
                                   mem_move(asked->place, *done), room);
    }
    *done += length;
    return length == room;
}

/* The match becomes the cover of each block at which it stopped, unless that has a longer one. */
static void note_covers(const mem_covers *covers, const mem_suffix_tree *tree,
                        const mem_comparison *asked, size_t length) {
    for (size_t done = rest_of_block(asked, 0) % BLOCK; done + BLOCK <= length;) {
        mem_cover *cover = cover_at(covers, asked, done);
        const size_t passed = pdx_max(cover->length, BLOCK);
        if (length - done > cover->length)
            *cover = (mem_cover){leaf_at(tree, asked, done), (uint32_t)(length - done)};
        done += (passed + BLOCK - 1) / BLOCK * BLOCK;
    }
}

size_t mem_long_label_match(mem_covers *covers, const mem_suffix_tree *tree, const mem_graph *graph,
                            const mem_comparison *asked, int64_t *work_left) {
    size_t length = 0;
    while (length < asked->limit && match_on(covers, tree, graph, asked, &length))
        *work_left -= COVER_UNITS;
    note_covers(covers, tree, asked, length);
    return length;
}
