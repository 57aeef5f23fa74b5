#include "index/mem/references/choice.h"

#include "index/base/bit_vector.h"

/* Paths cost little while they have no more steps than this, or two for each node. The rows of a
 * founder graph may have twice as many. */
enum { FEW_STEPS = 1 << 18 };

/* Names of sequences or of samples. */
typedef struct wish_list {
    const pdx_names *names;
    uint64_t *is_found; /* by name; or NULL */
} wish_list;

static bool has_name(const wish_list *wishes, pdx_span name) {
    uint32_t id;
    const bool is_there = pdx_names_find(wishes->names, name, &id);
    if (is_there && wishes->is_found)
        pdx_bits_set(wishes->is_found, id);
    return is_there;
}

/* A sample is what comes before a '#'. */
static bool is_wished(const wish_list *wishes, pdx_span sequence) {
    bool is_there = has_name(wishes, sequence);
    for (size_t size = 0; size < sequence.size; size++)
        is_there |= sequence.data[size] == '#' && has_name(wishes, (pdx_span){sequence.data, size});
    return is_there;
}

static void choose_all(pdx_sequence_graph *input, bool is_chosen) {
    for (size_t path = 0; path < input->origins.count; path++)
        input->origins.items[path].is_reference = is_chosen;
    for (size_t i = 0; i < input->placements.count; i++)
        input->placements.items[i].is_reference = is_chosen;
}

static bool fail_unknown(const pdx_sequence_graph *input, pdx_span name, pdx_error *error) {
    if (input->origins.count == 0 && input->placements.count == 0)
        return pdx_fail_argument(error, "--reference names '%s', but the input has no paths",
                                 PDX_SHOW(name));
    return pdx_fail_argument(
        error, "--reference names '%s', which is no path or sample of the input; its first is '%s'",
        PDX_SHOW(name),
        PDX_SHOW(input->origins.count > 0
                     ? mem_sequence_of_path(input, 0)
                     : mem_sequence_of_placement(input, input->placements.items)));
}

static bool choose_named(pdx_sequence_graph *input, pdx_span list, pdx_error *error) {
    pdx_names names = {0};
    uint32_t id;
    bool ok = true;
    do
        ok = pdx_names_add(&names, pdx_span_trim(pdx_span_cut(&list, ',')), &id, error);
    while (ok && list.size > 0);
    const wish_list wishes = {
        &names,
        ok ? pdx_allocate_zeroed(names.ends.count / 64 + 1, sizeof(uint64_t), error) : NULL};
    ok = wishes.is_found != NULL;
    for (size_t path = 0; ok && path < input->origins.count; path++)
        input->origins.items[path].is_reference =
            is_wished(&wishes, mem_sequence_of_path(input, path)) +
                has_name(&wishes, pdx_names_at(&input->paths, path)) >
            0;
    for (size_t i = 0; ok && i < input->placements.count; i++)
        input->placements.items[i].is_reference =
            is_wished(&wishes, mem_sequence_of_placement(input, &input->placements.items[i]));
    for (id = 0; ok && id < names.ends.count; id++)
        ok = pdx_bits_has(wishes.is_found, id) ||
             fail_unknown(input, pdx_names_at(&names, id), error);
    pdx_free(wishes.is_found);
    pdx_names_free(&names);
    return ok;
}

static bool has_sample(const pdx_sequence_graph *input, size_t path) {
    return pdx_span_has(pdx_names_at(&input->paths, path), '#');
}

/* So many of the paths, if they are as long as the others. */
static bool costs_little(const pdx_sequence_graph *input, size_t paths) {
    const uint64_t steps = input->steps.count + input->encoded.visits / 2;
    const size_t few = (size_t)FEW_STEPS << (input->block_heights.count > 0);
    return steps / input->origins.count * paths <= pdx_max(few, 2 * input->label_ends.count);
}

static void choose_cheap_paths(pdx_sequence_graph *input) {
    size_t without_sample = 0;
    for (size_t path = 0; path < input->origins.count; path++)
        without_sample += !has_sample(input, path);
    for (size_t path = 0; path < input->origins.count; path++)
        input->origins.items[path].is_reference =
            costs_little(input, has_sample(input, path) ? input->origins.count : without_sample);
}

/* A graph that marks paths may have the same sequences in its tags too, under other names. */
static void choose_marked(pdx_sequence_graph *input) {
    const wish_list samples = {&input->reference_samples, NULL};
    bool has_path = false;
    bool has_tags = false;
    for (size_t path = 0; path < input->origins.count; path++)
        has_path |= input->origins.items[path].is_reference |=
            is_wished(&samples, mem_sequence_of_path(input, path));
    for (size_t i = 0; i < input->placements.count; i++)
        if (input->placements.items[i].sequence != PDX_NONE)
            has_tags |= input->placements.items[i].is_reference &= !has_path;
    if (!has_path && !has_tags)
        choose_cheap_paths(input);
}

static mem_reference_kind kind_of_choice(const pdx_sequence_graph *input) {
    size_t chosen = 0;
    for (size_t path = 0; path < input->origins.count; path++)
        chosen += input->origins.items[path].is_reference;
    for (size_t i = 0; i < input->placements.count; i++)
        chosen += input->placements.items[i].is_reference;
    return chosen > 0 ? MEM_LISTED_REFERENCES : MEM_NO_REFERENCES;
}

bool mem_choose_references(pdx_sequence_graph *input, const char *names, mem_reference_kind *kind,
                           pdx_error *error) {
    const bool is_all = names && strcmp(names, "all") == 0;
    const size_t paths = input->path_ends.count;
    *kind = MEM_OWN_REFERENCES;
    if ((!names || is_all) && paths == 0 && input->links.count == 0 &&
        input->placed_on.ends.count == 0)
        return true;
    if (paths > 0 && !pdx_sequence_graph_set_origin(input, pdx_origin_of(input, paths - 1), error))
        return false;
    if (!names)
        choose_marked(input);
    else if (is_all || strcmp(names, "none") == 0)
        choose_all(input, is_all);
    else if (!choose_named(input, pdx_span_of(names), error))
        return false;
    *kind = kind_of_choice(input);
    return true;
}
