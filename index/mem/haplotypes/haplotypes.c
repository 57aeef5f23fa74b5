#include "index/mem/haplotypes/haplotypes.h"

static size_t group_count(const mem_haplotypes *all) {
    return all->steps / MEM_RECORD_GROUP + 1;
}

bool mem_haplotypes_save(const mem_haplotypes *all, pdx_writer *writer, pdx_error *error) {
    return pdx_writer_add_names(writer, "haplotype.names", all->names, error) &&
           pdx_writer_add_array(writer, "haplotype.firsts", all->firsts, all->names.count, error) &&
           pdx_writer_add_array(writer, "haplotype.bases", all->bases, group_count(all), error) &&
           pdx_writer_add_array(writer, "haplotype.offsets", all->offsets, all->steps + 1, error) &&
           pdx_writer_add_array(writer, "haplotype.records", all->records, all->record_bytes,
                                error);
}

bool mem_haplotypes_open(mem_haplotypes *all, const mem_graph *graph, const pdx_store *store,
                         pdx_error *error) {
    if (!pdx_store_get_names(store, "haplotype.names", &all->names, error))
        return false;
    all->steps = all->names.count > 0 ? 2 * graph->node_count : 0;
    bool ok =
        pdx_store_get_sized(store, "haplotype.firsts", all->firsts, all->names.count, error) &&
        pdx_store_get_sized(store, "haplotype.bases", all->bases, group_count(all), error) &&
        pdx_store_get_sized(store, "haplotype.offsets", all->offsets, all->steps + 1, error) &&
        pdx_store_get(store, "haplotype.records", all->records, &all->record_bytes, error);
    for (size_t i = 0; ok && i < all->names.count; i++)
        ok = pdx_store_require(all->firsts[i].step < all->steps, "haplotype.firsts", error);
    return ok;
}

static size_t record_start(const mem_haplotypes *all, size_t step) {
    return pdx_min(all->bases[step / MEM_RECORD_GROUP] + all->offsets[step], all->record_bytes);
}

static mem_record record_of(const mem_haplotypes *all, uint32_t step) {
    if (step >= all->steps)
        return (mem_record){.step = step};
    size_t start = record_start(all, step);
    return mem_record_in(all->records + start,
                         all->records + pdx_max(start, record_start(all, step + 1)), step);
}

/* With an empty range at the first visit that it leads to. */
static mem_visits take_edge(mem_record *from, size_t steps) {
    const pdx_visit first = mem_record_take_edge(from, steps);
    return (mem_visits){first.step, {first.rank, first.rank}};
}

/* Some consecutive edges of a record. */
typedef struct edge_ranges {
    mem_visits *items;
    size_t first, count;
} edge_ranges;

static void add_visits(edge_ranges edges, size_t edge, bool is_end, uint64_t visits) {
    if (edge - edges.first >= edges.count)
        return;
    mem_range *range = &edges.items[edge - edges.first].range;
    *(is_end ? &range->end : &range->begin) += (uint32_t)visits;
}

/* Moves one end of each edge's range past the visits before `visit` that take that edge. */
static void rank_visits(mem_record from, uint32_t visit, edge_ranges edges, bool is_end) {
    const size_t count = from.edges;
    if (count < 2) {
        add_visits(edges, 0, is_end, visit);
        return;
    }
    const uint8_t *checkpoint = mem_record_take_checkpoint(&from, visit);
    for (size_t edge = edges.first; checkpoint && edge < edges.first + edges.count; edge++)
        add_visits(edges, edge, is_end,
                   mem_checkpoint_field(checkpoint, MEM_CHECKPOINT_EDGES + edge));
    for (uint64_t done = checkpoint ? mem_checkpoint_field(checkpoint, MEM_CHECKPOINT_VISITS) : 0;
         done < visit && from.at < from.end;) {
        uint64_t code = pdx_take_varint(&from.at, from.end);
        uint64_t length = pdx_min(code / count, visit - done - 1) + 1;
        add_visits(edges, code % count, is_end, length);
        done += length;
    }
}

/* Moves each edge's range to the visits that follow `range`. */
static void map_range(const mem_record *from, mem_range range, edge_ranges edges) {
    rank_visits(*from, range.begin, edges, false);
    rank_visits(*from, range.end, edges, true);
}

mem_range mem_haplotypes_visits(const mem_haplotypes *all, uint32_t step) {
    return (mem_range){0, record_of(all, step).visits};
}

mem_range mem_haplotypes_follow(const mem_haplotypes *all, mem_visits visits, uint32_t next) {
    mem_record from = record_of(all, visits.step);
    mem_visits wanted = {0};
    size_t number = SIZE_MAX;
    for (size_t i = 0; i < from.edges; i++) {
        mem_visits edge = take_edge(&from, all->steps);
        if (edge.step == next) {
            wanted = edge;
            number = i;
        }
    }
    if (number < from.edges)
        map_range(&from, visits.range, (edge_ranges){&wanted, number, 1});
    return wanted.range;
}

bool mem_haplotypes_split(const mem_haplotypes *all, mem_visits visits, mem_visit_ranges *ranges,
                          pdx_error *error) {
    mem_record from = record_of(all, visits.step);
    if (from.edges == 0 || !pdx_reserve(ranges, ranges->count + from.edges, error))
        return from.edges == 0;
    mem_visits *edges = ranges->items + ranges->count;
    for (size_t i = 0; i < from.edges; i++)
        edges[i] = take_edge(&from, all->steps);
    map_range(&from, visits.range, (edge_ranges){edges, 0, from.edges});
    uint64_t total = 0;
    for (size_t i = 0; i < from.edges; i++) {
        total += edges[i].range.end - edges[i].range.begin;
        if (edges[i].step != PDX_NONE && edges[i].range.begin < edges[i].range.end)
            ranges->items[ranges->count++] = edges[i];
    }
    return pdx_store_require(total <= visits.range.end - visits.range.begin, "haplotype.records",
                             error);
}

const uint8_t *mem_haplotypes_locate_sample(const mem_haplotypes *all, mem_visits visits) {
    mem_record from = record_of(all, visits.step);
    size_t width = mem_id_bytes(all->names.count);
    if (!from.is_sampled || visits.range.end > from.visits ||
        width * from.visits > (size_t)(from.end - from.at))
        return NULL;
    return from.end - width * (from.visits - visits.range.begin);
}

uint32_t mem_haplotypes_ending(const mem_haplotypes *all, uint32_t step, size_t rank) {
    const mem_record from = record_of(all, step);
    const size_t width = mem_id_bytes(all->names.count);
    uint32_t id = 0;
    if (!from.end || width * (rank + 1) > (size_t)(from.end - from.at))
        return PDX_NONE;
    memcpy(&id, from.end - width * (rank + 1), width);
    return id;
}

bool mem_haplotypes_advance(const mem_haplotypes *all, pdx_visit *visit, mem_record_cursor *scratch,
                            pdx_error *error) {
    if (!mem_cursor_open(scratch, record_of(all, visit->step), all->steps, error))
        return false;
    mem_cursor_seek(scratch, visit->rank);
    const mem_run run = mem_cursor_take(scratch, 1);
    *visit = run.next;
    return pdx_store_require(run.length == 1, "haplotype.records", error);
}

void mem_haplotypes_free(mem_haplotypes *all) {
    pdx_free(all->firsts);
    pdx_free(all->records);
    pdx_free(all->bases);
    pdx_free(all->offsets);
    *all = (mem_haplotypes){0};
}
