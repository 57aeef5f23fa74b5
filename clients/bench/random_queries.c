/* Draws a method's items from its index, through the daemon. An item is a few atoms, like names. */
#include "clients/bench/bench.h"
#include "index/base/random.h"

typedef struct sampler {
    shell_daemon *daemon;
    const shell_request *request;
    uint64_t random, length;
    uint64_t nodes, vertices, graphs, letters, records; /* from `info` */
    pdx_buffer scratch;
    pdx_texts atoms;
    pdx_error *error;
} sampler;

enum { BATCH = 200, PATTERN_LENGTH = 12, READ_LENGTH = 100 };

/* Starts params in the scratch with the index. */
static msgpack_packer begin_params(sampler *from) {
    from->scratch.size = 0;
    pdx_buffer_span(&from->scratch, pdx_buffer_view(&from->request->head));
    return pdx_packer(&from->scratch);
}

static bool ask(sampler *from, const char *method, size_t count, msgpack_object *result) {
    return pdx_buffer_ok(&from->scratch, from->error) &&
           shell_call(from->daemon, method, count, pdx_buffer_view(&from->scratch), result,
                      from->error);
}

static bool read_sizes(sampler *from) {
    const char *const keys[] = {"nodes", "vertices", "graph_count", "length", "record_count"};
    uint64_t *const sizes[] = {&from->nodes, &from->vertices, &from->graphs, &from->letters,
                               &from->records};
    msgpack_object info;
    begin_params(from);
    if (!ask(from, "info", 1, &info))
        return false;
    if (!pdx_span_is(shell_text_at(&info, "kind"), from->request->method->kind))
        return pdx_fail(from->error, PDX_WRONG_KIND, "wrong_kind: the kind of '%s' is %s, not %s",
                        PDX_SHOW(shell_text_at(&info, "name")),
                        PDX_SHOW(shell_text_at(&info, "kind")), from->request->method->kind);
    for (size_t i = 0; i < PDX_COUNT(keys); i++)
        *sizes[i] = pdx_is_number(pdx_map_get(&info, keys[i]))
                        ? pdx_max(pdx_map_get(&info, keys[i])->via.u64, 1)
                        : 1;
    return true;
}

/* Of what the scratch holds. */
static bool keep_atom(sampler *from) {
    return pdx_buffer_ok(&from->scratch, from->error) &&
           pdx_texts_add(&from->atoms, pdx_buffer_view(&from->scratch), from->error);
}

static bool keep_values(sampler *from, const msgpack_object *values, size_t count) {
    msgpack_packer packer = pdx_packer(&from->scratch);
    from->scratch.size = 0;
    for (size_t i = 0; i < count; i++)
        msgpack_pack_object(&packer, values[i]);
    return keep_atom(from);
}

/* With `span`, an atom is a range of up to so many after the number. */
static bool add_numbers(sampler *from, uint64_t first, uint64_t count, uint64_t span) {
    uint64_t number = first + pdx_random_below(&from->random, count);
    msgpack_packer packer = pdx_packer(&from->scratch);
    from->scratch.size = 0;
    msgpack_pack_uint64(&packer, number);
    if (span > 0)
        msgpack_pack_uint64(&packer,
                            pdx_min(number + 1 + pdx_random_below(&from->random, span), count));
    return keep_atom(from);
}

/* The answers of a method to random numbers. */
static bool ask_numbers(sampler *from, const char *method, uint64_t bound, uint64_t length,
                        msgpack_object_array *answers) {
    msgpack_packer packer = begin_params(from);
    msgpack_object result;
    msgpack_pack_array(&packer, BATCH);
    for (size_t i = 0; i < BATCH; i++)
        msgpack_pack_uint64(&packer, pdx_random_below(&from->random, bound));
    msgpack_pack_map(&packer, length > 0);
    if (length > 0)
        pdx_pack_number_entry(&packer, "length", from->length > 0 ? from->length : length);
    if (!ask(from, method, 3, &result))
        return false;
    *answers = shell_items_of(&result);
    return answers->size == BATCH || pdx_fail_response_shape(from->error);
}

static bool add_answers(sampler *from, const char *method, uint64_t bound, uint64_t length) {
    msgpack_object_array answers = {0};
    bool ok = ask_numbers(from, method, bound, length, &answers);
    for (size_t i = 0; ok && i < answers.size; i++)
        ok = keep_values(from, &answers.ptr[i], 1);
    return ok;
}

/* Of a row of mem.find: its path, or for mem.locate the stretch from the match's start to the
 * path's end. */
static bool keep_walk(sampler *from, msgpack_object_array row) {
    enum { PATH = 2, PATH_LENGTH, PATH_START };
    if (row.size <= PATH_START)
        return true;
    const msgpack_object stretch[] = {row.ptr[PATH], row.ptr[PATH_START], row.ptr[PATH_LENGTH]};
    return keep_values(from, stretch,
                       from->request->method->item_type == PDX_ITEM_STRETCH ? PDX_COUNT(stretch)
                                                                            : 1);
}

/* From a match of each sample. */
static bool add_walks(sampler *from) {
    msgpack_object_array reads;
    msgpack_object result;
    if (!ask_numbers(from, "mem.sample", UINT32_MAX, READ_LENGTH, &reads))
        return false;
    msgpack_packer packer = begin_params(from);
    msgpack_pack_object(&packer, (msgpack_object){MSGPACK_OBJECT_ARRAY, {.array = reads}});
    msgpack_pack_map(&packer, 3);
    pdx_pack_text_entry(&packer, "mode", "smem");
    pdx_pack_number_entry(&packer, "min_length", 1);
    pdx_pack_number_entry(&packer, "page", 10000);
    bool ok = ask(from, "mem.find", 3, &result);
    msgpack_object_array answers =
        ok ? shell_items_of(pdx_map_get(&result, "items")) : (msgpack_object_array){0};
    for (size_t i = 0; ok && i < answers.size; i++) {
        msgpack_object_array rows = shell_items_of(&answers.ptr[i]);
        ok = rows.size == 0 || keep_walk(from, shell_items_of(rows.ptr));
    }
    return ok;
}

/* The labels from up to two nodes above a random one down to it. */
static bool add_chain(sampler *from) {
    enum { LONGEST = 3 };
    pdx_texts labels = {0};
    msgpack_object id = {MSGPACK_OBJECT_POSITIVE_INTEGER,
                         {.u64 = pdx_random_below(&from->random, from->nodes)}};
    bool ok = true;
    while (ok && pdx_is_number(&id) && labels.ends.count < LONGEST) {
        msgpack_packer packer = begin_params(from);
        msgpack_object result;
        msgpack_pack_array(&packer, 1);
        msgpack_pack_object(&packer, id);
        ok = ask(from, "paths.nodes", 2, &result) &&
             (pdx_is_list_of(&result, 1) || pdx_fail_response_shape(from->error)) &&
             pdx_texts_add(&labels, shell_text_at(result.via.array.ptr, "label"), from->error);
        id = ok ? *pdx_map_get(result.via.array.ptr, "parent") : id;
    }
    msgpack_packer packer = pdx_packer(&from->scratch);
    from->scratch.size = 0;
    msgpack_pack_array(&packer, 2);
    msgpack_pack_array(&packer, labels.ends.count);
    for (size_t i = labels.ends.count; i-- > 0;)
        pdx_pack_span(&packer, pdx_texts_at(&labels, i));
    msgpack_pack_array(&packer, labels.ends.count);
    for (size_t i = 0; i < labels.ends.count; i++)
        msgpack_pack_int(&packer, (int)i - 1);
    pdx_texts_free(&labels);
    return ok && keep_atom(from);
}

/* No method names a node by its number, so these are the first of the order. */
static bool add_strings(sampler *from, size_t wanted) {
    msgpack_packer packer = begin_params(from);
    msgpack_object result;
    msgpack_pack_map(&packer, 1);
    pdx_pack_number_entry(&packer, "page", wanted);
    bool ok = ask(from, "lcp.order", 2, &result);
    msgpack_object_array rows =
        ok ? shell_items_of(pdx_map_get(&result, "items")) : (msgpack_object_array){0};
    for (size_t i = 0; ok && i < rows.size; i++)
        ok = !pdx_is_list_of(&rows.ptr[i], 2) || keep_values(from, rows.ptr[i].via.array.ptr, 2);
    return ok;
}

static bool add_atoms(sampler *from, size_t wanted) {
    switch (pdx_id_of(from->request->method)) {
    case PDX_METHOD_MEM_FIND:
    case PDX_METHOD_MEM_ALIGN:
        return add_answers(from, "mem.sample", UINT32_MAX, READ_LENGTH);
    case PDX_METHOD_MEM_HAPLOTYPES:
    case PDX_METHOD_MEM_LOCATE:
        return add_walks(from);
    case PDX_METHOD_ST_LOCUS:
    case PDX_METHOD_ST_SUBPATTERNS:
        return add_answers(from, "st.sample", UINT32_MAX, PATTERN_LENGTH);
    case PDX_METHOD_ST_REACH:
    case PDX_METHOD_ST_NODES:
        return add_numbers(from, 1, from->nodes, 0);
    case PDX_METHOD_ST_CONTAINS:
        return add_numbers(from, 0, from->letters,
                           pdx_random_below(&from->random, 2) ? from->letters : PATTERN_LENGTH);
    case PDX_METHOD_ST_RECORDS:
        return add_numbers(from, 0, from->records, 0);
    case PDX_METHOD_PATHS_FIND:
    case PDX_METHOD_PATHS_TREES:
    case PDX_METHOD_PATHS_MATCH:
        return add_chain(from);
    case PDX_METHOD_LCP_BETWEEN:
        return add_strings(from, wanted);
    case PDX_METHOD_LCP_MATCHING_STATISTICS:
        return add_answers(from, "lcp.sample", UINT32_MAX, READ_LENGTH);
    default:
        if (strcmp(from->request->method->kind, "join") != 0)
            return add_numbers(from, 0, from->nodes, 0);
        return from->request->has_ids || from->request->method->item_type == PDX_ITEM_NUMBER
                   ? add_numbers(from, 0, from->vertices, 0)
                   : add_answers(from, "join.names", from->vertices, 0);
    }
}

/* How many atoms an item has, and how many values its list; 0 if it is no list. */
static size_t shape_of(const sampler *from, size_t *values) {
    enum { PATTERNS = 8 };
    pdx_item_type type = from->request->method->item_type;
    bool has_four = type == PDX_ITEM_TWO_RANGES || type == PDX_ITEM_TWO_STRINGS;
    size_t atoms = type == PDX_ITEM_TEXTS      ? PATTERNS
                   : type == PDX_ITEM_VERTICES ? from->graphs
                   : has_four || type == PDX_ITEM_TWO_NODES || type == PDX_ITEM_TWO_VERTICES ? 2
                                                                                             : 0;
    *values = has_four ? 4 : type == PDX_ITEM_STRETCH ? 3 : atoms;
    return pdx_max(atoms, 1);
}

bool bench_sample(shell *state, const shell_request *request, const bench_settings *settings,
                  size_t count, pdx_texts *items, pdx_error *error) {
    enum { MOST_TREES = 2000 };
    sampler from = {.daemon = &state->daemon,
                    .request = request,
                    .random = settings->seed,
                    .length = settings->length,
                    .error = error};
    size_t values = 0;
    bool ok = read_sizes(&from);
    size_t atoms = shape_of(&from, &values);
    size_t wanted =
        request->method->item_type == PDX_ITEM_TREE || request->method->item_type == PDX_ITEM_MOTIF
            ? pdx_min(count, MOST_TREES)
            : count * pdx_min(atoms, 2);
    for (size_t before = SIZE_MAX;
         ok && from.atoms.ends.count < wanted && from.atoms.ends.count != before;) {
        before = from.atoms.ends.count;
        ok = add_atoms(&from, wanted);
        wanted = request->method->item_type == PDX_ITEM_TWO_STRINGS ? 0 : wanted;
    }
    ok = ok && (from.atoms.ends.count > 0 ||
                pdx_fail_argument(error, "nothing can be drawn from the index; give --queries"));
    msgpack_packer packer = pdx_packer(&from.scratch);
    for (size_t i = 0; ok && i < count; i++) {
        from.scratch.size = 0;
        if (values > 0)
            msgpack_pack_array(&packer, values);
        for (size_t a = 0; a < atoms; a++)
            pdx_buffer_span(
                &from.scratch,
                pdx_texts_at(&from.atoms, pdx_random_below(&from.random, from.atoms.ends.count)));
        ok = pdx_buffer_ok(&from.scratch, error) &&
             pdx_texts_add(items, pdx_buffer_view(&from.scratch), error);
    }
    pdx_buffer_free(&from.scratch);
    pdx_texts_free(&from.atoms);
    return ok;
}
