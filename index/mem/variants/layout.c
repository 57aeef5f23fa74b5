#include "index/mem/variants/layout.h"

#include "index/base/digraph.h"
#include "index/base/sort.h"

typedef struct spelled_edit {
    const mem_edit *edit;
    const char *letters;
} spelled_edit;

uint32_t mem_cut_at(const mem_layout *layout, uint32_t position) {
    return (uint32_t)pdx_lower_bound(layout->cuts.items, 0, layout->cuts.count, position);
}

static bool add_cuts(pdx_u32s *cuts, mem_range range, pdx_error *error) {
    return pdx_push(cuts, range.begin, error) && pdx_push(cuts, range.end, error);
}

static bool find_cuts(pdx_u32s *cuts, const mem_contig *contig, pdx_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < contig->edits.count; i++) {
        const mem_range replaced = contig->edits.items[i].replaced;
        ok = add_cuts(cuts, replaced, error) &&
             (!contig->edits.items[i].is_inversion ||
              add_cuts(cuts, (mem_range){replaced.begin + 1, replaced.end - 1}, error));
    }
    for (size_t i = 0; ok && i < contig->pieces.count; i++)
        ok = add_cuts(cuts, contig->pieces.items[i].covered, error);
    return ok && pdx_u32s_sort_unique(cuts, error);
}

/* A haplotype may have insertions of two records at one cut, so those stay apart and in order. */
static int compare_alleles(const spelled_edit *a, const spelled_edit *b) {
    const mem_edit *one = a->edit;
    const mem_edit *other = b->edit;
    if (one->replaced.begin != other->replaced.begin)
        return pdx_order(one->replaced.begin, other->replaced.begin);
    if (one->replaced.end != other->replaced.end)
        return pdx_order(one->replaced.end, other->replaced.end);
    if (mem_is_insertion(one) && one->position != other->position)
        return pdx_order(one->position, other->position);
    if (one->size != other->size || one->size == 0)
        return one->size != other->size ? pdx_order(one->size, other->size)
                                        : pdx_order(one->is_inversion, other->is_inversion);
    return memcmp(a->letters, b->letters, one->size);
}

static int compare_edits(const void *a, const void *b) {
    const spelled_edit *one = a;
    const spelled_edit *other = b;
    const int order = compare_alleles(one, other);
    return order != 0 ? order : (one->edit > other->edit) - (one->edit < other->edit);
}

static spelled_edit *sort_edits(const mem_contig *contig, pdx_error *error) {
    spelled_edit *sorted = pdx_allocate(contig->edits.count, sizeof *sorted, error);
    for (size_t i = 0; sorted && i < contig->edits.count; i++)
        sorted[i] = (spelled_edit){&contig->edits.items[i], pdx_buffer_view(&contig->letters).data +
                                                                contig->edits.items[i].letters};
    if (sorted)
        pdx_sort(sorted, contig->edits.count, sizeof *sorted, compare_edits);
    return sorted;
}

static bool add_node(mem_layout *layout, mem_range cuts, mem_node_role role, uint32_t edit,
                     pdx_error *error) {
    const mem_layout_node node = {cuts, role, edit};
    return pdx_push(&layout->nodes, node, error);
}

/* `before` is the edit before it in the order, or NULL. */
static bool place_edit(mem_layout *layout, const mem_contig *contig, const spelled_edit *spelled,
                       const spelled_edit *before, uint32_t cut, pdx_error *error) {
    const mem_edit *edit = spelled->edit;
    const uint32_t number = (uint32_t)(edit - contig->edits.items);
    mem_placed_edit *placed = &layout->edits[number];
    if (before && compare_alleles(before, spelled) == 0) {
        *placed = layout->edits[before->edit - contig->edits.items];
        return true;
    }
    const size_t furthest =
        pdx_min(cut + (size_t)(edit->replaced.end - edit->replaced.begin), layout->cuts.count);
    const mem_range cuts = {
        cut, (uint32_t)pdx_lower_bound(layout->cuts.items, cut, furthest, edit->replaced.end)};
    *placed =
        (mem_placed_edit){cuts, mem_is_deletion(edit) ? PDX_NONE : (uint32_t)layout->nodes.count};
    if (mem_is_deletion(edit))
        return pdx_push(&layout->deletions, pdx_arc(cuts.begin, cuts.end), error);
    if (edit->is_inversion)
        return add_node(layout, cuts, MEM_INVERSION_ENTRY, number, error) &&
               add_node(layout, cuts, MEM_INVERSION_EXIT, number, error);
    return add_node(layout, cuts, mem_is_insertion(edit) ? MEM_INSERTED_NODE : MEM_ALLELE_NODE,
                    number, error);
}

static bool place_nodes(mem_layout *layout, const mem_contig *contig, const spelled_edit *sorted,
                        pdx_error *error) {
    const spelled_edit *next = sorted;
    const spelled_edit *end = sorted + contig->edits.count;
    bool ok = true;
    for (uint32_t cut = 0; ok && cut < layout->cuts.count; cut++) {
        const uint32_t position = layout->cuts.items[cut];
        const bool is_last = cut + 1 == layout->cuts.count;
        layout->first_nodes[cut] = (uint32_t)layout->nodes.count;
        for (; ok && next < end && next->edit->replaced.end == position &&
               mem_is_insertion(next->edit);
             next++)
            ok = place_edit(layout, contig, next, next > sorted ? next - 1 : NULL, cut, error);
        layout->references[cut] = is_last ? PDX_NONE : (uint32_t)layout->nodes.count;
        ok = ok && (is_last || add_node(layout, (mem_range){cut, cut + 1}, MEM_REFERENCE_NODE,
                                        PDX_NONE, error));
        for (; ok && next < end && next->edit->replaced.begin == position; next++)
            ok = place_edit(layout, contig, next, next > sorted ? next - 1 : NULL, cut, error);
    }
    layout->first_nodes[layout->cuts.count] = (uint32_t)layout->nodes.count;
    return ok;
}

bool mem_layout_build(mem_layout *layout, const mem_contig *contig, pdx_error *error) {
    *layout = (mem_layout){0};
    if (!find_cuts(&layout->cuts, contig, error))
        return false;
    layout->first_nodes = pdx_allocate(layout->cuts.count + 1, sizeof *layout->first_nodes, error);
    layout->references = pdx_allocate(layout->cuts.count, sizeof *layout->references, error);
    layout->edits = pdx_allocate(contig->edits.count, sizeof *layout->edits, error);
    spelled_edit *sorted = sort_edits(contig, error);
    bool ok = layout->first_nodes && layout->references && layout->edits && sorted &&
              place_nodes(layout, contig, sorted, error);
    pdx_free(sorted);
    return ok;
}

void mem_layout_free(mem_layout *layout) {
    pdx_free(layout->cuts.items);
    pdx_free(layout->first_nodes);
    pdx_free(layout->references);
    pdx_free(layout->nodes.items);
    pdx_free(layout->edits);
    pdx_free(layout->deletions.items);
}

void mem_layout_spell(const mem_layout *layout, const mem_contig *contig, size_t node,
                      pdx_buffer *out) {
    const mem_layout_node *own = &layout->nodes.items[node];
    const char *begin = contig->text.data + layout->cuts.items[own->cuts.begin];
    const char *end = contig->text.data + layout->cuts.items[own->cuts.end];
    if (own->role == MEM_REFERENCE_NODE)
        pdx_buffer_span(out, pdx_span_between(begin, end));
    else if (own->role == MEM_INVERSION_ENTRY || own->role == MEM_INVERSION_EXIT)
        pdx_buffer_put(
            out, pdx_complement(pdx_upper(*(own->role == MEM_INVERSION_ENTRY ? end - 1 : begin))));
    else
        pdx_buffer_append(out, contig->letters.data + contig->edits.items[own->edit].letters,
                          contig->edits.items[own->edit].size);
}
