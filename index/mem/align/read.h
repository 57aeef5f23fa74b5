/*
 * One read while it is aligned: its seeds, its candidates, and what the stages share. The read is
 * cut into blocks. A block is a window for seeding, and lists the candidates that touch it.
 */
#ifndef PDX_MEM_ALIGN_READ_H
#define PDX_MEM_ALIGN_READ_H

#include "index/mem/align/seeds.h"
#include "index/mem/align/xdrop.h"

enum { MEM_READ_BLOCK = 256 };

/* A local alignment that may become a row. */
typedef struct mem_candidate {
    mem_operations operations; /* none once it is joined to another */
    size_t counted_bytes;
    mem_range range; /* of the read */
    int64_t score, merit;
    uint32_t weight; /* of the chain that it came from */
    uint32_t
        chain; /* the last that was seen to have a seed on it, by a number unique in the read */
    uint32_t seeds; /* complete ones, of its chains */
    /* How many seeds lie on it that are complete and do not overlap, where the last of them ends,
     * and the longest. Any place that was not found differs from the read in each of them. */
    uint32_t evidence, evidence_end;
    mem_range longest_seed;
    bool has_incomplete_seed;
    /* What selection makes of it. */
    bool is_primary;
    uint32_t rivals;       /* other places that were found for its part of the read */
    uint32_t last_rival;   /* among the rows, or PDX_NONE; each leads on to the one before */
    uint32_t close_rivals; /* those as good as the best of them */
    int64_t lead;          /* in merit, over the best of them */
} mem_candidate;

typedef struct mem_block_link {
    uint32_t candidate, next;
} mem_block_link;

typedef struct mem_read_block {
    uint32_t first_link; /* or PDX_NONE */
    bool is_seeded;
} mem_read_block;

/* Set `settings` and what the X-drop search needs, and leave the rest zeros. */
typedef struct mem_read {
    const mem_align_settings *settings;
    mem_xdrop xdrop;
    mem_operations traced; /* scratch */
    pdx_span letters;
    int64_t min_score;
    uint64_t most_work; /* of the X-drop search, after which no seed is extended */
    PDX_VECTOR(uint8_t) codes, stretch_codes;
    mem_align_seeds seeds;
    PDX_VECTOR(mem_candidate) candidates;
    size_t made_candidates; /* which keep their memory from read to read */
    size_t operation_bytes; /* of all those, when they were last filed */
    size_t block_length;
    PDX_VECTOR(mem_read_block) blocks;
    PDX_VECTOR(mem_block_link) links;
    pdx_u64s order; /* scratch */
} mem_read;

/* Blocks have about MEM_READ_BLOCK letters, and all but the last are equally long. */
size_t mem_block_length_for(size_t read_length);

static inline mem_range mem_block_range(size_t read_length, size_t block_length, size_t block) {
    return (mem_range){(uint32_t)(block * block_length),
                       (uint32_t)pdx_min((block + 1) * block_length, read_length)};
}

bool mem_read_begin(mem_read *read, pdx_span letters, pdx_error *error);
size_t mem_read_bytes(const mem_read *read);
void mem_read_free(mem_read *read);

/* Strand 1 is the reverse complement. */
static inline const uint8_t *mem_read_codes(const mem_read *read, bool strand) {
    return read->codes.items + MEM_CODE_PAD + (strand ? read->letters.size + MEM_CODE_PAD : 0);
}

/* Appends one without operations. NULL on failure. */
mem_candidate *mem_read_add_candidate(mem_read *read, pdx_error *error);

/* After its operations have changed: scores it, and lists it in the blocks that it has gained. */
bool mem_read_file_candidate(mem_read *read, mem_candidate *candidate, pdx_error *error);

/* Lists the candidates that touch a block. */
typedef struct mem_block_cursor {
    const mem_read *read;
    uint32_t link;
} mem_block_cursor;

/* For the block that holds position y. */
static inline mem_block_cursor mem_candidates_near(const mem_read *read, size_t y) {
    return (mem_block_cursor){read, read->blocks.items[y / read->block_length].first_link};
}

/* NULL after the last. */
static inline mem_candidate *mem_next_candidate(mem_block_cursor *cursor) {
    while (cursor->link != PDX_NONE) {
        const mem_block_link link = cursor->read->links.items[cursor->link];
        cursor->link = link.next;
        if (cursor->read->candidates.items[link.candidate].operations.count > 0)
            return &cursor->read->candidates.items[link.candidate];
    }
    return NULL;
}

static inline uint32_t mem_middle_of(mem_range range) {
    return range.begin + (range.end - range.begin) / 2;
}

static inline bool mem_covers_position(const mem_candidate *candidate, size_t y) {
    return candidate->range.begin <= y && y < candidate->range.end;
}

/* How many better candidates cover its middle. Of equals, the first counts as better. */
size_t mem_rank_of(const mem_read *read, const mem_candidate *candidate);

/* Whether the candidate aligns the seed's letters to the seed's place. */
bool mem_lies_on(const mem_read *read, const mem_align_seed *seed, const mem_candidate *candidate);

/* A seed was not looked at, so it and the others of its range are not complete. */
void mem_read_doubt_seed(mem_read *read, size_t number);

/* Works out the evidence of each candidate anew. */
bool mem_read_weigh_evidence(mem_read *read, pdx_error *error);

#endif
