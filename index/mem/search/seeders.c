#include "index/mem/search/seeders.h"

#include "index/mem/suffix_tree/tree_seeder.h"

/* About what the tree itself takes, so that neither choice wastes more than half of the time. */
enum { WORK_A_LETTER = 8, WORK_A_GROUP = 1024 };

const mem_seeder *mem_first_seeder(const pdx_mem *index, const pdx_mem_options *options) {
    if (!mem_is_dna(&index->graph))
        return &mem_suffix_seeder;
    return options->mode == PDX_MEM_SMEM ? &mem_smem_seeder : &mem_window_seeder;
}

static int64_t allowance_for(const mem_context *context, const mem_group *group, size_t x) {
    if (context->options.seed_work > 0)
        return (int64_t)context->options.seed_work - 1;
    size_t letters = 0;
    for (size_t i = 0; i < group->count; i++)
        letters += group->queries[i].length;
    return WORK_A_GROUP + WORK_A_LETTER * (int64_t)(letters - x);
}

void mem_seeders_begin(mem_seeders *seeders, mem_context *context, const mem_group *group,
                       size_t x) {
    seeders->is_tree = seeders->has_walked = false;
    seeders->walked = (mem_start){.x = (uint32_t)x};
    seeders->deadline =
        context->index->trees[0].leaves.count == 0
            ? INT64_MAX
            : context->work_granted - context->work_left + allowance_for(context, group, x);
    seeders->first->begin(seeders->first_state, context, group, x);
}

pdx_event mem_seeders_advance(mem_seeders *seeders, mem_context *context, mem_starts *starts) {
    return seeders->is_tree ? mem_tree_seeder.advance(seeders->tree_state, context, starts)
                            : seeders->first->advance(seeders->first_state, context, starts);
}

bool mem_seeders_hand_over(mem_seeders *seeders, mem_context *context, const mem_group *group) {
    if (!seeders->tree_state)
        seeders->tree_state = pdx_allocate_zeroed(1, mem_tree_seeder.size, context->error);
    if (!seeders->tree_state)
        return false;
    seeders->is_tree = true;
    seeders->deadline = INT64_MAX;
    mem_tree_seeder.begin(seeders->tree_state, context, group, 0);
    mem_tree_seeder_turn_to(seeders->tree_state, context, seeders->walked.query, seeders->walked.x);
    return true;
}

size_t mem_seeders_bytes(const mem_seeders *seeders) {
    return seeders->first->size + seeders->first->bytes_held(seeders->first_state) +
           (seeders->tree_state
                ? mem_tree_seeder.size + mem_tree_seeder.bytes_held(seeders->tree_state)
                : 0);
}

void mem_seeders_release(mem_seeders *seeders) {
    seeders->first->release(seeders->first_state);
    if (seeders->tree_state)
        mem_tree_seeder.release(seeders->tree_state);
    pdx_free(seeders->tree_state);
}
