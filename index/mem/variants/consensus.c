#include "index/mem/variants/consensus.h"

#include "index/base/digraph.h"
#include "index/base/sort.h"
#include "index/base/varint.h"

typedef struct site {
    mem_consensus *consensus;
    mem_contig *contig;
    const pdx_variant *variant;
    mem_range span; /* of its REF, or up to its END */
    bool has_anchored;
    mem_variant_tallies *tallies;
    pdx_error *error;
} site;

/* A haplotype that first comes now has been absent so far. */
static bool add_haplotypes(const site *at) {
    mem_consensus *consensus = at->consensus;
    const mem_open_haplotype fresh = {.began = consensus->records_end > 0 ? MEM_AT_ABSENCE
                                                                          : MEM_AT_CONTIG_END,
                                      .begin = consensus->records_end};
    while (consensus->haplotypes.count < at->variant->call_count)
        if (!pdx_push(&consensus->haplotypes, fresh, at->error) ||
            !pdx_push(&at->contig->lists, (pdx_buffer){0}, at->error))
            return false;
    return true;
}

/* Between two missing calls, or beside an absence, nothing says that the haplotype is there. */
static bool is_believed(const mem_open_haplotype *open, mem_break ended) {
    return open->piece_has_call ||
           (open->began != MEM_AT_ABSENCE && ended != MEM_AT_ABSENCE &&
            (open->began != MEM_AT_MISSING_CALL || ended != MEM_AT_MISSING_CALL));
}

static bool end_piece(mem_contig *contig, const mem_open_haplotype *open, uint32_t haplotype,
                      uint32_t end, mem_break ended, pdx_error *error) {
    const mem_piece piece = {haplotype,
                             {open->begin, end},
                             open->last_edit,
                             open->list_begin,
                             contig->lists.items[haplotype].size,
                             open->began == MEM_AT_CONTIG_END && ended == MEM_AT_CONTIG_END};
    if (!is_believed(open, ended) || (open->begin == end && piece.list_begin == piece.list_end))
        return true;
    if (contig->pieces.count == MEM_MOST_PIECES)
        return mem_fail_too_many_pieces(error);
    return pdx_push(&contig->pieces, piece, error);
}

static bool lies_in_last_edit(const site *at, const mem_open_haplotype *open) {
    return at->span.end <= open->taken_end &&
           (at->span.begin + 1 < open->taken_end || !at->has_anchored || open->last_inserts);
}

static bool break_haplotype(const site *at, uint32_t haplotype, mem_break cause) {
    mem_open_haplotype *open = &at->consensus->haplotypes.items[haplotype];
    const uint32_t end = (uint32_t)pdx_max(at->span.begin, pdx_max(open->taken_end, open->begin));
    if (!end_piece(at->contig, open, haplotype, end, cause, at->error))
        return false;
    open->piece_has_call = false;
    open->began = cause;
    open->begin = (uint32_t)pdx_max(end, at->span.end);
    open->last_edit = 0;
    open->list_begin = at->contig->lists.items[haplotype].size;
    return true;
}

static bool overlaps_last_edit(const site *at, const mem_open_haplotype *open,
                               const pdx_allele *alt) {
    return at->span.begin < open->taken_end &&
           (at->span.begin + 1 < open->taken_end || !alt->is_anchored || open->last_inserts);
}

static bool apply_edit(const site *at, uint32_t haplotype, size_t allele) {
    mem_open_haplotype *open = &at->consensus->haplotypes.items[haplotype];
    const pdx_allele *alt = &at->variant->alts[allele];
    const uint32_t number = at->consensus->edits.items[allele];
    mem_edit *edit = &at->contig->edits.items[number];
    const uint32_t end = alt->kind == PDX_ALLELE_LETTERS
                             ? at->span.begin + (uint32_t)at->variant->ref.size
                             : at->span.end;
    if (overlaps_last_edit(at, open, alt)) {
        at->tallies->overlapping_calls++;
        return true;
    }
    /* It starts where the haplotype is not known, so that stretch grows. */
    if (edit->replaced.begin < open->begin) {
        open->begin = (uint32_t)pdx_max(open->begin, end);
        return true;
    }
    pdx_buffer *list = &at->contig->lists.items[haplotype];
    if (!pdx_buffer_reserve(list, PDX_LONGEST_VARINT))
        return pdx_buffer_ok(list, at->error);
    list->size =
        (size_t)(pdx_put_varint(list->data + list->size, number - open->last_edit) - list->data);
    open->last_edit = number;
    open->taken_end = end;
    open->last_inserts = edit->size > edit->replaced.end - edit->replaced.begin;
    edit->carriers++;
    return true;
}

static bool take_unclear(const site *at, uint32_t haplotype, int32_t call) {
    mem_open_haplotype *open = &at->consensus->haplotypes.items[haplotype];
    if (lies_in_last_edit(at, open))
        return true;
    at->tallies->missing_calls += call == PDX_CALL_MISSING;
    at->tallies->unphased_calls += call == PDX_CALL_UNPHASED;
    if (call == PDX_CALL_MISSING || call == PDX_CALL_ABSENT)
        return break_haplotype(at, haplotype,
                               call == PDX_CALL_MISSING ? MEM_AT_MISSING_CALL : MEM_AT_ABSENCE);
    open->has_call = open->piece_has_call = true;
    return break_haplotype(at, haplotype, MEM_AT_UNCLEAR_CALL);
}

static bool take_call(const site *at, uint32_t haplotype, int32_t call) {
    mem_open_haplotype *open = &at->consensus->haplotypes.items[haplotype];
    const uint32_t edit = call > 0 ? at->consensus->edits.items[call - 1] : MEM_NO_CHANGE;
    if (call < 0 || edit == MEM_UNKNOWN_ALLELE)
        return take_unclear(at, haplotype, call);
    open->has_call = open->piece_has_call = true;
    return edit == MEM_NO_CHANGE || apply_edit(at, haplotype, (size_t)call - 1);
}

bool mem_consensus_add(mem_consensus *consensus, mem_contig *contig, const pdx_variant *variant,
                       mem_variant_tallies *tallies, pdx_error *error) {
    site at = {
        consensus,
        contig,
        variant,
        {(uint32_t)variant->position, (uint32_t)pdx_min((size_t)variant->end, contig->text.size)},
        false,
        tallies,
        error};
    if (!mem_add_edits(contig, variant, &consensus->edits, tallies, error) || !add_haplotypes(&at))
        return false;
    for (size_t i = 0; i < variant->alt_count; i++)
        at.has_anchored |= variant->alts[i].is_anchored;
    for (uint32_t haplotype = 0; haplotype < variant->call_count; haplotype++)
        if (!take_call(&at, haplotype, variant->calls[haplotype]))
            return false;
    consensus->records_end = (uint32_t)pdx_max(consensus->records_end, at.span.end);
    return true;
}

/* The calls are by haplotype and then by sample, and the pieces by sample first. */
static bool sort_pieces(const mem_consensus *consensus, mem_contig *contig, size_t samples,
                        pdx_error *error) {
    const size_t haplotypes = consensus->haplotypes.count;
    const size_t count = contig->pieces.count;
    uint64_t *keys = pdx_allocate(count, sizeof *keys, error);
    mem_piece *sorted = pdx_allocate(count + 1, sizeof *sorted, error);
    size_t kept = 0;
    for (size_t i = 0; keys && i < count; i++) {
        const size_t haplotype = contig->pieces.items[i].haplotype;
        keys[kept] = pdx_arc(haplotype % samples * (haplotypes / samples) + haplotype / samples, i);
        kept += consensus->haplotypes.items[haplotype].has_call;
    }
    if (keys && sorted) {
        pdx_sort_unique(keys, kept);
        sorted[0] = (mem_piece){PDX_NONE, {0, (uint32_t)contig->text.size}, .is_whole = true};
        for (size_t i = 0; i < kept; i++)
            sorted[i + 1] = contig->pieces.items[pdx_arc_head(keys[i])];
    }
    pdx_free(contig->pieces.items);
    contig->pieces.items = sorted;
    contig->pieces.count = contig->pieces.capacity = keys && sorted ? kept + 1 : 0;
    pdx_free(keys);
    return contig->pieces.count > 0;
}

bool mem_consensus_finish(mem_consensus *consensus, mem_contig *contig, size_t samples,
                          pdx_error *error) {
    for (uint32_t haplotype = 0; haplotype < consensus->haplotypes.count; haplotype++)
        if (!end_piece(contig, &consensus->haplotypes.items[haplotype], haplotype,
                       (uint32_t)contig->text.size, MEM_AT_CONTIG_END, error))
            return false;
    return sort_pieces(consensus, contig, samples, error);
}

void mem_consensus_free(mem_consensus *consensus) {
    pdx_free(consensus->haplotypes.items);
    pdx_free(consensus->edits.items);
    *consensus = (mem_consensus){0};
}
