/* The state of a shell, and its parts. */
#ifndef PDX_SHELL_INTERNAL_H
#define PDX_SHELL_INTERNAL_H

#include "clients/shell/daemon_link.h"
#include "clients/shell/result_table.h"
#include "clients/shell/words.h"
#include "protocol/methods.h"

typedef struct shell {
    shell_daemon daemon;
    char *index; /* in use, or NULL */
    shell_mode mode;
    bool is_interactive, is_over;
} shell;

typedef struct shell_arguments {
    const shell_word *words;
    size_t count;
} shell_arguments;

static inline shell_arguments shell_skip(shell_arguments arguments, size_t count) {
    return (shell_arguments){arguments.words + count, arguments.count - count};
}

/* commands.c */
bool shell_run_line(shell *state, pdx_span text, pdx_error *error);
bool shell_use(shell *state, const char *index, pdx_error *error);
/* Adds the shell's own commands, then the daemon's methods. */
bool shell_list_commands(const shell *state, pdx_texts *names, pdx_error *error);
/* As shell_method_of, but none is an error, with a suggestion. */
size_t shell_require_method(shell *state, shell_arguments line, const msgpack_object **method,
                            pdx_error *error);

/*
 * method_lookup.c: the method that the first word, or the first two, name. Returns how many, or 0.
 * "join reach" is join.reach, and so is "reach" while a join index is in use.
 */
size_t shell_method_of(const shell *state, shell_arguments line, const msgpack_object **method);

/* request.c: the params of a query. All zeros is an empty one. */
typedef struct shell_request {
    const pdx_method *method;
    pdx_buffer head;    /* the index, and the batch if it takes one */
    pdx_buffer options; /* keys and values */
    size_t option_count;
    pdx_texts labels;       /* of the items, as they were typed */
    shell_word_list others; /* the words that are no options */
    bool counts, is_paged, has_ids, has_patterns;
    bool has_linkages; /* its index has, so a query's linkages are nodes */
} shell_request;

/* `listed` is the method as the daemon lists it. */
bool shell_request_parse(shell_request *request, const shell *state, const msgpack_object *listed,
                         shell_arguments words, pdx_error *error);
void shell_request_free(shell_request *request);

/* The same in steps: the options and the index, which leaves the items' words; then each item. */
bool shell_request_begin(shell_request *request, const shell *state, const msgpack_object *listed,
                         shell_arguments *arguments, pdx_error *error);
size_t shell_item_size(pdx_item_type type, shell_arguments words);
bool shell_pack_item(shell_request *request, shell_arguments item, msgpack_packer *packer,
                     pdx_error *error);

/* answers.c: each calls, and prints the answer with its time. */
bool shell_ask(shell *state, const shell_request *request, pdx_error *error);
bool shell_ask_plainly(shell *state, const char *method, size_t count, pdx_span params,
                       pdx_error *error);

/* help.c */
void shell_list_methods(const shell_list *methods);
bool shell_help_for(const msgpack_object *listed, pdx_error *error);

/* completion.c: the words that may follow those of `line`. */
bool shell_complete(const shell *state, shell_arguments line, pdx_span begun, pdx_texts *found,
                    pdx_error *error);

/* line_editor.c */
bool shell_edit(shell *state, pdx_error *error);

#endif
