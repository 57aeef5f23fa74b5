/* docs/file-format.md describes the sections that are read here. */
#include "index/mem/build/upgrade.h"

#include "index/base/sort.h"
#include "index/mem/build/build.h"
#include "index/mem/internal.h"
#include "index/mem/references/choice.h"

enum { OLD_PAD = 32, OLD_GAP = 2, OLD_MAX_STEPS = 500000000 };

typedef struct old_haplotype {
    uint32_t step, visit, length;
} old_haplotype;

/* Visits [start, start + length) of a step go on as visits [target, ...) of step `next`. */
typedef struct old_run {
    uint32_t next, start, length, target;
} old_run;

typedef struct old_index {
    const pdx_store *store;
    pdx_sequence_graph graph;
    size_t steps;
    pdx_error *error;
} old_index;

static bool read_alphabet(old_index *old) {
    const uint32_t *alphabet = &(uint32_t){PDX_DNA};
    if (pdx_store_has(old->store, "alphabet") &&
        !pdx_store_get_below(old->store, "alphabet", &alphabet, 1, PDX_ALPHABETS, old->error))
        return false;
    old->graph.alphabet = (pdx_alphabet)*alphabet;
    return true;
}

static bool read_nodes(old_index *old) {
    pdx_sequence_graph *graph = &old->graph;
    pdx_name_list names;
    pdx_span text;
    const uint32_t *starts;
    if (!pdx_store_get(old->store, "text", text.data, &text.size, old->error) ||
        !pdx_store_get_names(old->store, "node.names", &names, old->error) ||
        !pdx_store_get_sized(old->store, "node.starts", starts, names.count + 1, old->error))
        return false;
    old->steps = 2 * names.count;
    for (size_t node = 0; node < names.count; node++) {
        if (!pdx_store_require((size_t)starts[node] + OLD_GAP < starts[node + 1] &&
                                   (size_t)starts[node + 1] + OLD_PAD - 1 <= text.size,
                               "node.starts", old->error))
            return false;
        pdx_span label = {text.data + starts[node], starts[node + 1] - starts[node] - OLD_GAP};
        pdx_buffer_span(&graph->letters, label);
        if (!pdx_store_require(pdx_count_letters_of(graph->alphabet, label) == label.size, "text",
                               old->error) ||
            !pdx_sequence_graph_add_segment(graph, pdx_name_at(&names, node), old->error))
            return false;
    }
    return true;
}

static bool add_link(old_index *old, pdx_link link, uint32_t overlap) {
    const pdx_sequence_graph *graph = &old->graph;
    return pdx_store_require(overlap < pdx_label_of(graph, link.from >> 1).size &&
                                 overlap < pdx_label_of(graph, link.to >> 1).size,
                             "edge.overlaps", old->error) &&
           pdx_sequence_graph_add_link(&old->graph, link, overlap, old->error);
}

static bool read_links(old_index *old) {
    pdx_run heads;
    const uint32_t *starts;
    const uint32_t *overlaps = NULL;
    bool ok = pdx_store_get(old->store, "edges", heads.items, &heads.count, old->error) &&
              pdx_store_require(pdx_all_below(heads.items, heads.count, old->steps), "edges",
                                old->error) &&
              pdx_store_get_partition(old->store, "edge.starts", &starts, old->steps, heads.count,
                                      old->error) &&
              (!pdx_store_has(old->store, "edge.overlaps") ||
               pdx_store_get_sized(old->store, "edge.overlaps", overlaps, heads.count, old->error));
    for (uint32_t step = 0; ok && step < old->steps; step++)
        for (size_t edge = starts[step]; ok && edge < starts[step + 1]; edge++)
            ok = !mem_edge_is_link(step, heads.items[edge]) ||
                 add_link(old, (pdx_link){step, heads.items[edge]}, overlaps ? overlaps[edge] : 0);
    return ok;
}

static int compare_runs(const void *a, const void *b) {
    return pdx_order(((const old_run *)a)->start, ((const old_run *)b)->start);
}

/* `runs` has each step's in the order of their visits. False where the haplotype has no next step.
 */
static bool advance(const old_run *runs, const uint32_t *starts, old_haplotype *at) {
    size_t low = starts[at->step];
    for (size_t high = starts[at->step + 1]; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (runs[middle].start > at->visit)
            high = middle;
        else
            low = middle + 1;
    }
    if (low == starts[at->step] || at->visit - runs[low - 1].start >= runs[low - 1].length)
        return false;
    const old_run *run = &runs[low - 1];
    *at = (old_haplotype){run->next, run->target + (at->visit - run->start), at->length - 1};
    return true;
}

static bool read_path(old_index *old, const old_run *runs, const uint32_t *starts,
                      old_haplotype at) {
    pdx_u32s *steps = &old->graph.steps;
    bool sound = at.length > 0 && steps->count + at.length <= OLD_MAX_STEPS;
    for (; (sound = sound && at.step < old->steps); sound = advance(runs, starts, &at)) {
        if (!pdx_push(steps, at.step, old->error))
            return false;
        if (at.length == 1)
            break;
    }
    return pdx_store_require(sound, "haplotype.runs", old->error);
}

static bool read_paths(old_index *old) {
    pdx_name_list names;
    const old_haplotype *firsts;
    const old_run *stored;
    const uint32_t *starts;
    size_t count = 0;
    if (!pdx_store_get_names(old->store, "haplotype.names", &names, old->error) ||
        !pdx_store_get_sized(old->store, "haplotype.firsts", firsts, names.count, old->error) ||
        !pdx_store_get(old->store, "haplotype.runs", stored, &count, old->error) ||
        !pdx_store_get_partition(old->store, "haplotype.starts", &starts,
                                 names.count > 0 ? old->steps : 0, count, old->error))
        return false;
    old_run *runs = pdx_allocate(count, sizeof *runs, old->error);
    if (!runs)
        return false;
    memcpy(runs, stored, count * sizeof *runs);
    for (size_t step = 0; names.count > 0 && step < old->steps; step++)
        pdx_sort(runs + starts[step], starts[step + 1] - starts[step], sizeof *runs, compare_runs);
    bool ok = true;
    for (size_t path = 0; ok && path < names.count; path++)
        ok = read_path(old, runs, starts, firsts[path]) &&
             pdx_sequence_graph_add_path(&old->graph, pdx_name_at(&names, path), old->error);
    pdx_free(runs);
    return ok;
}

static bool read_blocks(old_index *old) {
    pdx_sequence_graph *graph = &old->graph;
    mem_blocks blocks = {0};
    if (!mem_blocks_open(&blocks, old->steps / 2, old->store, old->error))
        return false;
    graph->rows = blocks.alignment[0];
    graph->columns = blocks.alignment[1];
    graph->is_segmented = blocks.exempt != NULL;
    graph->exempt_labels = blocks.exempt ? *blocks.exempt : 0;
    for (size_t i = 0; i < blocks.count; i++)
        if (!pdx_push(&graph->block_columns, blocks.columns[i], old->error) ||
            !pdx_push(&graph->block_heights, blocks.heights[i], old->error))
            return false;
    return true;
}

bool mem_upgrade(const pdx_store *store, pdx_writer *writer, pdx_error *error) {
    old_index old = {.store = store, .error = error};
    mem_shard shard = {0};
    mem_reference_kind references;
    bool ok = read_alphabet(&old) && read_nodes(&old) && read_links(&old) && read_paths(&old) &&
              read_blocks(&old) && mem_shard_open(&shard, store, error) &&
              (!shard.record || pdx_writer_add_array(writer, "shard", shard.record, 1, error)) &&
              mem_choose_references(&old.graph, NULL, &references, error) &&
              mem_write_graph_index(&old.graph, &(pdx_mem_build_options){.without_tree = true},
                                    references, writer, NULL, error);
    /* The readers' checks of names find what no build has written. */
    if (!ok && error->status == PDX_BAD_INPUT)
        pdx_store_require(false, "names", error);
    pdx_sequence_graph_free(&old.graph);
    return ok;
}
