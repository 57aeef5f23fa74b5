/*
 * Aligns a batch of reads, as a machine that can pause in any stage. A read is seeded in rounds
 * (windows.h), and each round's seeds are chained and extended (candidates.h). Then long gaps are
 * joined, the rows are chosen, and each row is moved onto a haplotype where that costs nothing.
 *
 * The first rounds of several reads are searched together, so that none waits for memory.
 */
#include "index/mem/align/candidates.h"
#include "index/mem/align/haplotype_ties.h"
#include "index/mem/align/long_gaps.h"
#include "index/mem/align/quality.h"
#include "index/mem/align/row.h"
#include "index/mem/align/selection.h"
#include "index/mem/align/windows.h"

typedef enum stage {
    NEXT_READ,
    SEEDING_GROUP,
    EXTENDING,
    SEEDING,
    JOINING,
    SELECTING,
    NEXT_ROW,
    BREAKING_TIES,
    FINISHED,
} stage;

struct pdx_mem_aligner {
    const pdx_mem *index;
    mem_align_settings settings;
    const pdx_span *batch;
    size_t batch_size;
    stage stage;
    /* The reads whose first windows are searched together, and the seeds that those have. */
    size_t group_first, group_end;
    uint32_t window_ends[MEM_GROUP], seed_ends[MEM_GROUP];
    mem_align_seeds group_seeds;
    /* The present read. */
    size_t next_read;
    mem_read read;
    bool is_reseeding;
    size_t next; /* block, candidate or row, as the stage has it */
    mem_candidate_search candidates;
    mem_joining joining;
    mem_selection selection;
    mem_haplotype_ties ties;
    pdx_buffer text;
    mem_seed_search seeding;
};

pdx_mem_aligner *pdx_mem_aligner_open(const pdx_mem *index, const pdx_mem_align_options *options,
                                      const pdx_span *reads, size_t count, pdx_error *error) {
    enum { MOST_LETTERS = 1 << 29 };
    for (size_t i = 0; i < count; i++) {
        if (reads[i].size > MOST_LETTERS) {
            pdx_error_set(error, PDX_TOO_LARGE, "a read to align has more than %d letters",
                          MOST_LETTERS);
            return NULL;
        }
    }
    pdx_mem_aligner *aligner = pdx_allocate_zeroed(1, sizeof *aligner, error);
    if (!aligner)
        return NULL;
    aligner->index = index;
    aligner->batch = reads;
    aligner->batch_size = count;
    aligner->read.settings = &aligner->settings;
    aligner->read.xdrop = (mem_xdrop){index, &aligner->settings.scores,
                                      .fill = mem_tile_filler_for(options->without_vectors)};
    if (mem_align_settings_for(&aligner->settings, index, options, error) &&
        mem_seed_search_open(&aligner->seeding, index, &aligner->settings, options->without_vectors,
                             error))
        return aligner;
    pdx_mem_aligner_close(aligner);
    return NULL;
}

void pdx_mem_aligner_close(pdx_mem_aligner *aligner) {
    if (!aligner)
        return;
    mem_seed_search_free(&aligner->seeding);
    mem_read_free(&aligner->read);
    mem_seed_chains_free(&aligner->candidates.chains);
    mem_selection_free(&aligner->selection);
    pdx_free(aligner->ties.mended.items);
    pdx_buffer_free(&aligner->text);
    pdx_free(aligner->group_seeds.items);
    pdx_free(aligner);
}

size_t pdx_mem_aligner_bytes(const pdx_mem_aligner *aligner) {
    return sizeof *aligner + mem_seed_search_bytes(&aligner->seeding) +
           mem_read_bytes(&aligner->read) + mem_seed_chains_bytes(&aligner->candidates.chains) +
           mem_selection_bytes(&aligner->selection) + pdx_vector_bytes(&aligner->ties.mended) +
           aligner->text.capacity + pdx_vector_bytes(&aligner->group_seeds);
}

static int64_t *work_of(pdx_mem_aligner *aligner) {
    return &aligner->seeding.context.work_left;
}

static pdx_event go_to(pdx_mem_aligner *aligner, stage next, bool ok) {
    aligner->stage = next;
    return ok ? PDX_DONE : PDX_FAILED;
}

static pdx_event begin_group(pdx_mem_aligner *aligner) {
    mem_seed_search *seeding = &aligner->seeding;
    mem_seed_search_clear(seeding);
    aligner->group_first = aligner->group_end;
    for (size_t i = 0; i < MEM_GROUP && aligner->group_end < aligner->batch_size &&
                       seeding->count + MEM_FIRST_WINDOWS <= MEM_GROUP;
         i++) {
        mem_add_first_windows(seeding, aligner->batch[aligner->group_end++]);
        aligner->window_ends[i] = (uint32_t)seeding->count;
    }
    return go_to(aligner, SEEDING_GROUP, true);
}

static pdx_event seed_group(pdx_mem_aligner *aligner, pdx_error *error) {
    const pdx_event event = mem_seed_search_run(&aligner->seeding, error);
    if (event != PDX_DONE)
        return event;
    aligner->group_seeds.count = 0;
    for (size_t i = 0, next = 0; i < aligner->group_end - aligner->group_first; i++) {
        if (!mem_seed_search_take(&aligner->seeding, aligner->window_ends[i], &next,
                                  &aligner->group_seeds, error))
            return PDX_FAILED;
        aligner->seed_ends[i] = (uint32_t)aligner->group_seeds.count;
    }
    return go_to(aligner, NEXT_READ, true);
}

static pdx_event begin_read(pdx_mem_aligner *aligner, pdx_error *error) {
    enum { LETTERS_A_UNIT = 32 };
    if (aligner->next_read == aligner->batch_size)
        return go_to(aligner, FINISHED, true);
    if (aligner->next_read == aligner->group_end)
        return begin_group(aligner);
    mem_read *read = &aligner->read;
    const size_t number = aligner->next_read - aligner->group_first;
    bool ok = mem_read_begin(read, aligner->batch[aligner->next_read++], error);
    for (size_t i = number > 0 ? aligner->seed_ends[number - 1] : 0;
         ok && i < aligner->seed_ends[number]; i++)
        ok = pdx_push(&read->seeds, aligner->group_seeds.items[i], error);
    *work_of(aligner) -= 8 + (int64_t)read->letters.size / LETTERS_A_UNIT;
    mem_mark_first_windows(read);
    aligner->is_reseeding = false;
    aligner->next = 0;
    return go_to(aligner, EXTENDING,
                 ok && mem_candidate_search_begin(&aligner->candidates, read, 0, true, error));
}

static pdx_event plan_round(pdx_mem_aligner *aligner, pdx_error *error) {
    mem_seed_search *seeding = &aligner->seeding;
    mem_read *read = &aligner->read;
    mem_seed_search_clear(seeding);
    if (!aligner->is_reseeding)
        mem_add_uncovered_windows(seeding, read, &aligner->next);
    if (!aligner->is_reseeding && seeding->count == 0) {
        aligner->is_reseeding = true;
        aligner->next = 0;
        if (!mem_read_weigh_evidence(read, error))
            return PDX_FAILED;
    }
    if (aligner->is_reseeding)
        mem_add_reseeding_windows(seeding, read, &aligner->next);
    if (seeding->count > 0)
        return go_to(aligner, SEEDING, true);
    return go_to(aligner, JOINING, mem_selection_begin(&aligner->selection, read, error));
}

static pdx_event extend_seeds(pdx_mem_aligner *aligner, pdx_error *error) {
    const pdx_event event =
        mem_candidate_search_run(&aligner->candidates, &aligner->read, work_of(aligner), error);
    return event == PDX_DONE ? plan_round(aligner, error) : event;
}

static pdx_event seed_read(pdx_mem_aligner *aligner, pdx_error *error) {
    mem_read *read = &aligner->read;
    const size_t first = read->seeds.count;
    const pdx_event event = mem_seed_search_run(&aligner->seeding, error);
    if (event != PDX_DONE)
        return event;
    return go_to(
        aligner, EXTENDING,
        mem_seed_search_take(&aligner->seeding, MEM_GROUP, &(size_t){0}, &read->seeds, error) &&
            mem_candidate_search_begin(&aligner->candidates, read, first, !aligner->is_reseeding,
                                       error));
}

/* The best candidates are the first to take on others. */
static pdx_event join_candidates(pdx_mem_aligner *aligner, pdx_error *error) {
    mem_selection *selection = &aligner->selection;
    mem_read *read = &aligner->read;
    while (selection->next < selection->ranking.count) {
        if (--*work_of(aligner) <= 0)
            return PDX_PAUSED;
        mem_candidate *candidate =
            &read->candidates.items[selection->ranking.items[selection->next].candidate];
        const pdx_event event = mem_join_next_candidate(&aligner->joining, read, candidate,
                                                        selection->nearby, work_of(aligner), error);
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event;
        selection->next += event == PDX_DONE;
    }
    return go_to(aligner, SELECTING,
                 mem_read_weigh_evidence(read, error) &&
                     mem_selection_begin(selection, read, error));
}

static pdx_event select_rows(pdx_mem_aligner *aligner, pdx_error *error) {
    const pdx_event event =
        mem_selection_run(&aligner->selection, &aligner->read, work_of(aligner), error);
    aligner->next = 0;
    return event == PDX_DONE ? go_to(aligner, NEXT_ROW, true) : event;
}

static mem_candidate *present_row(const pdx_mem_aligner *aligner) {
    return &aligner->read.candidates.items[aligner->selection.rows.items[aligner->next]];
}

static pdx_event begin_row(pdx_mem_aligner *aligner) {
    if (aligner->next == aligner->selection.rows.count)
        return go_to(aligner, NEXT_READ, true);
    mem_haplotype_ties_begin(&aligner->ties, &present_row(aligner)->operations);
    return go_to(aligner, BREAKING_TIES, true);
}

static pdx_event end_row(pdx_mem_aligner *aligner, pdx_mem_alignment *row, pdx_error *error) {
    const mem_candidate *candidate = present_row(aligner);
    const pdx_event event =
        aligner->index->haplotypes.steps == 0
            ? PDX_DONE
            : mem_haplotype_ties_run(&aligner->ties, &aligner->read, work_of(aligner), error);
    if (event != PDX_DONE)
        return event;
    if (!mem_write_row(aligner->index, &candidate->operations, &aligner->settings.scores,
                       &aligner->text, row, error))
        return PDX_FAILED;
    row->query = aligner->next_read - 1;
    row->quality = mem_mapping_quality(&aligner->read, candidate);
    row->is_primary = candidate->is_primary;
    *work_of(aligner) -= 8 + (int64_t)candidate->operations.count;
    aligner->next++;
    aligner->stage = NEXT_ROW;
    return PDX_FOUND;
}

/* PDX_DONE once the stage has changed. */
static pdx_event take_stage(pdx_mem_aligner *aligner, pdx_mem_alignment *row, pdx_error *error) {
    switch (aligner->stage) {
    case NEXT_READ:
        return begin_read(aligner, error);
    case SEEDING_GROUP:
        return seed_group(aligner, error);
    case EXTENDING:
        return extend_seeds(aligner, error);
    case SEEDING:
        return seed_read(aligner, error);
    case JOINING:
        return join_candidates(aligner, error);
    case SELECTING:
        return select_rows(aligner, error);
    case NEXT_ROW:
        return begin_row(aligner);
    default:
        return end_row(aligner, row, error);
    }
}

pdx_event pdx_mem_aligner_next(pdx_mem_aligner *aligner, pdx_mem_alignment *row, pdx_error *error) {
    pdx_event event = PDX_DONE;
    while (event == PDX_DONE && aligner->stage != FINISHED)
        event = *work_of(aligner) > 0 ? take_stage(aligner, row, error) : PDX_PAUSED;
    if (event == PDX_PAUSED)
        mem_context_grant_work(&aligner->seeding.context);
    return event;
}
