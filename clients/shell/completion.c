/* What Tab offers: commands, indexes, files, and a method's options and their choices. */
#include <glob.h>

#include "clients/shell/internal.h"
#include "index/index.h"

/* After a dash, as --name; otherwise as name=, or for a flag or a choice with its value. */
static bool add_option(pdx_texts *all, const msgpack_object *option, pdx_span begun,
                       pdx_error *error) {
    pdx_excerpt name = pdx_excerpt_of(shell_text_at(option, "name"));
    msgpack_object_array choices = shell_items_of(pdx_map_get(option, "choices"));
    bool is_flag = pdx_map_get(option, "default")->type == MSGPACK_OBJECT_BOOLEAN;
    char text[2 * sizeof name + 8];
    bool ok = true;
    if (pdx_span_is_any(pdx_span_of(name.text), "page after"))
        return true;
    for (size_t i = 0; ok && pdx_span_has(begun, '=') && i < choices.size; i++) {
        snprintf(text, sizeof text, "%s=%s", name.text,
                 pdx_is_text(&choices.ptr[i]) ? PDX_SHOW(pdx_text_of(&choices.ptr[i])) : "");
        ok = pdx_texts_add(all, pdx_span_of(text), error);
    }
    if (pdx_span_starts_with(begun, "-"))
        snprintf(text, sizeof text, "--%s", name.text);
    else
        snprintf(text, sizeof text, "%s=%s", name.text, is_flag ? "true" : "");
    return ok && ((choices.size > 0 && pdx_span_has(begun, '=')) ||
                  pdx_texts_add(all, pdx_span_of(text), error));
}

static bool add_files(pdx_texts *all, pdx_span begun, pdx_error *error) {
    char *pattern = pdx_format(error, "%.*s*", (int)begun.size, begun.data);
    glob_t found = {0};
    bool ok = pattern != NULL;
    if (ok && glob(pattern, GLOB_MARK, NULL, &found) == 0) {
        for (size_t i = 0; ok && i < found.gl_pathc; i++) {
            pdx_span path = pdx_span_of(found.gl_pathv[i]);
            if (pdx_span_ends_with(path, PDX_INDEX_SUFFIX) ||
                (begun.size > 0 && pdx_span_ends_with(path, "/")))
                ok = pdx_texts_add(all, path, error);
        }
    }
    globfree(&found);
    pdx_free(pattern);
    return ok;
}

static bool add_arguments(const shell *state, shell_arguments line, pdx_span begun, pdx_texts *all,
                          pdx_error *error) {
    const shell_list *indexes = &state->daemon.indexes;
    const msgpack_object *listed;
    size_t words = shell_method_of(state, line, &listed);
    if (words == 0)
        return true;
    const pdx_method *method = pdx_method_named(shell_text_at(listed, "name"));
    msgpack_object_array options = shell_items_of(pdx_map_get(listed, "options"));
    bool ok = words < line.count || !method || !pdx_takes_index(method) ||
              shell_add_names(all, indexes->items, indexes->count, method->kind, error);
    for (size_t i = 0; ok && i < options.size; i++)
        ok = add_option(all, &options.ptr[i], begun, error);
    return ok;
}

static bool add_all(const shell *state, shell_arguments line, pdx_span begun, pdx_texts *all,
                    pdx_error *error) {
    const shell_list *indexes = &state->daemon.indexes;
    pdx_span only = pdx_span_of(line.count == 1 ? line.words[0].text : "");
    if (line.count == 0 || pdx_span_is(only, "help") || pdx_span_is(only, "call"))
        return shell_list_commands(state, all, error);
    if (pdx_span_is(only, "use"))
        return shell_add_names(all, indexes->items, indexes->count, NULL, error) &&
               add_files(all, begun, error);
    if (!pdx_span_is(only, "mode"))
        return add_arguments(state, line, begun, all, error);
    return pdx_texts_add(all, pdx_span_of("table"), error) &&
           pdx_texts_add(all, pdx_span_of("tsv"), error) &&
           pdx_texts_add(all, pdx_span_of("json"), error);
}

bool shell_complete(const shell *state, shell_arguments line, pdx_span begun, pdx_texts *found,
                    pdx_error *error) {
    pdx_texts all = {0};
    bool ok = add_all(state, line, begun, &all, error);
    for (size_t i = 0; ok && i < all.ends.count; i++) {
        pdx_span each = pdx_texts_at(&all, i);
        if (each.size >= begun.size && memcmp(each.data, begun.data, begun.size) == 0 &&
            pdx_is_printable(each))
            ok = pdx_texts_add(found, each, error);
    }
    pdx_texts_free(&all);
    return ok;
}
