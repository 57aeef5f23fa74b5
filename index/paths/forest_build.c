/*
 * The suffix tree of a forest with its colour index, in linear space; internal.h has the idea. The
 * colour index finds starts out of order and at a cache miss each, so for paths of up to some
 * labels, as many as fit the room, it is run here and its sorted answers are stored.
 */
#include <stdio.h>

#include "index/base/sort.h"
#include "index/paths/internal.h"

/* A node whose reach is at least the length that is being listed. */
typedef struct active_node {
    uint32_t end;
    uint32_t start; /* of the path of that length that ends at it */
    uint32_t reach;
} active_node;

typedef struct forest_builder {
    const paths_forest *forest;
    paths_classes classes;
    pdx_writer *writer;
    pdx_error *error;
    uint32_t *depths;
    uint32_t *class_parents;
    active_node *active; /* by class */
    uint32_t *offsets;   /* of the classes, in `active` */
    uint32_t *groups;    /* by class: equal where the first labels, up to the length, are */
    uint32_t *values, *scratch;
} forest_builder;

static void measure(forest_builder *builder, paths_settings *settings) {
    const paths_forest *forest = builder->forest;
    for (size_t v = 0; v < forest->count; v++) {
        uint32_t parent = forest->parents[v];
        builder->depths[v] = parent != PDX_NONE ? builder->depths[parent] + 1 : 0;
        settings->depth = pdx_max(settings->depth, builder->depths[v]);
        if (v + 1 == forest->count || forest->parents[v + 1] != v)
            settings->path_letters += builder->depths[v] + 1;
    }
}

/* The lowest depth between two nodes in preorder is just below their common ancestor. */
static void find_reach(forest_builder *builder) {
    const paths_classes *classes = &builder->classes;
    const pdx_range_min depths = {builder->depths, builder->values, builder->forest->count};
    pdx_range_min_fill(builder->values, depths.values, depths.count);
    for (size_t c = 0; c < classes->count; c++) {
        for (size_t i = classes->starts[c]; i < classes->starts[c + 1]; i++) {
            uint32_t node = classes->order[i];
            uint32_t shared = i > classes->starts[c]
                                  ? pdx_range_min_of(&depths, classes->order[i - 1] + 1, node + 1)
                                  : 0;
            builder->active[i] = (active_node){node, node, builder->depths[node] + 1 - shared};
        }
    }
}

static bool add_classes(forest_builder *builder) {
    const paths_forest *forest = builder->forest;
    const paths_classes *classes = &builder->classes;
    uint32_t *label_classes = builder->values;
    memset(label_classes, 0, forest->label_count * sizeof *label_classes);
    for (size_t c = 0; c < classes->count; c++) {
        uint32_t node = classes->order[classes->starts[c]];
        uint32_t parent = forest->parents[node];
        builder->class_parents[c] = parent != PDX_NONE ? classes->of[parent] + 1 : 0;
        builder->groups[c] = forest->labels[node];
        label_classes[forest->labels[node]]++;
    }
    pdx_counts_to_starts(label_classes, forest->label_count);
    return pdx_writer_add_array(builder->writer, "label.classes", label_classes,
                                forest->label_count + 1, builder->error) &&
           pdx_writer_add_array(builder->writer, "class.parents", builder->class_parents,
                                classes->count, builder->error);
}

/* The longest length that can be listed within `room` bytes, beside all that must be stored. */
static size_t choose_listed(const forest_builder *builder, size_t room) {
    size_t count = builder->forest->count;
    size_t classes = builder->classes.count;
    size_t reaching[PATHS_MAX_LISTED + 2] = {0};
    for (size_t i = 0; i < count; i++)
        reaching[pdx_min(builder->active[i].reach, PATHS_MAX_LISTED + 1)]++;
    for (size_t length = PATHS_MAX_LISTED; length > 0; length--)
        reaching[length] += reaching[length + 1];
    size_t words =
        count + pdx_range_min_entries(count) + builder->forest->label_count + 2 * classes + 2;
    size_t listed = 0;
    for (size_t length = 1; length <= PATHS_MAX_LISTED && reaching[length] > 0; length++) {
        size_t deep = reaching[length + 1];
        words += classes + 1 + reaching[length];
        if ((words + 2 * deep + pdx_range_min_entries(deep)) * sizeof(uint32_t) <= room)
            listed = length;
    }
    return listed;
}

static bool add_list(forest_builder *builder, size_t length) {
    const uint32_t *ids = builder->forest->ids;
    const uint32_t *offsets = builder->offsets;
    size_t classes = builder->classes.count;
    for (size_t i = 0; i < offsets[classes]; i++)
        builder->values[i] = ids ? ids[builder->active[i].start] : builder->active[i].start;
    for (size_t first = 0, end = 1; end <= classes; end++) {
        if (end < classes && builder->groups[end] == builder->groups[first])
            continue;
        pdx_sort_u32(builder->values + offsets[first], offsets[end] - offsets[first],
                     builder->scratch);
        first = end;
    }
    char names[2][32];
    snprintf(names[0], sizeof names[0], "list.%zu", length);
    snprintf(names[1], sizeof names[1], "list.%zu.offsets", length);
    return pdx_writer_add_array(builder->writer, names[0], builder->values, offsets[classes],
                                builder->error) &&
           pdx_writer_add_array(builder->writer, names[1], offsets, classes + 1, builder->error);
}

/* From paths of `length` labels to those of one more. */
static void lengthen(forest_builder *builder, size_t length) {
    size_t classes = builder->classes.count;
    uint32_t *groups = builder->scratch;
    uint32_t kept = 0;
    uint64_t last = UINT64_MAX;
    for (size_t c = 0, i = 0; c < classes; c++) {
        builder->offsets[c] = kept;
        for (; i < builder->offsets[c + 1]; i++) {
            active_node node = builder->active[i];
            if (node.reach > length)
                builder->active[kept++] =
                    (active_node){node.end, builder->forest->parents[node.start], node.reach};
        }
        uint32_t parent = builder->class_parents[c];
        uint64_t pair =
            (uint64_t)builder->groups[c] << 32 | (parent > 0 ? builder->groups[parent - 1] + 1 : 0);
        groups[c] = c > 0 ? groups[c - 1] + (pair != last) : 0;
        last = pair;
    }
    builder->offsets[classes] = kept;
    memcpy(builder->groups, groups, classes * sizeof *groups);
}

static bool add_deep(forest_builder *builder) {
    size_t classes = builder->classes.count;
    size_t count = builder->offsets[classes];
    for (size_t i = 0; i < count; i++) {
        builder->values[i] = builder->active[i].end;
        builder->scratch[i] = ~builder->active[i].reach;
    }
    return pdx_writer_add_array(builder->writer, "deep.ends", builder->values, count,
                                builder->error) &&
           pdx_writer_add_array(builder->writer, "deep.offsets", builder->offsets, classes + 1,
                                builder->error) &&
           pdx_writer_add_minima(builder->writer, "deep.reach", builder->scratch, count,
                                 builder->error);
}

static bool add_sections(forest_builder *builder, size_t room, paths_settings *settings) {
    measure(builder, settings);
    find_reach(builder);
    settings->listed = choose_listed(builder, room);
    builder->offsets = builder->classes.starts;
    bool ok = pdx_writer_add_minima(builder->writer, "depths", builder->depths,
                                    builder->forest->count, builder->error) &&
              add_classes(builder);
    for (size_t length = 1; ok && length <= settings->listed; length++) {
        ok = add_list(builder, length);
        lengthen(builder, length);
    }
    return ok && add_deep(builder);
}

bool paths_add_forest(const paths_forest *forest, size_t room, paths_settings *settings,
                      pdx_writer *writer, const pdx_progress *progress, pdx_error *error) {
    forest_builder builder = {.forest = forest, .writer = writer, .error = error};
    size_t size = forest->count + 1;
    pdx_report_progress(progress, "sorting paths", 0, 0);
    bool ok = paths_find_classes(forest, &builder.classes, error) &&
              (builder.depths = pdx_allocate_table(5 * size, sizeof(uint32_t), error)) &&
              (builder.active = pdx_allocate_table(size, sizeof(active_node), error));
    if (ok) {
        builder.class_parents = builder.depths + size;
        builder.groups = builder.depths + 2 * size;
        builder.values = builder.depths + 3 * size;
        builder.scratch = builder.depths + 4 * size;
        pdx_report_progress(progress, "listing starts", 0, 0);
        ok = add_sections(&builder, room, settings);
    }
    pdx_free(builder.classes.order);
    pdx_free(builder.classes.starts);
    pdx_free(builder.classes.of);
    pdx_free(builder.depths);
    pdx_free(builder.active);
    return ok;
}
