#include "index/mem/build/chains_build.h"

#include "index/base/bit_vector.h"
#include "index/base/suffix_sort.h"
#include "index/mem/tables/chains.h"

/* A chain with fewer nodes and fewer letters than these costs a match little, node by node. */
enum { LONG_NODES = 32, LONG_LETTERS = 2048, FEWEST_NODES = 3, LEAST_LEFT = 256 };

/* Until the pieces are numbered, a member's `piece` says what starts with it. */
enum { STARTS_NOTHING, STARTS_PIECE, STARTS_CHAIN };

typedef struct builder {
    const mem_graph *graph;
    const mem_haplotypes *haplotypes;
    size_t long_nodes;
    PDX_VECTOR(mem_chain_member) members;
    PDX_VECTOR(mem_chain_piece) pieces;
    mem_chains chains;
    pdx_error *error;
} builder;

static bool has_only_bases(const mem_graph *graph, uint32_t step) {
    size_t length = mem_label_length(graph, step >> 1);
    return mem_count_bases(graph, mem_first_place(graph, step), length) == length;
}

/* The next step of a chain, or PDX_NONE. */
static uint32_t next_in_chain(const mem_graph *graph, uint32_t step) {
    const mem_edges edges = mem_edges_of(graph, step);
    if (edges.count != 1)
        return PDX_NONE;
    uint32_t head = mem_edge_head(&edges, 0);
    return mem_degree(graph, head ^ 1) == 1 && head >> 1 != step >> 1 &&
                   has_only_bases(graph, step) && has_only_bases(graph, head)
               ? head
               : PDX_NONE;
}

/* The chain of a node reads it forwards. A cycle starts after it. */
static uint32_t first_in_chain(const mem_graph *graph, uint32_t node) {
    uint32_t back = 2 * node + 1;
    for (uint32_t next; (next = next_in_chain(graph, back)) != PDX_NONE && next >> 1 != node;)
        back = next;
    return back ^ 1;
}

/* Marks its nodes as seen, and keeps it if it is long. */
static bool take_chain(builder *build, uint32_t step, uint64_t *seen) {
    const mem_graph *graph = build->graph;
    const size_t first = build->members.count;
    uint64_t *text_size = &build->chains.settings.text_size;
    size_t end = *text_size - MEM_PAD;
    for (uint32_t starts = STARTS_CHAIN;;) {
        pdx_bits_set(seen, step >> 1);
        const mem_chain_member member = {step, (uint32_t)end, starts};
        if (!pdx_push(&build->members, member, build->error))
            return false;
        end += mem_label_length(graph, step >> 1);
        uint32_t next = next_in_chain(graph, step);
        if (next == PDX_NONE || pdx_bits_has(seen, next >> 1))
            break;
        const mem_edges edges = mem_edges_of(graph, step);
        end -= mem_edge_overlap(graph, &edges, 0);
        starts = (next ^ step) & 1 ? STARTS_PIECE : STARTS_NOTHING;
        step = next;
    }
    size_t nodes = build->members.count - first;
    if (nodes >= build->long_nodes ||
        (nodes >= FEWEST_NODES && end + MEM_PAD - *text_size >= LONG_LETTERS))
        *text_size = end + MEM_PAD;
    else
        build->members.count = first;
    return true;
}

static bool find_members(builder *build) {
    const mem_graph *graph = build->graph;
    uint64_t *seen = pdx_allocate_zeroed(graph->node_count / 64 + 1, sizeof *seen, build->error);
    bool ok = seen != NULL;
    for (uint32_t node = 0; ok && node < graph->node_count; node++)
        ok = pdx_bits_has(seen, node) || take_chain(build, first_in_chain(graph, node), seen);
    pdx_free(seen);
    build->chains.members = build->members.items;
    build->chains.member_count = build->members.count;
    return ok;
}

static bool index_members(builder *build) {
    mem_chains *chains = &build->chains;
    const size_t word_count = mem_chain_words(build->graph);
    mem_chain_word *words = pdx_allocate_zeroed(word_count, sizeof *words, build->error);
    uint32_t *by_node = pdx_allocate(chains->member_count, sizeof *by_node, build->error);
    chains->words = words;
    chains->by_node = by_node;
    if (!words || !by_node)
        return false;
    for (size_t i = 0; i < chains->member_count; i++) {
        uint32_t node = chains->members[i].step >> 1;
        words[node / MEM_CHAIN_WORD].bits |= 1U << node % MEM_CHAIN_WORD;
    }
    for (size_t i = 1; i < word_count; i++)
        words[i].before = words[i - 1].before + (uint32_t)__builtin_popcount(words[i - 1].bits);
    for (uint32_t i = 0; i < chains->member_count; i++)
        by_node[mem_chained_before(chains, chains->members[i].step >> 1)] = i;
    return true;
}

static bool keeps_visits(const mem_haplotypes *haplotypes, uint32_t from, uint32_t to) {
    const mem_range visits = mem_haplotypes_visits(haplotypes, from);
    const mem_range next = mem_haplotypes_follow(haplotypes, (mem_visits){from, visits}, to);
    return next.end - next.begin == visits.end &&
           mem_haplotypes_visits(haplotypes, to).end == visits.end;
}

static void cut_at_haplotypes(builder *build) {
    mem_chain_member *members = build->members.items;
    for (size_t i = 1; i < build->members.count; i++)
        if (members[i].piece == STARTS_NOTHING &&
            !keeps_visits(build->haplotypes, members[i - 1].step, members[i].step))
            members[i].piece = STARTS_PIECE;
}

static bool number_pieces(builder *build) {
    mem_chain_member *members = build->members.items;
    const size_t count = build->members.count;
    mem_range chain = {0, 0};
    for (uint32_t i = 0; i < count; i++) {
        if (i == chain.end) {
            chain = (mem_range){i, i + 1};
            while (chain.end < count && members[chain.end].piece != STARTS_CHAIN)
                chain.end++;
        }
        const mem_chain_piece piece = {{i, i}, chain};
        if (members[i].piece != STARTS_NOTHING && !pdx_push(&build->pieces, piece, build->error))
            return false;
        members[i].piece = (uint32_t)build->pieces.count - 1;
        build->pieces.items[members[i].piece].own.end++;
    }
    build->chains.pieces = build->pieces.items;
    build->chains.piece_count = build->pieces.count;
    return true;
}

/* The two ends of an overlap have equal letters, so it does not matter that both are written. */
static bool copy_labels(builder *build) {
    const mem_graph *graph = build->graph;
    mem_chains *chains = &build->chains;
    uint8_t *text = pdx_allocate_zeroed(mem_chain_text_bytes(chains, graph), 1, build->error);
    chains->text = text;
    for (size_t i = 0; text && i < chains->member_count; i++) {
        const mem_place first = mem_first_place(graph, chains->members[i].step);
        const size_t length = mem_room(graph, first);
        for (size_t done = 0, at = chains->members[i].start; done < length; done++, at++) {
            unsigned code = mem_code_at(graph, mem_move(first, done));
            if (mem_is_dna(graph))
                text[at / 4] |= (uint8_t)(code << (2 * (at % 4)));
            else
                text[at] = (uint8_t)code;
        }
    }
    return text != NULL;
}

static bool build_lce(mem_chains *chains, pdx_error *error) {
    const size_t size = chains->settings.text_size;
    uint32_t *sorted = pdx_suffix_sort(chains->text, size, error);
    bool ok = sorted && pdx_lce_build(&chains->lce, chains->text, size, sorted, error);
    pdx_free(sorted);
    return ok;
}

static uint64_t bytes_needed(const builder *build) {
    enum { MEMBER_BYTES = 32, SORTED_LETTER_BYTES = 6 };
    return MEMBER_BYTES * build->members.count +
           mem_chain_text_bytes(&build->chains, build->graph) *
               (mem_is_dna(build->graph) ? 1 : SORTED_LETTER_BYTES);
}

static bool write_members(builder *build, const mem_budget *budget, pdx_writer *writer,
                          const pdx_progress *progress) {
    if (!mem_budget_has_room(budget, bytes_needed(build))) {
        pdx_note(progress, "--max-memory leaves no room for the table of chains; long matches "
                           "along nodes without forks will be slower, and no answer changes");
        return true;
    }
    if (!index_members(build))
        return false;
    cut_at_haplotypes(build);
    return number_pieces(build) && copy_labels(build) &&
           (mem_is_dna(build->graph) || build_lce(&build->chains, build->error)) &&
           mem_chains_save(&build->chains, build->graph, writer, build->error);
}

bool mem_chains_write(const mem_budget *budget, const mem_haplotypes *haplotypes,
                      const pdx_mem_build_options *options, bool *has_chains, pdx_writer *writer,
                      const pdx_progress *progress, pdx_error *error) {
    builder build = {
        .graph = budget->graph,
        .haplotypes = haplotypes,
        .long_nodes = options->every_chain ? 2 : LONG_NODES,
        .chains.settings = {2 * (size_t)MEM_PAD, options->every_chain ? 1 : LEAST_LEFT},
        .error = error};
    bool ok = budget->graph->links == 0 || find_members(&build);
    ok = ok && (build.members.count == 0 || write_members(&build, budget, writer, progress));
    *has_chains = build.chains.text != NULL;
    pdx_free(build.members.items);
    pdx_free(build.pieces.items);
    pdx_free(build.chains.words);
    pdx_free(build.chains.by_node);
    pdx_free(build.chains.text);
    pdx_lce_free(&build.chains.lce);
    return ok;
}
