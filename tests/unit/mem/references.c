/* Positions on references, against spelling every letter of them. */
#include "tests/support/mem_model.h"

/* The letters of a path, each as the first step that holds it and its place there. */
typedef struct letter {
    size_t step, at;
} letter;

static size_t overlap_before(const model_graph *graph, const size_t *steps, size_t i) {
    return i > 0 ? graph->overlaps[steps[i - 1]][steps[i]] : 0;
}

/* Appends a line for each visit of the haplotype to that letter of that step. */
static bool add_visits(const model_graph *graph, size_t haplotype, letter wanted, size_t offset,
                       pdx_buffer *lines) {
    const size_t *steps = graph->paths[haplotype];
    const size_t before = lines->size;
    for (size_t i = 0, start = 0; i < graph->path_lengths[haplotype]; i++) {
        const size_t length = strlen(graph->labels[steps[i]]);
        start -= overlap_before(graph, steps, i);
        if (steps[i] == wanted.step)
            pdx_buffer_text(lines,
                            format("h%zu %zu + %zu\n", haplotype, start + wanted.at, offset));
        if (steps[i] == (wanted.step ^ 1))
            pdx_buffer_text(lines, format("h%zu %zu - %zu\n", haplotype,
                                          start + length - 1 - wanted.at, offset));
        start += length;
    }
    return lines->size > before;
}

static const char *brute_force(const model_graph *graph, const size_t *steps, size_t count,
                               size_t start, size_t end) {
    pdx_buffer lines = {0};
    for (size_t haplotype = 0; haplotype < graph->path_count; haplotype++) {
        bool is_placed = false;
        for (size_t i = 0, at = 0; i < count; i++) {
            at -= overlap_before(graph, steps, i);
            for (size_t k = 0; graph->labels[steps[i]][k]; k++, at++)
                if (!is_placed && start <= at && at < end)
                    is_placed =
                        add_visits(graph, haplotype, (letter){steps[i], k}, at - start, &lines);
        }
    }
    return sort_lines(keep_text(&lines));
}

static const char *located(const pdx_index *index, pdx_mem_locator *locator, const char *path,
                           size_t start, size_t end) {
    const pdx_mem_positions *found = NULL;
    pdx_buffer lines = {0};
    pdx_event event;
    pdx_mem_locator_seek(locator, pdx_span_of(path), start, end);
    while ((event = pdx_mem_locator_find(locator, &found, &error)) == PDX_PAUSED)
        continue;
    assert_ok(event == PDX_FOUND);
    for (size_t i = 0; i < found->count; i++) {
        const pdx_mem_position *each = &found->items[i];
        pdx_buffer_span(
            &lines, pdx_mem_reference_name(index->view, each->reference, &(pdx_mem_name_room){0}));
        pdx_buffer_text(&lines, format(" %zu %c %zu\n", (size_t)each->position,
                                       "+-"[each->is_reverse], each -> offset));
    }
    return sort_lines(keep_text(&lines));
}

/* Part of a haplotype, in either direction. Returns how many rows it has. */
static size_t check_stretch(const model_graph *graph, const pdx_index *index,
                            pdx_mem_locator *locator) {
    const size_t haplotype = random_below(graph->path_count);
    const size_t count = random_between(1, pdx_min(graph->path_lengths[haplotype], 5));
    const size_t *held =
        graph->paths[haplotype] + random_below(graph->path_lengths[haplotype] - count + 1);
    const bool is_reverse = random_below(2);
    size_t steps[MODEL_PATH_STEPS];
    size_t length = 0;
    const char *path = "";
    for (size_t i = 0; i < count; i++) {
        steps[i] = is_reverse ? held[count - 1 - i] ^ 1 : held[i];
        length += strlen(graph->labels[steps[i]]) - overlap_before(graph, steps, i);
        path = format("%s%cn%zu", path, steps[i] & 1 ? '<' : '>', steps[i] / 2);
    }
    const size_t start = random_below(length + 1);
    const size_t end = random_between(start, length);
    const char *wanted = brute_force(graph, steps, count, start, end);
    assert_string_equal(located(index, locator, path, start, end), wanted);
    return count_lines(wanted);
}

/* Each label starts and ends with a palindrome, so that any link may overlap by it. */
TEST(references_with_cycles_inversions_and_overlaps) {
    size_t rows = 0;
    for (size_t round = 0; round < 60; round++) {
        model_graph *graph = model_new();
        for (size_t nodes = random_between(1, 8); nodes > 0; nodes--)
            model_add_node(graph, format("AT%sAT", random_text(random_below(5), "ACGT")));
        for (size_t links = random_between(1, graph->steps); links > 0; links--)
            model_add_overlap(graph, random_below(graph->steps), random_below(graph->steps),
                              round % 2 * 2 * random_below(2));
        model_add_random_paths(graph, random_between(1, MODEL_PATHS));
        const pdx_index *index = mem_index_of(
            model_gfa(graph), (pdx_mem_build_options){.most_sorted = (unsigned)random_below(2)});
        pdx_mem_locator *locator = pdx_mem_locator_open(index->view, &error);
        assert_ok(locator);
        for (size_t stretches = 0; stretches < 30; stretches++)
            rows += check_stretch(graph, index, locator);
        pdx_mem_locator_close(locator);
    }
    assert_true(rows > 1000);
}
