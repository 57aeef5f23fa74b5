/*
 * Makes a local alignment of a seed: to the right, and then to the left as the alignment of the
 * other strand. It goes in legs, each one X-drop search, so memory does not grow with the read.
 * A leg starts some letters before the end so far, and replaces them only if it does better. So
 * not even the seed's own ends are taken on trust.
 */
#ifndef PDX_MEM_ALIGN_SEED_EXTENSION_H
#define PDX_MEM_ALIGN_SEED_EXTENSION_H

#include "index/mem/align/read.h"

/* What the candidates that already cover a seed ask of its alignment. Zeros if there are none. */
typedef struct mem_rivalry {
    size_t count;
    int64_t best;   /* of their merits */
    int64_t needed; /* an alignment that cannot pass this merit is given up */
} mem_rivalry;

typedef struct mem_seed_extension {
    mem_operations *operations;
    enum { MEM_FIRST_RIGHT, MEM_LEFT, MEM_RIGHT_AGAIN } side;
    bool is_wide;
    size_t seed_length;
    size_t settled; /* the position through which wide legs have gone */
    int64_t score;
    int64_t replaced; /* the score of what the leg would replace */
    mem_rivalry rivalry;
} mem_seed_extension;

/* `operations` is empty. */
bool mem_seed_extension_begin(mem_seed_extension *extension, mem_read *read,
                              const mem_align_seed *seed, mem_operations *operations,
                              mem_rivalry rivalry, pdx_error *error);

pdx_event mem_seed_extension_run(mem_seed_extension *extension, mem_read *read, int64_t *work_left,
                                 pdx_error *error);

#endif
