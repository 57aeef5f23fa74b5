/*
 * Cuts a graph into shards, of which a build keeps one. No match and no haplotype leaves a
 * connected component, so components are dealt out whole: the heaviest first, each to the lightest
 * shard so far. Two shards then differ by one component at most, and the heaviest is within 4/3 of
 * the best (Graham, Bounds on multiprocessing timing anomalies, 1969). It takes O(n log n).
 */
#include "index/mem/build/shards.h"

#include <xxhash.h>

#include "index/base/sort.h"
#include "index/base/union_find.h"
#include "index/mem/build/subgraph.h"

/* In letters. A change would give a shard built today other components than its older peers. */
enum { LINK_WEIGHT = 64 };

typedef struct load {
    uint64_t weight;
    uint32_t id; /* of a component's first node, or of a shard */
} load;

static int heaviest_first(const void *a, const void *b) {
    const load *one = a;
    const load *other = b;
    return one->weight != other->weight ? pdx_order(other->weight, one->weight)
                                        : pdx_order(one->id, other->id);
}

static bool is_lighter(load one, load other) {
    return one.weight != other.weight ? one.weight < other.weight : one.id < other.id;
}

/* Adds to the top of a binary heap, which is the lightest, and returns which shard that was. */
static uint32_t add_to_lightest(load *heap, size_t count, uint64_t weight) {
    const load grown = {heap[0].weight + weight, heap[0].id};
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && is_lighter(heap[child + 1], heap[child]);
        if (!is_lighter(heap[child], grown))
            break;
        heap[at] = heap[child];
    }
    heap[at] = grown;
    return grown.id;
}

/* A haplotype joins its nodes, even where it follows no link. */
static void find_components(const pdx_sequence_graph *graph, uint32_t *roots) {
    for (uint32_t node = 0; node < graph->label_ends.count; node++)
        roots[node] = node;
    for (size_t i = 0; i < graph->links.count; i++)
        pdx_union(roots, graph->links.items[i].from >> 1, graph->links.items[i].to >> 1);
    for (size_t path = 0; graph->steps.count > 0 && path < graph->path_ends.count; path++) {
        const pdx_run steps = pdx_steps_of(graph, path);
        for (size_t i = 1; i < steps.count; i++)
            pdx_union(roots, steps.items[i - 1] >> 1, steps.items[i] >> 1);
    }
    for (uint32_t node = 0; node < graph->label_ends.count; node++)
        roots[node] = pdx_find_root(roots, node);
}

/* `components` is zeros for each node. Returns how many there are. */
static size_t weigh(const pdx_sequence_graph *graph, const uint32_t *roots, load *components) {
    size_t count = 0;
    for (size_t node = 0; node < graph->label_ends.count; node++)
        components[roots[node]].weight += pdx_label_of(graph, node).size;
    for (size_t i = 0; i < graph->links.count; i++)
        components[roots[graph->links.items[i].from >> 1]].weight += LINK_WEIGHT;
    for (uint32_t node = 0; node < graph->label_ends.count; node++)
        if (roots[node] == node)
            components[count++] = (load){components[node].weight, node};
    pdx_sort(components, count, sizeof *components, heaviest_first);
    return count;
}

/* Gives each node its number in the shard, or PDX_NONE. */
static bool choose_nodes(const pdx_sequence_graph *graph, pdx_mem_shard shard, uint32_t *ids,
                         size_t *component_count, pdx_error *error) {
    size_t nodes = graph->label_ends.count;
    uint32_t *roots = pdx_allocate(nodes, sizeof *roots, error);
    load *components = pdx_allocate_zeroed(nodes, sizeof *components, error);
    load *shards = pdx_allocate(shard.count, sizeof *shards, error);
    bool ok = roots && components && shards;
    if (ok) {
        find_components(graph, roots);
        *component_count = weigh(graph, roots, components);
        for (uint32_t i = 0; i < shard.count; i++)
            shards[i] = (load){0, i + 1};
        for (const load *each = components; each < components + *component_count; each++)
            ids[each->id] =
                add_to_lightest(shards, shard.count, each->weight) == shard.number ? 0 : PDX_NONE;
        /* A root is its component's first node. */
        for (uint32_t node = 0, kept = 0; node < nodes; node++)
            ids[node] = ids[roots[node]] == PDX_NONE ? PDX_NONE : kept++;
    }
    pdx_free(roots);
    pdx_free(components);
    pdx_free(shards);
    return ok;
}

static uint64_t hash_of(const pdx_sequence_graph *graph) {
#define BYTES_OF(vector)                                                                           \
    { (const char *)(vector).items, (vector).count * sizeof *(vector).items }
    const pdx_span arrays[] = {pdx_buffer_view(&graph->segments.bytes),
                               BYTES_OF(graph->segments.ends),
                               pdx_buffer_view(&graph->letters),
                               BYTES_OF(graph->label_ends),
                               BYTES_OF(graph->links),
                               BYTES_OF(graph->overlaps),
                               pdx_buffer_view(&graph->paths.bytes),
                               BYTES_OF(graph->paths.ends),
                               BYTES_OF(graph->steps),
                               BYTES_OF(graph->path_ends)};
#undef BYTES_OF
    uint64_t hash = graph->alphabet;
    for (size_t i = 0; i < PDX_COUNT(arrays); i++)
        hash = XXH3_64bits_withSeed(arrays[i].data, arrays[i].size, hash);
    const pdx_span records = pdx_buffer_view(&graph->encoded.records);
    return records.size > 0 ? XXH3_64bits_withSeed(records.data, records.size, hash) : hash;
}

static void note_empty(pdx_mem_shard shard, size_t components, const pdx_progress *progress) {
    pdx_error note;
    pdx_error_set(&note, PDX_OK, "shard %u of %u is empty, as the input has %zu connected %s",
                  shard.number, shard.count, components,
                  components == 1 ? "component" : "components");
    pdx_note(progress, note.message);
}

static bool is_valid(uint64_t number, uint64_t count) {
    return number >= 1 && number <= count && count <= PDX_MEM_MAX_SHARDS;
}

bool mem_shard_keep(pdx_sequence_graph *graph, pdx_mem_shard shard, pdx_writer *writer,
                    const pdx_progress *progress, pdx_error *error) {
    if (!is_valid(shard.number, shard.count))
        return pdx_fail_argument(error, "there is no shard %u of %u", shard.number, shard.count);
    const mem_shard_record record = {shard.number, shard.count, hash_of(graph)};
    pdx_sequence_graph part = {.alphabet = graph->alphabet};
    size_t components = 0;
    uint32_t *ids = pdx_allocate(graph->label_ends.count, sizeof *ids, error);
    bool ok = ids && pdx_writer_add_array(writer, "shard", &record, 1, error) &&
              choose_nodes(graph, shard, ids, &components, error);
    /* A shard that is the whole graph keeps its blocks too. */
    if (ok && shard.number == 1 && pdx_min(shard.count, components) == 1) {
        pdx_free(ids);
        return true;
    }
    ok = ok && mem_copy_subgraph(graph, ids, &part, error);
    if (ok && shard.number > components)
        note_empty(shard, components, progress);
    pdx_free(ids);
    pdx_sequence_graph_free(graph);
    *graph = part;
    return ok;
}

bool mem_shard_open(mem_shard *shard, const pdx_store *store, pdx_error *error) {
    if (!pdx_store_has(store, "shard"))
        return true;
    if (!pdx_store_get_sized(store, "shard", shard->record, 1, error))
        return false;
    snprintf(shard->whole, sizeof shard->whole, "%016llx",
             (unsigned long long)shard->record->whole);
    return pdx_store_require(is_valid(shard->record->number, shard->record->count), "shard", error);
}

void mem_shard_describe(const mem_shard *shard, pdx_info *info) {
    if (!shard->record)
        return;
    pdx_info_add_number(info, "shard", shard->record->number);
    pdx_info_add_number(info, "shards", shard->record->count);
    pdx_info_add_text(info, "input_checksum", shard->whole);
}
