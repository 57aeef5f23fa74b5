/*
 * The mem index: maximal exact matches between queries and a bidirected sequence graph.
 * Positions are 0-based and half-open. docs/mem.md defines the matches.
 */
#ifndef PDX_MEM_MEM_H
#define PDX_MEM_MEM_H

#include <stdio.h>

#include "index/base/search_events.h"
#include "index/formats/sequences/sequence_graph.h"
#include "index/store/kind.h"
#include "index/store/writer.h"

typedef struct pdx_mem pdx_mem;

extern const pdx_kind pdx_mem_kind;

/* What the segmentation of an alignment makes as small as it can: the longest or tallest block. */
typedef enum pdx_mem_objective { PDX_MEM_LENGTH, PDX_MEM_HEIGHT } pdx_mem_objective;

/* All zeros are the defaults. */
typedef struct pdx_mem_read_options {
    pdx_sequence_format format;
    bool msa; /* the file is an alignment, even a FASTA without gaps */
    pdx_mem_objective objective;
    uint64_t max_memory; /* as for the build */
    bool segment_names;  /* the nodes of a GBZ become the segments that it was made from */
    pdx_graph_rules rules;
} pdx_mem_read_options;

/* As pdx_sequence_graph_read, and an alignment adds its founder graph. It also reads GBZ. */
bool pdx_mem_read_all(pdx_sequence_graph *graph, const char *const *paths, size_t count,
                      const pdx_mem_read_options *options, const pdx_progress *progress,
                      pdx_error *error);

/* The same for one file. */
static inline bool pdx_mem_read(pdx_sequence_graph *graph, const char *path,
                                const pdx_mem_read_options *options, const pdx_progress *progress,
                                pdx_error *error) {
    return pdx_mem_read_all(graph, &path, 1, options, progress, error);
}

/*
 * Replaces a graph of FASTA records with that of their variants. The files are VCF or BCF, each
 * sorted, and no two have the same contig.
 */
bool pdx_mem_add_variants(pdx_sequence_graph *graph, const char *const *paths, size_t count,
                          const pdx_progress *progress, pdx_error *error);

enum { PDX_MEM_MAX_SHARDS = 65536 };

/* Shard `number`, from 1, of `count`. Together they hold each connected component once. */
typedef struct pdx_mem_shard {
    uint32_t number, count;
} pdx_mem_shard;

enum { PDX_MEM_MAX_TUNED_LENGTH = 1 << 20 };

/* These change size and speed, never a match. Zeros pick values to suit the graph. */
typedef struct pdx_mem_build_options {
    unsigned min_length;  /* of the matches that a DNA index is tuned for */
    unsigned seed_length; /* at most 16 */
    unsigned fanout;      /* the most seeds of one place, from 4 to 4,096 */
    unsigned heavy_from;  /* the fewest seeds of a bucket with sorted keys, at most 33 */
    unsigned
        most_sorted;   /* visits of listed paths in one cyclic part; more are inserted one by one */
    bool every_chain;  /* matches skip along short chains of nodes too, and not only long ones */
    bool without_tree; /* leave out the suffix tree of T3' that a founder graph would get */
    uint64_t max_memory; /* in bytes, or 0. A build that needs more fails with PDX_TOO_LARGE */
    /* The paths and samples to give positions on, between commas; or "all" or "none". NULL leaves
     * it to the input. */
    const char *references;
    /* Zeros for the whole graph. Otherwise the input becomes that shard. */
    pdx_mem_shard shard;
} pdx_mem_build_options;

/* Adds the index's sections to `writer`. It frees parts of `input` as it is done with them. */
bool pdx_mem_build(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                   pdx_writer *writer, const pdx_progress *progress, pdx_error *error);

/* Writes GFA 1 with P lines, or xGFA for a founder graph. The caller checks `out` for errors. */
bool pdx_mem_export_gfa(const pdx_mem *index, FILE *out, pdx_error *error);

/* The same as strict GFA 1: without blocks, and with what it forbids in a name written as %XX. */
bool pdx_mem_export_plain_gfa(const pdx_mem *index, FILE *out, pdx_error *error);

/* Nodes count from 0. A step is a node on one strand: twice its number, plus 1 if reversed. */
size_t pdx_mem_nodes(const pdx_mem *index);
size_t pdx_mem_node_length(const pdx_mem *index, size_t node);
pdx_alphabet pdx_mem_alphabet(const pdx_mem *index);

/* For a name that is stored as a number. */
typedef struct pdx_mem_name_room {
    char digits[24];
} pdx_mem_name_room;

/* The result may lie in `room`. */
pdx_span pdx_mem_node_name(const pdx_mem *index, size_t node, pdx_mem_name_room *room);

/* The node of that name, or PDX_NONE. */
uint32_t pdx_mem_node_named(const pdx_mem *index, pdx_span name);

/* A letter of the node as the step reads it. */
char pdx_mem_letter(const pdx_mem *index, uint32_t step, size_t at);

/* How many steps may follow a step, and each of them. They ascend with `edge`. */
size_t pdx_mem_degree(const pdx_mem *index, uint32_t step);
uint32_t pdx_mem_next_step(const pdx_mem *index, uint32_t step, size_t edge);

/* Whether `to` may follow `from`. If so, `overlap` is how many letters they share. */
bool pdx_mem_link(const pdx_mem *index, uint32_t from, uint32_t to, size_t *overlap);

typedef struct pdx_mem_path_step {
    uint32_t step;
    size_t start, end; /* of its node on the path. With an overlap, it starts inside the last */
} pdx_mem_path_step;

typedef PDX_VECTOR(pdx_mem_path_step) pdx_mem_path_steps;

/* Replaces `steps` with those of a path like ">12>15<7". PDX_BAD_ARGUMENT if it is no walk. */
bool pdx_mem_follow(const pdx_mem *index, pdx_span path, pdx_mem_path_steps *steps,
                    pdx_error *error);

typedef enum pdx_mem_mode { PDX_MEM_ALL, PDX_MEM_MAXIMAL, PDX_MEM_SMEM } pdx_mem_mode;

typedef struct pdx_mem_options {
    size_t min_length; /* at least 1 */
    pdx_mem_mode mode;
    bool forward_only;
    size_t nodes; /* 0 for any number */
    bool haplotypes;
    uint64_t max_hits; /* for SMEMs; 0 for no limit */
    /* These change memory and speed, never an answer. */
    bool without_vectors; /* use only the code that every processor can run */
    size_t most_starts;   /* held for one query position, or 0 for a number that suits the index */
    /* One more than the work that seeds may do for a group of queries before the suffix tree of T3'
     * takes over. So 1 turns them off, and 0 picks an amount that suits the queries. */
    uint32_t seed_work;
} pdx_mem_options;

/* The path of the one row that stands for an SMEM with more than max_hits. Its numbers are 0. */
#define PDX_MEM_NO_PATH "*"

typedef struct pdx_mem_row {
    size_t query; /* its place in the batch */
    size_t query_start, query_end;
    size_t path_length, path_start;
} pdx_mem_row;

/* A search of a batch. It takes no lock, and may move between threads from one call to the next. */
typedef struct pdx_mem_search pdx_mem_search;

enum { PDX_MEM_MAX_QUERY = INT32_MAX };

/* The index and the queries must outlive the search. */
pdx_mem_search *pdx_mem_search_open(const pdx_mem *index, const pdx_mem_options *options,
                                    const pdx_span *queries, size_t count, pdx_error *error);
void pdx_mem_search_close(pdx_mem_search *search);

/* The memory that it holds now. That grows with the longest query and path, and a little with the
 * index. */
size_t pdx_mem_search_bytes(const pdx_mem_search *search);

/* Rows come by query, then by query_start, and in the same order every time. */
pdx_event pdx_mem_search_next(pdx_mem_search *search, pdx_mem_row *row, pdx_error *error);

typedef struct pdx_mem_tally {
    size_t query;
    uint64_t rows; /* some of that query's */
} pdx_mem_tally;

#define PDX_MEM_MAX_COUNT ((UINT64_C(1) << 53) - 1)

/*
 * In place of pdx_mem_search_next: counts the rows without listing them. The tallies come by query.
 * A query with more than PDX_MEM_MAX_COUNT fails with PDX_TOO_LARGE, and the tally names it.
 */
pdx_event pdx_mem_search_count(pdx_mem_search *search, pdx_mem_tally *tally, pdx_error *error);

/* The path of the row just found, like ">12>15<7". It is valid until the next row. */
bool pdx_mem_search_path(pdx_mem_search *search, pdx_span *path, pdx_error *error);

/* Appends the numbers from which another search finds the row just found, and those after it. */
bool pdx_mem_search_bookmark(const pdx_mem_search *search, pdx_u64s *bookmark, pdx_error *error);

/*
 * Has a new search go on from a bookmark, in the time of one query position. Any numbers are safe:
 * this call or the search for the next row fails with PDX_STALE_PAGE.
 */
bool pdx_mem_search_resume(pdx_mem_search *search, const pdx_u64s *bookmark, pdx_error *error);

enum { PDX_MEM_MAX_SECONDARY = 100, PDX_MEM_MAX_SCORE = 32, PDX_MEM_MAX_GAP = 1000000 };

/* Zeros are the defaults, which docs/align.md gives. */
typedef struct pdx_mem_align_options {
    uint64_t min_length; /* of a seed */
    uint64_t min_score;  /* of a row */
    uint64_t secondary;  /* the most other places of each part of a read */
    uint64_t max_gap;
    /* A gap of k letters costs gap_open + k * gap_extend. */
    uint64_t match, mismatch, gap_open, gap_extend;
    bool without_vectors; /* as for a search */
} pdx_mem_align_options;

typedef struct pdx_mem_alignment {
    size_t query; /* its place in the batch */
    size_t query_start, query_end;
    pdx_span path, cigar; /* valid until the next row */
    size_t path_length, path_start, path_end;
    unsigned quality; /* the mapping quality, from 0 to 60 */
    int64_t score;
    size_t matches, edits; /* in letters */
    bool is_primary;       /* it is the best place of its part of the read */
} pdx_mem_alignment;

/* Aligns a batch of reads, by a heuristic. It takes no lock, and may move between threads. */
typedef struct pdx_mem_aligner pdx_mem_aligner;

/* The index and the reads must outlive it. PDX_BAD_ARGUMENT for a shard, and unless it is DNA. */
pdx_mem_aligner *pdx_mem_aligner_open(const pdx_mem *index, const pdx_mem_align_options *options,
                                      const pdx_span *reads, size_t count, pdx_error *error);
void pdx_mem_aligner_close(pdx_mem_aligner *aligner);
size_t pdx_mem_aligner_bytes(const pdx_mem_aligner *aligner);

/* Rows come by read, and a read's best first. They do not depend on the other reads. */
pdx_event pdx_mem_aligner_next(pdx_mem_aligner *aligner, pdx_mem_alignment *row, pdx_error *error);

/* Finds the haplotypes that hold a path in either direction. The index must outlive it. */
typedef struct pdx_mem_haplotype_search pdx_mem_haplotype_search;

pdx_mem_haplotype_search *pdx_mem_haplotype_search_open(const pdx_mem *index, pdx_error *error);
void pdx_mem_haplotype_search_close(pdx_mem_haplotype_search *search);
size_t pdx_mem_haplotype_search_bytes(const pdx_mem_haplotype_search *search);

/* `path` is like ">12>15<7", and must stay valid until its haplotypes are found. */
void pdx_mem_haplotype_search_seek(pdx_mem_haplotype_search *search, pdx_span path);

/* PDX_FOUND with all of them, ascending, perhaps after pauses. An unknown node is an error. */
pdx_event pdx_mem_haplotype_search_find(pdx_mem_haplotype_search *search, pdx_run *ids,
                                        pdx_error *error);

/* Haplotypes count from 0, in the order of the input. */
pdx_span pdx_mem_haplotype_name(const pdx_mem *index, size_t id);

/* Where a stretch of a path lies on one reference. */
typedef struct pdx_mem_position {
    uint32_t reference;
    bool is_reverse;
    uint64_t position; /* of the stretch's first letter in a node that the reference visits */
    size_t offset;     /* of that letter in the stretch */
} pdx_mem_position;

typedef PDX_VECTOR(pdx_mem_position) pdx_mem_positions;

/* Finds the positions of stretches. The index must outlive it. */
typedef struct pdx_mem_locator pdx_mem_locator;

/* PDX_BAD_ARGUMENT if the index has no references. */
pdx_mem_locator *pdx_mem_locator_open(const pdx_mem *index, pdx_error *error);
void pdx_mem_locator_close(pdx_mem_locator *locator);
size_t pdx_mem_locator_bytes(const pdx_mem_locator *locator);

/* The letters from `start` to `end` of a path like ">12>15<7", which must stay valid until they are
 * found. */
void pdx_mem_locator_seek(pdx_mem_locator *locator, pdx_span path, uint64_t start, uint64_t end);

/* PDX_FOUND with a position for each visit, by reference and then ascending, perhaps after pauses.
 * They are valid until the next seek. */
pdx_event pdx_mem_locator_find(pdx_mem_locator *locator, const pdx_mem_positions **positions,
                               pdx_error *error);

/* The result may lie in `room`. */
pdx_span pdx_mem_reference_name(const pdx_mem *index, uint32_t reference, pdx_mem_name_room *room);

#endif
