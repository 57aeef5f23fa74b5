/*
 * pathdex gather: merges the partial results of all shards and slices into what one index gives.
 * A match lies in one shard, and the modes `all` and `maximal` judge it by its own surroundings. An
 * SMEM of a shard stays one if no shard has a match that starts as early and ends later, or starts
 * earlier and ends as late. Memory holds the matches of one position of one read.
 */
#include <inttypes.h>
#include <sys/resource.h>

#include "clients/cli/commands/mem_rows.h"
#include "clients/cli/shards/partial_reader.h"
#include "index/base/sort.h"
#include "index/mem/mem.h"

enum { FLUSH_BYTES = 1 << 16 };

typedef struct match {
    uint64_t end;
    size_t offset; /* of its line in `texts` */
    pdx_span text;
} match;

typedef struct gathering {
    partial_reader *readers; /* by slice, and then by shard */
    size_t count;
    const uint64_t *header; /* what they share */
    /* Of the present read. */
    partial_reader *shards;
    uint64_t reach, rows;
    pdx_buffer name;
    /* Of its present position. */
    PDX_VECTOR(match) matches;
    pdx_buffer texts;
    uint64_t rows_before; /* of the read */
    bool is_capped;
    match capped; /* what stands for the matches if they are over max_hits */
    pdx_buffer out;
    pdx_error *error;
} gathering;

static int by_slice_and_shard(const void *a, const void *b) {
    const uint64_t *one = ((const partial_reader *)a)->header;
    const uint64_t *other = ((const partial_reader *)b)->header;
    size_t field = one[PARTIAL_SLICE] != other[PARTIAL_SLICE] ? PARTIAL_SLICE : PARTIAL_SHARD;
    return pdx_order(one[field], other[field]);
}

static bool fail_unlike(const gathering *all, const partial_reader *other, const char *what) {
    return pdx_fail(all->error, PDX_BAD_INPUT, "%s and %s are from different %s",
                    all->readers[0].lines.name, other->lines.name, what);
}

static bool check_alike(const gathering *all) {
    static const char *const subjects[PARTIAL_FIELDS] = {[PARTIAL_SHARDS] = "numbers of shards",
                                                         [PARTIAL_SLICES] = "numbers of slices",
                                                         [PARTIAL_INPUT] = "graphs"};
    for (const partial_reader *each = all->readers; each < all->readers + all->count; each++)
        for (size_t field = PARTIAL_SHARDS; field < PARTIAL_FIELDS; field++)
            if (each->header[field] != all->header[field])
                return fail_unlike(all, each, subjects[field] ? subjects[field] : "options");
    return true;
}

static bool check_complete(const gathering *all) {
    uint64_t shards = all->header[PARTIAL_SHARDS];
    uint64_t slices = all->header[PARTIAL_SLICES];
    for (size_t i = 1; i < all->count; i++)
        if (by_slice_and_shard(&all->readers[i - 1], &all->readers[i]) == 0)
            return pdx_fail(all->error, PDX_BAD_INPUT, "%s and %s are of the same shard and slice",
                            all->readers[i - 1].lines.name, all->readers[i].lines.name);
    for (size_t i = 0; i < shards * slices; i++)
        if (i == all->count || all->readers[i].header[PARTIAL_SHARD] != i % shards + 1 ||
            all->readers[i].header[PARTIAL_SLICE] != i / shards + 1)
            return pdx_fail(all->error, PDX_BAD_INPUT,
                            "no file has shard %" PRIu64 "/%" PRIu64 " with --partial %" PRIu64
                            "/%" PRIu64,
                            i % shards + 1, shards, i / shards + 1, slices);
    return true;
}

static bool take_line(gathering *all, const partial_line *line) {
    const match found = {line->end, all->texts.size, {NULL, line->text.size}};
    if (all->header[PARTIAL_MAX_HITS] > 0 && line->rows >= PARTIAL_IF_CAPPED) {
        all->is_capped |= line->rows == PARTIAL_CAPPED;
        all->capped = found;
        pdx_buffer_span(&all->texts, line->text);
        return true;
    }
    if (all->header[PARTIAL_COUNT]) {
        all->rows += line->rows;
        return all->rows <= PDX_MEM_MAX_COUNT ||
               pdx_fail(all->error, PDX_TOO_LARGE, "'%s' has more than %" PRIu64 " matches",
                        PDX_SHOW(line->text), PDX_MEM_MAX_COUNT);
    }
    pdx_buffer_span(&all->texts, line->text);
    return line->rows == 0 || pdx_push(&all->matches, found, all->error);
}

static int by_end_and_text(const void *a, const void *b) {
    const match *one = a;
    const match *other = b;
    if (one->end != other->end)
        return pdx_order(one->end, other->end);
    int order = memcmp(one->text.data, other->text.data, pdx_min(one->text.size, other->text.size));
    return order != 0 ? order : pdx_order(one->text.size, other->text.size);
}

/* Sorted, so that the number of shards changes no byte. */
static bool print_matches(gathering *all) {
    match *matches = all->matches.items;
    if (!pdx_buffer_ok(&all->texts, all->error))
        return false;
    for (size_t i = 0; i < all->matches.count; i++)
        matches[i].text.data = pdx_buffer_view(&all->texts).data + matches[i].offset;
    pdx_sort(matches, all->matches.count, sizeof *matches, by_end_and_text);
    for (size_t i = 0; i < all->matches.count; i++) {
        pdx_buffer_span(&all->out, matches[i].text);
        pdx_buffer_put(&all->out, '\n');
    }
    all->matches.count = all->texts.size = 0;
    return all->out.size < FLUSH_BYTES || cli_write(&all->out, all->error);
}

static const partial_line *first_line(const partial_reader *readers, size_t count) {
    const partial_line *first = &readers[0].line;
    for (size_t i = 1; i < count; i++) {
        const partial_line *line = &readers[i].line;
        if (line->read != first->read     ? line->read < first->read
            : line->start != first->start ? line->start < first->start
                                          : line->end > first->end)
            first = line;
    }
    return first;
}

static bool apply_max_hits(gathering *all) {
    uint64_t rows = all->rows - all->rows_before + all->matches.count;
    if (all->header[PARTIAL_MAX_HITS] == 0 ||
        (!all->is_capped && rows <= all->header[PARTIAL_MAX_HITS]))
        return true;
    all->matches.count = 0;
    all->rows = all->rows_before + (all->header[PARTIAL_COUNT] != 0);
    return all->header[PARTIAL_COUNT] || pdx_push(&all->matches, all->capped, all->error);
}

/* The SMEMs that a shard has at one position end alike, so `first` is among the longest. */
static bool gather_position(gathering *all, partial_line first) {
    bool goes_further = first.end > all->reach;
    all->reach = pdx_max(all->reach, first.end);
    all->rows_before = all->rows;
    all->is_capped = false;
    all->capped = (match){0};
    for (size_t i = 0; i < all->header[PARTIAL_SHARDS]; i++) {
        const partial_line *line = &all->shards[i].line;
        while (line->read == first.read && line->start == first.start) {
            bool stays = !all->header[PARTIAL_SMEM] || (goes_further && line->end == first.end);
            if ((stays && !take_line(all, line)) || !partial_advance(&all->shards[i], all->error))
                return false;
        }
    }
    return apply_max_hits(all) && print_matches(all);
}

static bool gather_read(gathering *all, const partial_line *first) {
    const uint64_t *header = all->header;
    uint64_t read = first->read;
    all->shards = all->readers + read % header[PARTIAL_SLICES] * header[PARTIAL_SHARDS];
    all->reach = all->rows = all->name.size = 0;
    pdx_buffer_span(&all->name, first->text);
    for (; first->read == read; first = first_line(all->shards, header[PARTIAL_SHARDS]))
        if (!gather_position(all, *first))
            return false;
    if (header[PARTIAL_COUNT])
        cli_put_count(&all->out, pdx_buffer_view(&all->name), all->rows, header[PARTIAL_JSON]);
    return pdx_buffer_ok(&all->name, all->error);
}

/* The next read is usually in the next slice, and then the others need no look. */
static const partial_line *next_read(const gathering *all, uint64_t expected) {
    size_t shards = all->header[PARTIAL_SHARDS];
    size_t slices = all->header[PARTIAL_SLICES];
    for (uint64_t read = expected; read - expected < slices; read++) {
        const partial_line *first = first_line(all->readers + read % slices * shards, shards);
        if (first->read == read)
            return first;
    }
    return first_line(all->readers, all->count);
}

static bool gather(gathering *all, char **paths) {
    for (size_t i = 0; i < all->count; i++)
        if (!partial_open(&all->readers[i], paths[i], all->error))
            return false;
    pdx_sort(all->readers, all->count, sizeof *all->readers, by_slice_and_shard);
    all->header = all->readers[0].header;
    if (!check_alike(all) || !check_complete(all))
        return false;
    for (const partial_line *first = next_read(all, 0); first->read != PARTIAL_ENDED;) {
        uint64_t read = first->read;
        if (!gather_read(all, first))
            return false;
        first = next_read(all, read + 1);
    }
    for (const partial_reader *each = all->readers; each < all->readers + all->count; each++)
        if (each->reads != all->readers[0].reads || each->hash != all->readers[0].hash)
            return fail_unlike(all, each, "reads");
    return cli_write(&all->out, all->error);
}

/* All shards times all slices are open at once. */
static void allow_many_files(void) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

static cli_exit run_gather(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {CLI_HELP_FLAG};
    cli_operands paths;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &paths, &status))
        return status;
    allow_many_files();
    pdx_error error;
    gathering all = {.readers = pdx_allocate_zeroed(paths.count, sizeof *all.readers, &error),
                     .count = paths.count,
                     .error = &error};
    bool ok = all.readers && gather(&all, paths.words);
    for (size_t i = 0; all.readers && i < all.count; i++)
        pdx_lines_close(&all.readers[i].lines);
    pdx_free(all.readers);
    pdx_free(all.matches.items);
    pdx_buffer_free(&all.name);
    pdx_buffer_free(&all.texts);
    pdx_buffer_free(&all.out);
    return cli_finish(ok, &error);
}

const cli_command cli_gather = {
    .name = "gather",
    .operands = "PARTIAL...",
    .summary = "Merge the results of --partial, for all shards and slices, into one output",
    .example = "shard1.part shard2.part > matches.gaf",
    .run = run_gather,
};
