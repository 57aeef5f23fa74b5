#include "index/mem/variants/contig_graph.h"

#include "index/base/digraph.h"
#include "index/base/sort.h"
#include "index/mem/haplotypes/record.h"
#include "index/mem/variants/sweep.h"

typedef struct linker {
    pdx_sequence_graph *graph;
    const mem_layout *layout;
    uint32_t first_node;
    pdx_u64s heads; /* of the present node */
    pdx_error *error;
} linker;

static uint32_t step_of(const linker *links, uint32_t node) {
    return 2 * (links->first_node + node);
}

static bool add_nodes_at(linker *links, uint32_t cut, bool with_insertions) {
    const mem_layout *layout = links->layout;
    for (uint32_t node = layout->first_nodes[cut]; node < layout->first_nodes[cut + 1]; node++) {
        const mem_node_role role = layout->nodes.items[node].role;
        if (role != MEM_INVERSION_EXIT && (with_insertions || role != MEM_INSERTED_NODE) &&
            !pdx_push(&links->heads, step_of(links, node), links->error))
            return false;
    }
    return true;
}

/* Any allele may follow any other, at once or across one deletion. */
static bool add_neighbours(linker *links, const mem_layout_node *node) {
    const pdx_u64s *deletions = &links->layout->deletions;
    const uint32_t cut = node->cuts.end;
    bool ok = add_nodes_at(links, cut, node->role != MEM_INSERTED_NODE);
    for (size_t i = pdx_lower_bound_u64(deletions->items, 0, deletions->count, pdx_arc(cut, 0));
         ok && i < deletions->count && pdx_arc_tail(deletions->items[i]) == cut; i++)
        ok = add_nodes_at(links, pdx_arc_head(deletions->items[i]), true);
    return ok;
}

/* A haplotype may also have two deletions in a row, or two insertions. */
static bool add_taken(linker *links, uint32_t step) {
    mem_record record = mem_encoded_record(&links->graph->encoded, step);
    for (size_t edge = 0; edge < record.edges; edge++) {
        const uint32_t head = mem_record_take_edge(&record, SIZE_MAX).step;
        if (head % 2 == 0 && !pdx_push(&links->heads, head, links->error))
            return false;
    }
    return true;
}

static bool add_link(const linker *links, uint32_t from, uint32_t to) {
    return pdx_sequence_graph_add_link(links->graph, (pdx_link){from, to}, 0, links->error);
}

static bool link_node(linker *links, uint32_t node) {
    const mem_layout_node *own = &links->layout->nodes.items[node];
    if (own->role == MEM_INVERSION_ENTRY) {
        const mem_range inverted = mem_inverted_nodes(links->layout, node);
        return add_link(links, step_of(links, node), step_of(links, inverted.end) + 1) &&
               add_link(links, step_of(links, inverted.begin) + 1, step_of(links, node + 1));
    }
    links->heads.count = 0;
    bool ok = add_neighbours(links, own) && add_taken(links, step_of(links, node));
    if (ok && links->heads.count > 0)
        links->heads.count = pdx_sort_unique(links->heads.items, links->heads.count);
    for (size_t i = 0; ok && i < links->heads.count; i++)
        ok = add_link(links, step_of(links, node), (uint32_t)links->heads.items[i]);
    return ok;
}

static void name_piece(const mem_contig *contig, const mem_piece *piece, pdx_span short_name,
                       const pdx_vcf *vcf, pdx_buffer *name) {
    name->size = 0;
    if (piece->haplotype == PDX_NONE) {
        pdx_buffer_span(name, contig->name);
        return;
    }
    pdx_buffer_span(name, pdx_vcf_sample(vcf, piece->haplotype % pdx_vcf_samples(vcf)));
    pdx_buffer_put(name, '#');
    pdx_buffer_number(name, piece->haplotype / pdx_vcf_samples(vcf) + 1);
    pdx_buffer_put(name, '#');
    pdx_buffer_span(name, short_name);
    if (piece->is_whole)
        return;
    pdx_buffer_put(name, ':');
    pdx_buffer_number(name, piece->covered.begin);
    pdx_buffer_put(name, '-');
    pdx_buffer_number(name, piece->covered.end);
}

/* The sweep has appended two first visits for each piece. Those of pieces without letters go. */
static bool add_paths(pdx_sequence_graph *graph, const mem_contig *contig, pdx_span short_name,
                      const pdx_vcf *vcf, pdx_error *error) {
    pdx_visit *firsts = graph->encoded.firsts.items;
    const size_t before = 2 * graph->path_ends.count;
    pdx_buffer name = {0};
    bool ok = graph->path_ends.count + contig->pieces.count <= MEM_MOST_PIECES ||
              mem_fail_too_many_pieces(error);
    for (size_t i = 0; ok && i < contig->pieces.count; i++) {
        if (firsts[before + 2 * i].step == PDX_NONE)
            continue;
        memmove(&firsts[2 * graph->path_ends.count], &firsts[before + 2 * i], 2 * sizeof *firsts);
        name_piece(contig, &contig->pieces.items[i], short_name, vcf, &name);
        ok = pdx_buffer_ok(&name, error) &&
             pdx_sequence_graph_add_path(graph, pdx_buffer_view(&name), error) &&
             (i > 0 ||
              pdx_sequence_graph_set_origin(graph, (pdx_path_origin){.is_reference = true}, error));
    }
    graph->encoded.firsts.count = 2 * graph->path_ends.count;
    pdx_buffer_free(&name);
    return ok;
}

/* Nodes are numbered from 1. */
bool mem_add_contig(pdx_sequence_graph *graph, const mem_contig *contig, pdx_span short_name,
                    const pdx_vcf *vcf, pdx_error *error) {
    mem_layout layout;
    linker links = {graph, &layout, (uint32_t)graph->label_ends.count, .error = error};
    bool ok = mem_layout_build(&layout, contig, error);
    for (size_t node = 0; ok && node < layout.nodes.count; node++) {
        mem_layout_spell(&layout, contig, node, &graph->letters);
        ok = pdx_sequence_graph_add_numbered(graph, graph->label_ends.count + 1, error);
    }
    ok = ok && mem_sweep_contig(contig, &layout, links.first_node, &graph->encoded, error) &&
         add_paths(graph, contig, short_name, vcf, error);
    for (uint32_t node = 0; ok && node < layout.nodes.count; node++)
        ok = link_node(&links, node);
    pdx_free(links.heads.items);
    mem_layout_free(&layout);
    return ok;
}
