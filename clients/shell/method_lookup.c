/* Finds the daemon's method that a line begins with. */
#include "clients/shell/internal.h"

/* `verb` is as on the command line. */
static const msgpack_object *find_in_kind(const shell_list *methods, pdx_span kind,
                                          const char *verb) {
    char name[2 * sizeof(pdx_excerpt)];
    snprintf(name, sizeof name, "%s.%s", PDX_SHOW(kind),
             strcmp(verb, "ms") == 0 ? "matching_statistics" : verb);
    return shell_find(methods->items, methods->count, pdx_span_of(name));
}

size_t shell_method_of(const shell *state, shell_arguments line, const msgpack_object **method) {
    const shell_list *methods = &state->daemon.methods;
    pdx_span first = pdx_span_of(line.words[0].text);
    if ((*method = shell_find(methods->items, methods->count, first)))
        return 1;
    if (line.count > 1 && (*method = find_in_kind(methods, first, line.words[1].text)))
        return 2;
    if (pdx_span_is(first, "mem") && (*method = find_in_kind(methods, first, "find")))
        return 1;
    const msgpack_object *in_use =
        state->index ? shell_index_named(&state->daemon, pdx_span_of(state->index)) : NULL;
    if (in_use)
        *method = find_in_kind(methods, shell_text_at(in_use, "kind"), line.words[0].text);
    return *method ? 1 : 0;
}
