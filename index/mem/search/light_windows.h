/*
 * Looks up many windows of one shape at once, as far as their buckets are light. Nearly all windows
 * of the modes `all` and `maximal` are such, and this spends a fraction of what window.h does on
 * each. A window with a heavy bucket is only marked, and left to that.
 */
#ifndef PDX_MEM_LIGHT_WINDOWS_H
#define PDX_MEM_LIGHT_WINDOWS_H

#include "index/mem/search/context.h"

enum { MEM_LIGHT_LOOKUPS = 256 };

/* It serves the matches that start from `earliest` to x, where it begins itself. */
typedef struct mem_spaced_window {
    const mem_query *query;
    mem_range stretch;
    uint32_t earliest, x;
    bool is_heavy;
} mem_spaced_window;

/* A letter of the text at which position x of the window's query may lie. */
typedef struct mem_light_hit {
    uint32_t at, x, window;
} mem_light_hit;

typedef struct mem_light_windows {
    /* By k-mer of a window, and by whether it is flipped. */
    uint16_t masks[MEM_MAX_STRIDE][2][2];
    size_t count; /* at most MEM_LIGHT_LOOKUPS / stride */
    mem_spaced_window windows[MEM_LIGHT_LOOKUPS];
    bool has_heavy;
    size_t hit_count;
    mem_light_hit hits[MEM_LIGHT_LOOKUPS * MEM_MAX_LIGHT + 1]; /* in the order of the windows */
} mem_light_windows;

/* For windows that serve up to `spacing` positions. */
void mem_light_windows_init(mem_light_windows *batch, const mem_context *context, size_t spacing);

/* Finds the hits, but for most of those whose matches start before their windows' positions. */
void mem_light_windows_look_up(mem_light_windows *batch, const mem_context *context);

#endif
