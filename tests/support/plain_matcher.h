/*
 * A plain recursive matcher of motifs, for the tests and the benchmark. It tries the motif at every
 * node, and its children on every choice of children. It shares no code with the index, and knows
 * the words of the published list of motifs: Sia, Monosaccharide, OS, "?" and "3/4", and also "*".
 */
#ifndef PDX_TESTS_SUPPORT_PLAIN_MATCHER_H
#define PDX_TESTS_SUPPORT_PLAIN_MATCHER_H

#include "index/formats/node_labelled/node_labelled.h"

/* For linkages like "b1-3/4", with positions of one digit. */
static inline bool plain_linkage_fits(pdx_span asked, pdx_span found, bool possible) {
    if (asked.size == 0 || pdx_span_equal(asked, found))
        return true;
    const pdx_span before[] = {pdx_span_cut(&asked, '-'), pdx_span_cut(&found, '-')};
    if (before[0].size != 2 || before[1].size > 2 || before[1].size == 0)
        return false;
    const char start[] = {(char)(before[1].size == 2 ? before[1].data[0] : '?'),
                          before[1].data[before[1].size - 1]};
    for (size_t i = 0; i < 2; i++)
        if (before[0].data[i] != '?' && before[0].data[i] != start[i] &&
            !(possible && start[i] == '?'))
            return false;
    size_t shared = 0;
    for (size_t i = 0; i < found.size; i += 2)
        shared += pdx_span_has(asked, found.data[i]) || (possible && found.data[i] == '?');
    return pdx_span_is(asked, "?") || (possible ? shared > 0 : 2 * shared > found.size);
}

static inline bool plain_word_holds(pdx_span vague, pdx_span word) {
    if (pdx_span_is(vague, "Sia")) {
        word = pdx_span_skip(
            word, pdx_span_starts_with(word, "D-") || pdx_span_starts_with(word, "L-") ? 2 : 0);
        return pdx_span_is_any(word, "Neu5Ac Neu5Gc Kdn Neu Sia");
    }
    return pdx_span_equal(vague, word) ||
           (pdx_span_ends_with(vague, "OS") && word.size == vague.size &&
            memcmp(vague.data, word.data, word.size - 2) == 0 &&
            pdx_is_digit(word.data[word.size - 2]) && word.data[word.size - 1] == 'S');
}

typedef struct plain_word {
    pdx_span text;
    bool is_negated, is_any, is_vague;
    uint32_t id; /* among the forest's labels, or PDX_NONE */
} plain_word;

/* `words` is by label of the motifs. Children are listed through the next sibling of each node. */
typedef struct plain_matcher {
    const pdx_node_labelled *forest, *motifs;
    bool possible;
    plain_word *words;
    uint32_t *siblings[2];
    bool *is_taken; /* by node of the forest */
} plain_matcher;

static inline uint32_t plain_first_child(const pdx_node_labelled *trees, uint32_t node) {
    return node + 1 < trees->parents.count && trees->parents.items[node + 1] == node ? node + 1
                                                                                     : PDX_NONE;
}

/* `siblings` has room for two numbers a node. */
static inline void plain_link_siblings(const pdx_node_labelled *trees, uint32_t *siblings) {
    const size_t count = trees->parents.count;
    memset(siblings, UINT8_MAX, 2 * count * sizeof *siblings);
    for (uint32_t node = (uint32_t)count; node-- > 0;) {
        if (trees->parents.items[node] == PDX_NONE)
            continue;
        siblings[node] = siblings[count + trees->parents.items[node]];
        siblings[count + trees->parents.items[node]] = node;
    }
}

static inline void plain_look_up_words(plain_matcher *all) {
    for (size_t i = 0; i < all->motifs->labels.ends.count; i++) {
        const pdx_span label = pdx_names_at(&all->motifs->labels, i);
        plain_word *word = &all->words[i];
        word->is_negated = pdx_span_starts_with(label, "!");
        word->text = pdx_span_skip(label, word->is_negated);
        word->is_any = pdx_span_is_any(word->text, "* Monosaccharide");
        word->is_vague = pdx_span_is(word->text, "Sia") || pdx_span_ends_with(word->text, "OS");
        if (!pdx_names_find(&all->forest->labels, word->text, &word->id))
            word->id = PDX_NONE;
    }
}

static inline bool plain_is_forbidden(const plain_matcher *all, uint32_t asked) {
    return all->words[all->motifs->node_labels.items[asked]].is_negated &&
           all->motifs->parents.items[asked] != PDX_NONE &&
           plain_first_child(all->motifs, asked) == PDX_NONE;
}

static inline bool plain_label_fits(const plain_matcher *all, const plain_word *word, uint32_t node,
                                    bool possible) {
    return word->id == all->forest->node_labels.items[node] || word->is_any ||
           (word->is_vague &&
            plain_word_holds(word->text, pdx_node_labelled_label(all->forest, node))) ||
           (possible && plain_word_holds(pdx_node_labelled_label(all->forest, node), word->text));
}

static inline bool plain_node_fits(const plain_matcher *all, uint32_t asked, uint32_t node) {
    const plain_word *word = &all->words[all->motifs->node_labels.items[asked]];
    const bool is_forbidden = word->is_negated && plain_is_forbidden(all, asked);
    if (plain_label_fits(all, word, node, all->possible && !word->is_negated) ==
        (word->is_negated && !is_forbidden))
        return false;
    const char terminus = pdx_node_labelled_terminus(all->motifs, asked);
    const bool is_terminal = all->forest->parents.items[node] == PDX_NONE ||
                             plain_first_child(all->forest, node) == PDX_NONE;
    return terminus != (is_terminal ? 'i' : 't') &&
           plain_linkage_fits(pdx_node_labelled_linkage(all->motifs, asked),
                              pdx_node_labelled_linkage(all->forest, node),
                              all->possible && !is_forbidden);
}

/* Whether a child of the motif, and those after it, lie on children of `parent`. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as a motif is large */
static inline bool plain_children_lie(const plain_matcher *all, uint32_t asked, uint32_t parent) {
    if (asked == PDX_NONE)
        return true;
    const bool is_forbidden = plain_is_forbidden(all, asked);
    for (uint32_t node = plain_first_child(all->forest, parent); node != PDX_NONE;
         node = all->siblings[0][node]) {
        if ((all->is_taken[node] && !is_forbidden) || !plain_node_fits(all, asked, node) ||
            !plain_children_lie(all, plain_first_child(all->motifs, asked), node))
            continue;
        if (is_forbidden)
            return false;
        all->is_taken[node] = true;
        const bool rest_lies = plain_children_lie(all, all->siblings[1][asked], parent);
        all->is_taken[node] = false;
        if (rest_lies)
            return true;
    }
    return is_forbidden && plain_children_lie(all, all->siblings[1][asked], parent);
}

static inline bool plain_motif_lies(const plain_matcher *all, size_t motif, uint32_t node) {
    const uint32_t root = all->motifs->tree_starts.items[motif];
    return plain_node_fits(all, root, node) &&
           plain_children_lie(all, plain_first_child(all->motifs, root), node);
}

#endif
