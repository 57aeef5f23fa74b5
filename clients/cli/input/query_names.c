#include "clients/cli/input/query_names.h"

/* So a long batch takes no more time or memory for the notes. */
enum { NAMES_KEPT = 100000, IDS_SHOWN = 10 };

typedef struct lookup {
    const pdx_span *cells; /* or NULL for the kept names */
    const pdx_names *kept;
    size_t count, sent, known;
} lookup;

static bool has_some(const msgpack_object *info, const char *key) {
    const msgpack_object *count = pdx_map_get(info, key);
    return pdx_is_number(count) && count->via.u64 > 0;
}

void cli_query_names_open(cli_query_names *names, const msgpack_object *info, bool skips_unknown) {
    names->has_terms = has_some(info, "aliases");
    names->room = skips_unknown || has_some(info, "obsolete") ? NAMES_KEPT : 0;
}

static pdx_read next_name(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    (void)error;
    lookup *asked = context;
    if (asked->sent == asked->count)
        return PDX_READ_END;
    *item = (cli_item){.label = asked->cells ? asked->cells[asked->sent]
                                             : pdx_names_at(asked->kept, asked->sent)};
    asked->sent++;
    pdx_pack_span(packer, item->label);
    return PDX_READ_ONE;
}

static bool count_if_known(const cli_stream *stream, const cli_item *name,
                           const msgpack_object *answer, pdx_buffer *out) {
    (void)name, (void)out;
    ((lookup *)stream->context)->known +=
        answer->type != MSGPACK_OBJECT_NIL && !pdx_is_list_of(answer, 0);
    return true;
}

bool cli_count_known_names(void *context, const pdx_span *cells, size_t count, size_t *known,
                           pdx_error *error) {
    const cli_query_names *names = context;
    lookup asked = {.cells = cells, .count = count};
    const cli_stream stream = {.method = &pdx_methods[PDX_METHOD_JOIN_IDS],
                               .options = {[PDX_TERMS] = names->has_terms},
                               .next = next_name,
                               .print = count_if_known,
                               .context = &asked};
    const bool ok = cli_stream_run(&stream, names->session, error);
    *known = asked.known;
    return ok;
}

/* The texts of a list, or with a `key` those of its maps, with commas between. */
static pdx_error listed(const msgpack_object *list, const char *key) {
    pdx_error text = {0};
    const size_t count = list->type == MSGPACK_OBJECT_ARRAY ? list->via.array.size : 0;
    for (size_t i = 0; i < pdx_min(count, IDS_SHOWN); i++) {
        const msgpack_object *id = &list->via.array.ptr[i];
        id = key ? pdx_map_get(id, key) : id;
        if (pdx_is_text(id))
            pdx_error_set(&text, PDX_OK, "%s%s%s%s", text.message, i > 0 ? ", " : "",
                          PDX_SHOW(pdx_text_of(id)),
                          i + 1 == IDS_SHOWN && count > IDS_SHOWN ? " and more" : "");
    }
    return text;
}

static void note_obsolete(pdx_span name, const msgpack_object *term) {
    const pdx_error replacements = listed(pdx_map_get(term, "replaced_by"), NULL);
    const pdx_error others = listed(pdx_map_get(term, "consider"), NULL);
    cli_say("note: '%s' is obsolete%s%s%s%s", PDX_SHOW(name),
            replacements.message[0] ? ", and is replaced by " : "", replacements.message,
            others.message[0] ? "; consider " : "", others.message);
}

static bool note_name(const cli_stream *stream, const cli_item *name, const msgpack_object *terms,
                      pdx_buffer *out) {
    (void)stream, (void)out;
    if (terms->type != MSGPACK_OBJECT_ARRAY)
        return false;
    if (terms->via.array.size == 0) {
        cli_say("note: there is no vertex '%s'", PDX_SHOW(name->label));
    } else if (terms->via.array.size > 1) {
        cli_say("note: '%s' is ambiguous; give one of %s", PDX_SHOW(name->label),
                listed(terms, "name").message);
    } else {
        const msgpack_object *obsolete = pdx_map_get(terms->via.array.ptr, "obsolete");
        if (obsolete->type == MSGPACK_OBJECT_BOOLEAN && obsolete->via.boolean)
            note_obsolete(name->label, terms->via.array.ptr);
    }
    return true;
}

bool cli_query_names_note(cli_query_names *names, pdx_error *error) {
    lookup asked = {.kept = &names->kept, .count = names->kept.ends.count};
    const cli_stream stream = {.method = &pdx_methods[PDX_METHOD_JOIN_IDS],
                               .options = {[PDX_TERMS] = true},
                               .next = next_name,
                               .print = note_name,
                               .context = &asked};
    return asked.count == 0 || cli_stream_run(&stream, names->session, error);
}
