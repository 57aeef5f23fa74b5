/* The starts of SMEMs, for DNA. Each query of a group has a lane, and the lanes take turns. */
#include "index/mem/search/smem_lane.h"

/* A lane rests once it has so many starts, until they are taken. */
enum { ENOUGH_STARTS = 1024 };

/* Enough to hide the wait for memory. More would run in step, and prefetch in bursts. */
enum { RUNNING = 16, STARTED_A_ROUND = 4 };

typedef struct seeder {
    size_t used; /* lanes that have been zeroed */

    size_t count, head; /* the lanes before `head` have given all their starts */
    size_t started;
    mem_lane *running[RUNNING];
    size_t running_count, turn;
    mem_lane lanes[MEM_GROUP];
} seeder;

static void begin(void *state, mem_context *context, const mem_group *group, size_t x) {
    seeder *all = state;
    (void)context;
    for (; all->used < group->count; all->used++)
        memset(&all->lanes[all->used], 0, offsetof(mem_lane, stage));
    for (size_t i = 0; i < group->count; i++)
        mem_lane_begin(&all->lanes[i], &group->queries[i], i, i == 0 ? x : 0);
    all->count = group->count;
    all->head = all->started = all->running_count = all->turn = 0;
}

static void begin_round(seeder *all) {
    size_t end =
        pdx_min(all->count, all->started + pdx_min(STARTED_A_ROUND, RUNNING - all->running_count));
    while (all->started < end)
        all->running[all->running_count++] = &all->lanes[all->started++];
    all->turn = 0;
}

static pdx_event run_lanes(seeder *all, mem_context *context) {
    while (all->running_count > 0 || all->started < all->count) {
        if (context->work_left <= 0)
            return PDX_PAUSED;
        if (all->turn >= all->running_count)
            begin_round(all);
        mem_lane *lane = all->running[all->turn];
        if (!mem_lane_step(lane, context))
            return PDX_FAILED;
        if (lane->stage == MEM_LANE_FINISHED || lane->intervals.smems.count >= ENOUGH_STARTS)
            all->running[all->turn] = all->running[--all->running_count];
        else
            all->turn++;
    }
    return PDX_DONE;
}

static pdx_event advance(void *state, mem_context *context, mem_starts *starts) {
    seeder *all = state;
    pdx_event event = run_lanes(all, context);
    for (; event == PDX_DONE && all->head < all->count; all->head++) {
        mem_lane *lane = &all->lanes[all->head];
        mem_starts *smems = &lane->intervals.smems;
        if (!pdx_reserve(starts, starts->count + smems->count, context->error))
            return PDX_FAILED;
        for (size_t i = 0; i < smems->count; i++)
            starts->items[starts->count++] = smems->items[i];
        smems->count = 0;
        if (lane->stage != MEM_LANE_FINISHED) {
            all->running[all->running_count++] = lane;
            break;
        }
    }
    return event == PDX_DONE && starts->count > 0 ? PDX_FOUND : event;
}

static size_t bytes_held(const void *state) {
    const seeder *all = state;
    size_t bytes = 0;
    for (const mem_lane *lane = all->lanes; lane < all->lanes + all->used; lane++)
        bytes += mem_intervals_bytes(&lane->intervals) + lane->hits.capacity * sizeof(mem_hit) +
                 mem_longest_extension_bytes(&lane->longest);
    return bytes;
}

static void release(void *state) {
    seeder *all = state;
    for (mem_lane *lane = all->lanes; lane < all->lanes + all->used; lane++) {
        mem_intervals_free(&lane->intervals);
        pdx_free(lane->hits.items);
        mem_longest_extension_free(&lane->longest);
    }
}

const mem_seeder mem_smem_seeder = {
    sizeof(seeder), offsetof(seeder, count), begin, advance, bytes_held, release};
