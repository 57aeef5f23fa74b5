#include "clients/cli/draw/draw.h"

#include <unistd.h>

bool draw_number(const pdx_flag *flag, uint64_t *number, pdx_error *error) {
    return !flag->value ||
           (pdx_parse_number(pdx_span_of(flag->value), number) && *number < PDX_NONE) ||
           pdx_fail_argument(error, "%s must be a number from 0 to %u, not '%s'",
                             pdx_flag_spelling(flag).text, PDX_NONE - 1, flag->value);
}

cli_exit draw_run(const cli_command *command, const draw_picture *picture, const pdx_flag *flags,
                  cli_operands operands, const void *options) {
    const char *path = operands.words[0];
    uint64_t limit = picture->limit;
    pdx_error error;
    if (!draw_number(&flags[DRAW_LIMIT], &limit, &error))
        return cli_usage_error(command, "%s", error.message);
    if (!strpbrk(path, "./") && access(path, F_OK) != 0)
        return cli_usage_error(command, "there is no file '%s'; draw reads a %s file, not a daemon",
                               path, PDX_INDEX_SUFFIX);
    pdx_index *index = pdx_index_open(path, &error);
    if (!index)
        return cli_finish(false, &error);
    const draw_job job = {.flags = flags,
                          .words = {operands.words + 1, operands.count - 1},
                          .name = pdx_index_name(path),
                          .view = index->view,
                          .limit = limit,
                          .options = options};
    bool ok = index->kind == picture->kind
                  ? picture->draw(&job, &error)
                  : pdx_fail(&error, PDX_WRONG_KIND, "the kind of %s is %s, not %s", path,
                             index->kind->name, picture->kind->name);
    pdx_index_close(index);
    return cli_finish(ok, &error);
}

bool draw_fits(const draw_job *job, size_t nodes, size_t arcs, const char *narrow,
               pdx_error *error) {
    enum { ARCS_A_NODE = 10 }; /* Graphviz takes minutes over a dense graph */
    if (nodes > job->limit)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the picture would have more than %zu nodes; %s, or raise --limit",
                        job->limit, narrow);
    return arcs <= ARCS_A_NODE * job->limit ||
           pdx_fail(error, PDX_TOO_LARGE,
                    "the picture would have more than %zu arcs; %s, or raise --limit",
                    ARCS_A_NODE * job->limit, narrow);
}

uint32_t *draw_distances(const pdx_digraph *graph, uint32_t root, pdx_error *error) {
    uint32_t *distances = pdx_allocate(2 * graph->count, sizeof *distances, error);
    if (!distances)
        return NULL;
    uint32_t *queue = distances + graph->count;
    memset(distances, 0xff, graph->count * sizeof *distances);
    distances[root] = 0;
    queue[0] = root;
    for (size_t done = 0, queued = 1; done < queued; done++) {
        for (size_t i = 0; i < pdx_degree(graph, queue[done]); i++) {
            uint32_t head = pdx_heads(graph, queue[done])[i];
            if (distances[head] != PDX_NONE)
                continue;
            distances[head] = distances[queue[done]] + 1;
            queue[queued++] = head;
        }
    }
    return distances;
}
