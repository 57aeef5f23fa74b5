#include "index/paths/match/embedding.h"

enum { TESTS_A_UNIT = 4 };

bool paths_embedding_begin(paths_embedding *embedding, uint32_t id, pdx_error *error) {
    embedding->pairs.count = embedding->next = 0;
    embedding->is_rising = false;
    embedding->child = PDX_NONE;
    return pdx_push(&embedding->pairs, ((paths_pair){0, id, .holds = true}), error);
}

/* In preorder, the next node that is no deeper follows the subtree. Most subtrees are small. */
static inline size_t end_of_subtree(const pdx_range_min *depths, size_t id) {
    enum { SCANNED = 24 };
    const uint32_t depth = depths->values[id];
    const size_t limit = pdx_min(id + SCANNED, depths->count);
    while (++id < limit)
        if (depths->values[id] <= depth)
            return id;
    return id < depths->count ? pdx_range_min_next_below(depths, id, (uint64_t)depth + 1) : id;
}

static bool list_children(paths_embedding *embedding, const pdx_paths *index, uint32_t id,
                          pdx_error *error) {
    embedding->children.count = 0;
    for (size_t child = (size_t)id + 1; paths_is_child(index, child, id);
         child = end_of_subtree(&index->depths, child))
        if (!pdx_push(&embedding->children, (uint32_t)child, error))
            return false;
    return true;
}

/* Pairs the next child of the motif. A pair that has already failed keeps no pairs below it. */
static bool pair_child(paths_embedding *embedding, const paths_motif *motif, pdx_error *error) {
    const paths_motif_node *child = &motif->nodes.items[embedding->child];
    const pdx_u32s *children = &embedding->children;
    if (!pdx_reserve(&embedding->pairs, embedding->pairs.count + children->count, error))
        return false;
    paths_pair *pairs = embedding->pairs.items;
    size_t end = embedding->pairs.count;
    for (uint32_t rank = 0; rank < children->count; rank++)
        if (paths_node_fits(motif, child, children->items[rank]))
            pairs[end++] =
                (paths_pair){embedding->child, children->items[rank], rank, .holds = true};
    if (end >= PDX_NONE)
        return pdx_fail(error, PDX_TOO_LARGE, "the motif has too many ways to lie at one node");
    paths_pair *pair = &pairs[embedding->next];
    pair->holds = child->is_forbidden || end - embedding->pairs.count >= child->copies;
    pair->end = pair->holds ? (uint32_t)end : pair->first;
    embedding->pairs.count = pair->end;
    embedding->child = pair->holds ? child->next_sibling : PDX_NONE;
    return true;
}

static pdx_event descend(paths_embedding *embedding, const paths_motif *motif, pdx_error *error) {
    for (; embedding->next < embedding->pairs.count; embedding->next++) {
        paths_pair *pair = &embedding->pairs.items[embedding->next];
        if (embedding->child == PDX_NONE &&
            (embedding->child = motif->nodes.items[pair->node].first_child) != PDX_NONE) {
            if (!list_children(embedding, motif->index, pair->id, error))
                return PDX_FAILED;
            pair->first = (uint32_t)embedding->pairs.count;
            pair->width = (uint32_t)embedding->children.count;
        }
        while (embedding->child != PDX_NONE) {
            if (pdx_pauses(&embedding->work, 1 + embedding->children.count / TESTS_A_UNIT))
                return PDX_PAUSED;
            if (!pair_child(embedding, motif, error))
                return PDX_FAILED;
        }
    }
    embedding->is_rising = true;
    return PDX_DONE;
}

/* The first pair, among the children of `parent`, that has the node of pair i. */
static uint32_t first_of_node(const paths_pair *pairs, const paths_pair *parent, uint32_t i) {
    while (i > parent->first && pairs[i - 1].node == pairs[i].node)
        i--;
    return i;
}

/* Each node on the way takes the seat that it wanted, and frees its own for the one before. */
static void shift_seats(paths_embedding *embedding, uint32_t seat) {
    while (seat != PDX_NONE) {
        paths_seat *taken = &embedding->seats.items[seat];
        taken->owner = taken->wanted;
        seat = embedding->moves.items[embedding->pairs.items[taken->owner].node].seat;
    }
}

/* A breadth-first search for an augmenting path. `movers` has room for all the children. */
static bool make_room(paths_embedding *embedding, const paths_pair *parent) {
    const paths_pair *pairs = embedding->pairs.items;
    pdx_u32s *movers = &embedding->movers;
    const uint32_t search = ++embedding->search;
    movers->items[0] = embedding->child;
    movers->count = 1;
    embedding->moves.items[pairs[embedding->child].node] = (paths_move){search, PDX_NONE};
    for (size_t head = 0; head < movers->count; head++) {
        const uint32_t node = pairs[movers->items[head]].node;
        for (uint32_t i = movers->items[head]; i < parent->end && pairs[i].node == node;
             i++, embedding->work++) {
            paths_seat *seat = &embedding->seats.items[pairs[i].rank];
            if (!pairs[i].holds || seat->search == search)
                continue;
            *seat = (paths_seat){seat->owner, i, search};
            if (seat->owner == PDX_NONE) {
                shift_seats(embedding, pairs[i].rank);
                return true;
            }
            paths_move *move = &embedding->moves.items[pairs[seat->owner].node];
            if (move->search != search) {
                *move = (paths_move){search, pairs[i].rank};
                movers->items[movers->count++] = first_of_node(pairs, parent, seat->owner);
            }
        }
    }
    return false;
}

/* Moves `free_from` to the child's next pair that holds and has a free seat, or past its last. */
static bool find_free_seat(paths_embedding *embedding, const paths_pair *parent) {
    const paths_pair *pairs = embedding->pairs.items;
    const uint32_t node = pairs[embedding->child].node;
    for (; embedding->free_from < parent->end && pairs[embedding->free_from].node == node;
         embedding->free_from++) {
        const paths_pair *pair = &pairs[embedding->free_from];
        if (pair->holds && embedding->seats.items[pair->rank].owner == PDX_NONE)
            return true;
    }
    return false;
}

static bool begin_matching(paths_embedding *embedding, const paths_motif *motif,
                           const paths_pair *parent, pdx_error *error) {
    if (!pdx_reserve(&embedding->seats, parent->width, error) ||
        !pdx_reserve(&embedding->movers, (size_t)parent->width + 1, error) ||
        !pdx_reserve(&embedding->moves, motif->nodes.count, error))
        return false;
    for (size_t rank = 0; rank < parent->width; rank++)
        embedding->seats.items[rank] = (paths_seat){PDX_NONE, PDX_NONE, 0};
    for (size_t i = parent->first; i < parent->end; i++)
        embedding->moves.items[embedding->pairs.items[i].node].search = 0;
    embedding->child = embedding->free_from = parent->first;
    embedding->seated = embedding->search = 0;
    return true;
}

/* Seats one copy of the present child. False if the parent cannot hold. */
static bool seat_child(paths_embedding *embedding, const paths_motif *motif,
                       const paths_pair *parent) {
    const paths_pair *pairs = embedding->pairs.items;
    const uint32_t node = pairs[embedding->child].node;
    const paths_motif_node *child = &motif->nodes.items[node];
    if (!child->is_forbidden && find_free_seat(embedding, parent))
        embedding->seats.items[pairs[embedding->free_from].rank].owner = embedding->free_from;
    else if (!child->is_forbidden && !make_room(embedding, parent))
        return false;
    if (!child->is_forbidden && ++embedding->seated < child->copies)
        return true;
    for (; embedding->child < parent->end && pairs[embedding->child].node == node;
         embedding->child++)
        if (child->is_forbidden && pairs[embedding->child].holds)
            return false;
    embedding->free_from = embedding->child;
    embedding->seated = 0;
    return true;
}

static pdx_event match_children(paths_embedding *embedding, const paths_motif *motif,
                                paths_pair *parent, pdx_error *error) {
    paths_pair *pairs = embedding->pairs.items;
    if (parent->end - parent->first == 1) {
        pairs[parent->first].is_matched = pairs[parent->first].holds;
        parent->holds = pairs[parent->first].holds !=
                        motif->nodes.items[pairs[parent->first].node].is_forbidden;
        return PDX_DONE;
    }
    if (embedding->child == PDX_NONE && !begin_matching(embedding, motif, parent, error))
        return PDX_FAILED;
    while (parent->holds && embedding->child < parent->end) {
        if (pdx_pauses(&embedding->work, 1))
            return PDX_PAUSED;
        parent->holds = seat_child(embedding, motif, parent);
    }
    for (size_t rank = 0; parent->holds && rank < parent->width; rank++)
        if (embedding->seats.items[rank].owner != PDX_NONE)
            pairs[embedding->seats.items[rank].owner].is_matched = true;
    embedding->child = PDX_NONE;
    return PDX_DONE;
}

pdx_event paths_embedding_run(paths_embedding *embedding, const paths_motif *motif,
                              pdx_error *error) {
    pdx_event event = embedding->is_rising ? PDX_DONE : descend(embedding, motif, error);
    for (; event == PDX_DONE && embedding->next > 0; embedding->next -= event == PDX_DONE) {
        paths_pair *pair = &embedding->pairs.items[embedding->next - 1];
        if (pair->first < pair->end)
            event = match_children(embedding, motif, pair, error);
    }
    return event == PDX_DONE && embedding->pairs.items[0].holds ? PDX_FOUND : event;
}

/* A pair is part of it if it is matched, and so are all pairs above it. */
bool paths_embedding_nodes(paths_embedding *embedding, pdx_u32s *ids, pdx_error *error) {
    paths_pair *pairs = embedding->pairs.items;
    pairs[0].is_matched = true;
    for (size_t i = 0; i < embedding->pairs.count; i++) {
        for (size_t below = pairs[i].first; below < pairs[i].end; below++)
            pairs[below].is_matched &= pairs[i].is_matched;
        if (pairs[i].is_matched && !pdx_push(ids, pairs[i].id, error))
            return false;
    }
    return true;
}

size_t paths_embedding_bytes(const paths_embedding *embedding) {
    return pdx_vector_bytes(&embedding->pairs) + pdx_vector_bytes(&embedding->children) +
           pdx_vector_bytes(&embedding->seats) + pdx_vector_bytes(&embedding->movers) +
           pdx_vector_bytes(&embedding->moves);
}

void paths_embedding_free(paths_embedding *embedding) {
    pdx_free(embedding->pairs.items);
    pdx_free(embedding->children.items);
    pdx_free(embedding->seats.items);
    pdx_free(embedding->movers.items);
    pdx_free(embedding->moves.items);
}
