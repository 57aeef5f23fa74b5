#include "index/mem/haplotypes/parcels.h"

#include "index/base/bit_vector.h"
#include "index/base/digraph.h"
#include "index/base/sort.h"

static size_t turn_count(const mem_parcels *parcels) {
    return parcels->part->steps.end - parcels->part->steps.begin;
}

bool mem_parcels_begin(mem_parcels *parcels, const mem_step_order *part, pdx_error *error) {
    mem_parcels_free(parcels);
    *parcels = (mem_parcels){.part = part, .spare = PDX_NONE};
    parcels->waiting = pdx_allocate(turn_count(parcels), sizeof *parcels->waiting, error);
    parcels->is_due =
        pdx_allocate_zeroed(pdx_bits_words(turn_count(parcels)), sizeof *parcels->is_due, error);
    if (parcels->waiting)
        memset(parcels->waiting, UINT8_MAX, turn_count(parcels) * sizeof *parcels->waiting);
    return parcels->waiting && parcels->is_due;
}

void mem_parcels_send(mem_parcels *parcels, uint32_t parcel, pdx_visit visit) {
    const size_t turn = parcels->part->turns[visit.step - parcels->part->steps.begin];
    parcels->all.items[parcel].first = visit.rank;
    parcels->all.items[parcel].next = parcels->waiting[turn];
    if (parcels->waiting[turn] == PDX_NONE)
        pdx_bits_put(parcels->is_due, turn_count(parcels), turn, true);
    parcels->waiting[turn] = parcel;
    parcels->earliest = pdx_min(parcels->earliest, turn);
}

uint32_t mem_parcels_open(mem_parcels *parcels, pdx_visit visit, pdx_error *error) {
    uint32_t parcel = parcels->spare;
    if (parcel != PDX_NONE)
        parcels->spare = parcels->all.items[parcel].next;
    else if (pdx_push(&parcels->all, (mem_parcel){0}, error))
        parcel = (uint32_t)parcels->all.count - 1;
    if (parcel != PDX_NONE)
        mem_parcels_send(parcels, parcel, visit);
    return parcel;
}

bool mem_parcels_take(mem_parcels *parcels, uint32_t *step, pdx_u64s *taken, pdx_error *error) {
    const size_t turn = parcels->earliest =
        pdx_bits_next(parcels->is_due, turn_count(parcels), parcels->earliest);
    taken->count = 0;
    *step = PDX_NONE;
    if (turn == turn_count(parcels))
        return true;
    for (uint32_t parcel = parcels->waiting[turn]; parcel != PDX_NONE;
         parcel = parcels->all.items[parcel].next)
        if (!pdx_push(taken, pdx_arc(parcels->all.items[parcel].first, parcel), error))
            return false;
    pdx_sort_unique(taken->items, taken->count);
    parcels->waiting[turn] = PDX_NONE;
    pdx_bits_put(parcels->is_due, turn_count(parcels), turn, false);
    *step = parcels->part->steps.begin + parcels->part->order[turn];
    return true;
}

void mem_parcels_release(mem_parcels *parcels, uint32_t parcel) {
    mem_parcel *released = &parcels->all.items[parcel];
    released->tokens.count = released->added = 0;
    released->next = parcels->spare;
    parcels->spare = parcel;
}

void mem_parcels_free(mem_parcels *parcels) {
    for (size_t i = 0; i < parcels->all.count; i++)
        pdx_free(parcels->all.items[i].tokens.items);
    pdx_free(parcels->all.items);
    pdx_free(parcels->waiting);
    pdx_free(parcels->is_due);
}
