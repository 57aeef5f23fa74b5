#include "index/paths/match/motif.h"

#include "index/paths/match/glycan_words.h"

enum {
    FEW_CHILDREN = 8,
    KEPT_SET_BYTES = 1 << 20, /* from one motif to the next */
    MOST_SET_BYTES = 1 << 26,
};

/* How a word is judged. */
enum { AS_LINKAGE = 1, AS_POSSIBLE = 2, AS_OTHER = 4 };

static const paths_word ANY = {PATHS_ANY, 0};

static bool holds_glycans(const pdx_paths *index) {
    return index->residues || pdx_paths_has_linkages(index) ||
           paths_is_glycan_format(index->settings->format);
}

/* A linkage's id counts from 1, unless linkages are nodes and so have labels. */
static bool id_fits(const paths_motif *motif, pdx_span word, unsigned how, size_t id) {
    const pdx_paths *index = motif->index;
    const bool possible = how & AS_POSSIBLE;
    if (!(how & AS_LINKAGE))
        return how & AS_OTHER
                   ? !paths_residue_fits(word, pdx_name_at(&index->labels.list, id), false)
                   : paths_residue_fits(word, pdx_name_at(&index->labels.list, id), possible);
    if (pdx_paths_has_linkages(index))
        return paths_linkage_fits(word, pdx_name_at(&index->labels.list, id), possible);
    return id > 0 && paths_linkage_fits(word, pdx_name_at(&index->linkages, id - 1), possible);
}

static bool add_meaning(paths_motif *motif, pdx_span word, unsigned how, pdx_error *error) {
    const pdx_paths *index = motif->index;
    const size_t ids = (how & AS_LINKAGE) && !pdx_paths_has_linkages(index)
                           ? index->linkages.count + 1
                           : index->labels.list.count;
    if (motif->sets.size + ids > MOST_SET_BYTES)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the motif has too many different wildcards for an index of %zu labels",
                        ids);
    if (!pdx_buffer_reserve(&motif->sets, ids))
        return pdx_buffer_ok(&motif->sets, error);
    paths_word meaning = {0};
    for (size_t id = 0; id < ids; id++) {
        const bool fits = id_fits(motif, word, how, id);
        motif->sets.data[motif->sets.size + id] = (char)fits;
        meaning = (paths_word){meaning.count + fits, fits ? (uint32_t)id : meaning.first};
    }
    if (meaning.count > 1) {
        meaning.first = (uint32_t)motif->sets.size;
        motif->sets.size += ids;
    }
    return pdx_push(&motif->meanings, meaning, error);
}

static bool look_up(paths_motif *motif, pdx_span word, unsigned how, paths_word *meaning,
                    pdx_error *error) {
    uint32_t id;
    motif->scratch.size = 0;
    pdx_buffer_put(&motif->scratch, (char)how);
    pdx_buffer_span(&motif->scratch, word);
    if (!pdx_buffer_ok(&motif->scratch, error))
        return false;
    const pdx_span key = pdx_buffer_view(&motif->scratch);
    if (!pdx_names_find(&motif->words, key, &id) &&
        !(add_meaning(motif, word, how, error) && pdx_names_add(&motif->words, key, &id, error)))
        return false;
    *meaning = motif->meanings.items[id];
    return true;
}

static bool look_up_label(paths_motif *motif, pdx_span label, unsigned how, paths_word *meaning,
                          pdx_error *error) {
    const bool is_residue = motif->holds_glycans;
    if (pdx_span_is(label, "*") || (is_residue && pdx_span_is(label, "Monosaccharide"))) {
        *meaning = how & AS_OTHER ? (paths_word){0} : ANY;
        return true;
    }
    if (pdx_span_is(label, "\\*"))
        label = pdx_span_skip(label, 1);
    else if (is_residue && (how != 0 || !paths_is_definite_residue(label)))
        return look_up(motif, label, how, meaning, error);
    const uint32_t id = pdx_name_table_find(&motif->index->labels, label);
    *meaning = (paths_word){id != PDX_NONE, id};
    return true;
}

static bool add_node(paths_motif *motif, paths_motif_node node, pdx_error *error) {
    const paths_motif_node *parent =
        node.parent != PDX_NONE ? &motif->nodes.items[node.parent] : NULL;
    node.depth = parent ? parent->depth + 1 : 0;
    node.is_needed = !node.is_forbidden && (!parent || parent->is_needed);
    node.first_child = node.next_sibling = PDX_NONE;
    node.copies = 1;
    return pdx_push(&motif->nodes, node, error);
}

/*
 * "!" forbids a leaf, and elsewhere asks for any other residue. What is forbidden must be there for
 * sure, so `possible` only adds hits. Where the index's linkages are nodes, the motif's become so.
 */
static bool add_residue(paths_motif *motif, const pdx_motif_node *given, uint32_t parent,
                        bool is_leaf, pdx_error *error) {
    const bool is_negated = motif->holds_glycans && pdx_span_starts_with(given->label, "!");
    paths_motif_node node = {.linkage = ANY,
                             .parent = parent,
                             .place = given->place,
                             .is_forbidden = is_negated && is_leaf && parent != PDX_NONE};
    const unsigned how = motif->possible && !node.is_forbidden ? AS_POSSIBLE : 0;
    if (!look_up_label(motif, pdx_span_skip(given->label, is_negated),
                       is_negated && !node.is_forbidden ? AS_OTHER : how, &node.label, error) ||
        (given->linkage.size > 0 &&
         !look_up(motif, given->linkage, how | AS_LINKAGE, &node.linkage, error)))
        return false;
    if (!pdx_paths_has_linkages(motif->index))
        return add_node(motif, node, error);
    const paths_motif_node link = {node.linkage, ANY, parent, .is_forbidden = node.is_forbidden};
    if (parent != PDX_NONE && !add_node(motif, link, error))
        return false;
    node = (paths_motif_node){node.label, ANY,
                              parent != PDX_NONE ? (uint32_t)motif->nodes.count - 1 : parent,
                              .place = node.place};
    return add_node(motif, node, error);
}

static bool check_nodes(const pdx_paths *index, const pdx_motif_node *nodes, size_t count,
                        pdx_error *error) {
    if (count == 0)
        return pdx_fail_argument(error, "a motif needs a node");
    for (size_t i = 0; i < count; i++) {
        if (i == 0 ? nodes[i].parent != PDX_NONE : nodes[i].parent >= i)
            return pdx_fail_argument(
                error, "a motif is one tree, so node %zu needs a parent that comes before it", i);
        if (i == 0 && nodes[i].linkage.size > 0)
            return pdx_fail_argument(
                error, "the root of a motif has no parent, so its linkage must be nil");
        if (nodes[i].linkage.size > 0 && !index->residues && !pdx_paths_has_linkages(index))
            return pdx_fail_argument(error,
                                     "the query has linkages, and this index has none; %s, or "
                                     "leave them out, as in GlcNAc/Gal",
                                     holds_glycans(index)
                                         ? "build it again, since an older pathdex dropped them"
                                         : "build it from glycans");
    }
    return true;
}

/* Its children have their kinds. `first` is the first of them that has each kind, by kind. */
static bool merge_children(paths_motif *motif, paths_motif_node *node, pdx_u32s *first,
                           pdx_error *error) {
    paths_motif_node *nodes = motif->nodes.items;
    pdx_buffer *key = &motif->scratch;
    const uint32_t own[] = {node->label.count,   node->label.first, node->linkage.count,
                            node->linkage.first, node->place,       node->is_forbidden};
    key->size = 0;
    pdx_buffer_append(key, own, sizeof own);
    for (uint32_t *link = &node->first_child; *link != PDX_NONE;) {
        paths_motif_node *child = &nodes[*link];
        uint32_t *same = &first->items[child->kind];
        pdx_buffer_append(key, &child->kind, sizeof child->kind);
        if (*same != PDX_NONE && nodes[*same].parent == child->parent) {
            nodes[*same].copies++;
            *link = child->next_sibling;
        } else {
            *same = *link;
            link = &child->next_sibling;
        }
    }
    return pdx_buffer_ok(key, error) &&
           pdx_names_add(&motif->kinds, pdx_buffer_view(key), &node->kind, error) &&
           (node->kind < first->count || pdx_push(first, PDX_NONE, error));
}

/* Only a wide node gains by merging. Subtrees that differ in the order of children stay apart. */
static bool link_children(paths_motif *motif, pdx_error *error) {
    paths_motif_node *nodes = motif->nodes.items;
    bool is_wide = false;
    for (size_t i = motif->nodes.count; i-- > 1;) {
        paths_motif_node *parent = &nodes[nodes[i].parent];
        nodes[i].next_sibling = parent->first_child;
        parent->first_child = (uint32_t)i;
        is_wide |= ++parent->kind > FEW_CHILDREN;
    }
    motif->numbers.count = 0;
    motif->is_wide = is_wide;
    if (is_wide)
        pdx_names_clear(&motif->kinds);
    for (size_t i = motif->nodes.count; is_wide && i-- > 0;)
        if (!merge_children(motif, &nodes[i], &motif->numbers, error))
            return false;
    return true;
}

bool paths_motif_compile(paths_motif *motif, const pdx_motif_node *nodes, size_t count,
                         pdx_error *error) {
    pdx_u32s *numbers = &motif->numbers;
    if (!check_nodes(motif->index, nodes, count, error) || !pdx_reserve(numbers, count, error))
        return false;
    if (motif->sets.size + motif->words.bytes.size > KEPT_SET_BYTES ||
        motif->meanings.count != motif->words.ends.count) {
        pdx_names_clear(&motif->words);
        motif->sets.size = motif->meanings.count = 0;
    }
    /* A node's number says first whether it is a leaf, and then what it has become. */
    for (size_t i = 0; i < count; i++) {
        numbers->items[i] = true;
        if (i > 0)
            numbers->items[nodes[i].parent] = false;
    }
    motif->nodes.count = 0;
    motif->holds_glycans = holds_glycans(motif->index);
    for (size_t i = 0; i < count; i++) {
        if (!add_residue(motif, &nodes[i], i > 0 ? numbers->items[nodes[i].parent] : PDX_NONE,
                         numbers->items[i], error))
            return false;
        numbers->items[i] = (uint32_t)motif->nodes.count - 1;
    }
    return link_children(motif, error);
}

bool pdx_motif_of(const pdx_node_labelled *forest, size_t tree, pdx_motif_nodes *nodes,
                  pdx_error *error) {
    const uint32_t first = forest->tree_starts.items[tree];
    nodes->count = 0;
    for (uint32_t v = first; v < forest->tree_starts.items[tree + 1]; v++) {
        const char terminus = pdx_node_labelled_terminus(forest, v);
        const pdx_motif_node node = {pdx_node_labelled_label(forest, v),
                                     pdx_node_labelled_linkage(forest, v),
                                     v > first ? forest->parents.items[v] - first : PDX_NONE,
                                     terminus == 't'   ? PDX_TERMINAL
                                     : terminus == 'i' ? PDX_INTERNAL_NODE
                                                       : PDX_ANYWHERE};
        if (!pdx_push(nodes, node, error))
            return false;
    }
    return true;
}

static size_t bytes_of(const pdx_names *names) {
    return names->bytes.capacity + pdx_vector_bytes(&names->ends) +
           names->slot_count * sizeof *names->slots;
}

size_t paths_motif_bytes(const paths_motif *motif) {
    return pdx_vector_bytes(&motif->nodes) + bytes_of(&motif->words) +
           pdx_vector_bytes(&motif->meanings) + motif->sets.capacity + bytes_of(&motif->kinds) +
           motif->scratch.capacity + pdx_vector_bytes(&motif->numbers);
}

void paths_motif_free(paths_motif *motif) {
    pdx_free(motif->nodes.items);
    pdx_names_free(&motif->words);
    pdx_free(motif->meanings.items);
    pdx_buffer_free(&motif->sets);
    pdx_names_free(&motif->kinds);
    pdx_buffer_free(&motif->scratch);
    pdx_free(motif->numbers.items);
}
