/* The list of methods, and one method's help, from the daemon's table. */
#include "clients/shell/internal.h"
#include "clients/shell/method_examples.h"

/* Empty for a method of no kind. */
static pdx_span kind_of(const msgpack_object *listed) {
    pdx_span name = shell_text_at(listed, "name");
    return pdx_span_has(name, '.') ? pdx_span_cut(&name, '.') : pdx_span_of("");
}

static bool is_first_of_its_kind(const shell_list *methods, size_t place) {
    for (size_t i = 0; i < place; i++)
        if (pdx_span_equal(kind_of(&methods->items[i]), kind_of(&methods->items[place])))
            return false;
    return true;
}

/* A line for each kind. */
void shell_list_methods(const shell_list *methods) {
    puts("\nThe daemon's methods, as in 'mem.find ACGT... min_length=12 --count':");
    for (size_t first = 0; first < methods->count; first++) {
        if (!is_first_of_its_kind(methods, first))
            continue;
        putchar(' ');
        for (size_t i = first; i < methods->count; i++)
            if (pdx_span_equal(kind_of(&methods->items[i]), kind_of(&methods->items[first])))
                printf(" %s", PDX_SHOW(shell_text_at(&methods->items[i], "name")));
        putchar('\n');
    }
    puts("The kind of the index in use may be left out, as in 'find ACGT...'.");
}

static void put_option(pdx_buffer *out, const msgpack_object *option) {
    enum { HELP_COLUMN = 26 };
    size_t start = out->size;
    msgpack_object_array choices = shell_items_of(pdx_map_get(option, "choices"));
    bool is_flag = pdx_map_get(option, "default")->type == MSGPACK_OBJECT_BOOLEAN;
    pdx_buffer_text(out, is_flag ? "  --" : "  ");
    cli_tsv_field(out, shell_text_at(option, "name"));
    pdx_buffer_text(out, is_flag ? "" : choices.size > 0 ? "=WORD" : "=N");
    do
        pdx_buffer_put(out, ' ');
    while (!out->failed && out->size - start < HELP_COLUMN);
    cli_tsv_field(out, shell_text_at(option, "help"));
    pdx_buffer_put(out, '\n');
}

bool shell_help_for(const msgpack_object *listed, pdx_error *error) {
    pdx_span name = shell_text_at(listed, "name");
    msgpack_object_array options = shell_items_of(pdx_map_get(listed, "options"));
    const char *example = shell_guide_to(name).example;
    pdx_buffer out = {0};
    cli_tsv_field(&out, name);
    pdx_buffer_text(&out, ": ");
    cli_tsv_field(&out, shell_text_at(listed, "help"));
    pdx_buffer_put(&out, '\n');
    for (size_t i = 0; i < options.size; i++)
        if (!pdx_span_is_any(shell_text_at(&options.ptr[i], "name"), "page after"))
            put_option(&out, &options.ptr[i]);
    if (example) {
        pdx_buffer_text(&out, "Example: ");
        pdx_buffer_span(&out, name);
        pdx_buffer_text(&out, example[0] ? " " : "");
        pdx_buffer_text(&out, example);
        pdx_buffer_put(&out, '\n');
    }
    bool ok = cli_write(&out, error);
    pdx_buffer_free(&out);
    return ok;
}
