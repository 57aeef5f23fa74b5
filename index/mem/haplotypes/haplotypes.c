/* Records are not checked at load. Reading one stays inside it, whatever it holds. */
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

/* A record, read as far as its edges. */
typedef struct record {
    const uint8_t *at, *end;
    uint32_t step, visits;
    size_t edges;
    bool is_sampled;
} record;

static uint64_t take_varint(record *from) {
    uint64_t value = 0;
    for (unsigned shift = 0; from->at < from->end && shift < 64; shift += 7) {
        value |= (uint64_t)(*from->at & 127) << shift;
        if (*from->at++ < 128)
            break;
    }
    return value;
}

static size_t record_start(const mem_haplotypes *all, size_t step) {
    return pdx_min(all->bases[step / MEM_RECORD_GROUP] + all->offsets[step], all->record_bytes);
}

static record record_of(const mem_haplotypes *all, uint32_t step) {
    record found = {.step = step};
    if (step >= all->steps)
        return found;
    size_t start = record_start(all, step);
    found.at = all->records + start;
    found.end = all->records + pdx_max(start, record_start(all, step + 1));
    found.visits = (uint32_t)take_varint(&found);
    uint64_t shape = take_varint(&found);
    found.edges = pdx_min(shape / 2, (size_t)(found.end - found.at));
    found.is_sampled = shape % 2;
    return found;
}

/* With an empty range at the first visit that it leads to. */
static mem_visits take_edge(record *from, size_t steps) {
    uint64_t code = take_varint(from);
    uint64_t head = code % 2 ? from->step - code / 2 : from->step + code / 2;
    uint32_t first = (uint32_t)take_varint(from);
    return (mem_visits){code > 0 && head < steps ? (uint32_t)head : PDX_NONE, {first, first}};
}

/* The fields of a checkpoint. */
enum { VISITS, BYTES, FIRST_EDGE };

static uint32_t field_of(const uint8_t *checkpoint, size_t field) {
    uint32_t value;
    memcpy(&value, checkpoint + field * sizeof value, sizeof value);
    return value;
}

/* The last checkpoint at or before the visit, or NULL. It moves on to the runs after that. */
static const uint8_t *take_checkpoint(record *from, uint32_t visit) {
    if (!mem_has_checkpoints(from->visits, from->edges))
        return NULL;
    const size_t size = (FIRST_EDGE + from->edges) * sizeof(uint32_t);
    size_t count = take_varint(from);
    count = pdx_min(count, (size_t)(from->end - from->at) / size);
    const uint8_t *all = from->at;
    size_t passed = 0;
    for (size_t high = count; passed < high;) {
        size_t middle = passed + (high - passed) / 2;
        if (field_of(all + middle * size, VISITS) <= visit)
            passed = middle + 1;
        else
            high = middle;
    }
    from->at += count * size;
    if (passed == 0)
        return NULL;
    const uint8_t *last = all + (passed - 1) * size;
    from->at += pdx_min(field_of(last, BYTES), (size_t)(from->end - from->at));
    return last;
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
static void rank_visits(record from, uint32_t visit, edge_ranges edges, bool is_end) {
    const size_t count = from.edges;
    if (count < 2) {
        add_visits(edges, 0, is_end, visit);
        return;
    }
    const uint8_t *checkpoint = take_checkpoint(&from, visit);
    for (size_t edge = edges.first; checkpoint && edge < edges.first + edges.count; edge++)
        add_visits(edges, edge, is_end, field_of(checkpoint, FIRST_EDGE + edge));
    for (uint64_t done = checkpoint ? field_of(checkpoint, VISITS) : 0;
         done < visit && from.at < from.end;) {
        uint64_t code = take_varint(&from);
        uint64_t length = pdx_min(code / count, visit - done - 1) + 1;
        add_visits(edges, code % count, is_end, length);
        done += length;
    }
}

/* Moves each edge's range to the visits that follow `range`. */
static void map_range(const record *from, mem_range range, edge_ranges edges) {
    rank_visits(*from, range.begin, edges, false);
    rank_visits(*from, range.end, edges, true);
}

mem_range mem_haplotypes_visits(const mem_haplotypes *all, uint32_t step) {
    return (mem_range){0, record_of(all, step).visits};
}

mem_range mem_haplotypes_follow(const mem_haplotypes *all, mem_visits visits, uint32_t next) {
    record from = record_of(all, visits.step);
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
    record from = record_of(all, visits.step);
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
    record from = record_of(all, visits.step);
    size_t width = mem_id_bytes(all->names.count);
    if (!from.is_sampled || visits.range.end > from.visits ||
        width * from.visits > (size_t)(from.end - from.at))
        return NULL;
    return from.end - width * (from.visits - visits.range.begin);
}
