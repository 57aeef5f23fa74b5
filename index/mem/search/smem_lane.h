/*
 * The SMEM search of one DNA query, as a machine that takes one short step at a time. Each step
 * prefetches for the next, so the searches of several queries take turns.
 *
 * smem_intervals.h asks for the matches that hold some range. A probe answers by looking up one
 * window of the range and extending its hits. Its work does not follow the copies of a repeat:
 *
 * - A probe gives up when its window has many hits, and tries another window of the range. Only
 *   when all have many is it allowed more. So a read in a repeat is found by its rarest window.
 * - Where the hits are too many to hold, they are first only counted, which is far cheaper than
 *   extending them for a probe that then gives up.
 * - One that gives up still extends its best few hits. If such a witness holds the range, the next
 *   question is about a longer range, which has rarer windows.
 * - Before short pieces in a repeat are asked for, an anchor is sought after them: a probe of a
 * long range. That finds the read's own place first, whose match then holds most pieces.
 *
 * If the context limits the effort, a lane that has spent it gives up on a range after one sweep.
 * It then reports the range as a crowded start, and SMEMs may be missing or too short.
 */
#ifndef PDX_MEM_SMEM_LANE_H
#define PDX_MEM_SMEM_LANE_H

#include "index/mem/search/longest_extension.h"
#include "index/mem/search/smem_intervals.h"

typedef enum mem_probe_kind {
    MEM_PROBE_SLIDING, /* for all pieces of min_length that hold its window */
    MEM_PROBE_RANGE,
    MEM_PROBE_ANCHOR,
} mem_probe_kind;

typedef enum mem_lane_stage {
    MEM_LANE_ASK,
    MEM_LANE_LOCATE,
    MEM_LANE_DESCEND,
    MEM_LANE_COLLECT,
    MEM_LANE_FIND_NODES,
    MEM_LANE_EXTEND,
    MEM_LANE_FINISHED,
} mem_lane_stage;

/* What becomes of the hits of a probe that has too many to hold. */
typedef enum mem_overflow { MEM_UNCOUNTED, MEM_COUNTING, MEM_COUNTED } mem_overflow;

typedef enum mem_extension { MEM_NEXT_HIT, MEM_RIGHTWARDS, MEM_LEFTWARDS } mem_extension;

enum { MEM_REMEMBERED_HITS = 32 };

typedef struct mem_lane {
    /* These own memory, and start as zeros. */
    mem_intervals intervals;
    mem_hits hits;
    mem_longest_extension longest;

    mem_lane_stage stage;
    mem_question question;
    uint32_t attempts;     /* probes that have given up on the question */
    uint32_t anchored_end; /* no anchor is sought before it */
    mem_range anchor;      /* the range in which one is being sought */
    uint32_t anchor_attempts;
    mem_probe_kind kind;
    int64_t allowance;
    int64_t spent; /* of all allowances, on this query */
    mem_overflow overflow;
    bool has_given_up;
    bool can_resume; /* it has given up, and no hit that it found was left out */
    bool has_more;   /* its hits are many, and are extended a part at a time */
    /* The hit that is being extended. */
    size_t next_hit;
    mem_extension extension;
    mem_place place;
    uint32_t match_end;
    uint64_t extended[MEM_REMEMBERED_HITS]; /* some hits of this probe, by a hash */
    mem_window window;
} mem_lane;

/* The query is searched as if it began at x. */
void mem_lane_begin(mem_lane *lane, const mem_query *query, size_t number, size_t x);

/* False on an error. SMEMs gather in intervals.smems. */
bool mem_lane_step(mem_lane *lane, mem_context *context);

#endif
