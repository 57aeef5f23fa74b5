#include "index/mem/search/seeders.h"

#include "index/mem/suffix_tree/tree_seeder.h"

/* The seeds get about the time that the tree takes for a letter. */
enum { WORK_A_LETTER = 16, WORK_A_GROUP = 1024, TREE_FACTOR = 8 };

const mem_seeder *mem_first_seeder(const pdx_mem *index, const pdx_mem_options *options) {
    if (!mem_is_dna(&index->graph))
        return &mem_suffix_seeder;
    return options->mode == PDX_MEM_SMEM ? &mem_smem_seeder : &mem_window_seeder;
}

static int64_t allowance_for(size_t turn, const mem_context *context, const mem_group *group,
                             size_t x) {
    enum { MOST_DOUBLINGS = 24 };
    const uint32_t asked = context->options.seed_work;
    if (asked == 1)
        return turn == 0 ? 0 : INT64_MAX / 2;
    size_t letters = 0;
    for (size_t i = 0; i < group->count; i++)
        letters += group->queries[i].length;
    size_t work = asked > 0 ? asked - 1 : WORK_A_GROUP + WORK_A_LETTER * (letters - x);
    return (int64_t)((turn % 2 ? TREE_FACTOR * work : work) << pdx_min(turn / 2, MOST_DOUBLINGS));
}

bool mem_seeders_begin(mem_seeders *seeders, mem_context *context, const mem_group *group,
                       size_t x) {
    seeders->deadline = context->index->trees[0].leaves.count == 0
                            ? INT64_MAX
                            : context->work_granted - context->work_left +
                                  allowance_for(seeders->turn, context, group, x);
    context->uses_tree = seeders->turn % 2;
    if (!context->uses_tree) {
        seeders->first->begin(seeders->first_state, context, group, x);
        return true;
    }
    if (!seeders->tree_state)
        seeders->tree_state = pdx_allocate_zeroed(1, mem_tree_seeder.size, context->error);
    if (seeders->tree_state)
        mem_tree_seeder.begin(seeders->tree_state, context, group, x);
    return seeders->tree_state != NULL;
}

pdx_event mem_seeders_advance(mem_seeders *seeders, mem_context *context, mem_starts *starts) {
    return context->uses_tree ? mem_tree_seeder.advance(seeders->tree_state, context, starts)
                              : seeders->first->advance(seeders->first_state, context, starts);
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
