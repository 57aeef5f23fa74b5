/* Runs a line: one of the shell's own commands, or a method of the daemon. */
#include <unistd.h>

#include "clients/cli/json.h"
#include "clients/cli/spelling.h"
#include "clients/shell/internal.h"
#include "index/index.h"

typedef struct command {
    const char *name, *usage, *help, *example;
    size_t least, most; /* arguments */
    bool (*run)(shell *state, shell_arguments arguments, pdx_error *error);
} command;

static bool require_index(const shell_daemon *daemon, pdx_span name, pdx_error *error) {
    const shell_list *indexes = &daemon->indexes;
    pdx_texts names = {0};
    bool ok = shell_index_named(daemon, name) ||
              (shell_add_names(&names, indexes->items, indexes->count, NULL, error) &&
               cli_fail_unknown("index", name, &names, "'indexes' lists them", error));
    pdx_texts_free(&names);
    return ok;
}

/* A name that a private daemon does not have is one of the shared daemon. */
bool shell_use(shell *state, const char *index, pdx_error *error) {
    shell_daemon *daemon = &state->daemon;
    bool is_file = cli_is_index_file(index);
    pdx_span name = is_file ? pdx_index_name(index) : pdx_span_of(index);
    bool stays = !is_file && daemon->client &&
                 (!daemon->file || pdx_span_equal(pdx_index_name(daemon->file), name));
    if (!stays) {
        if (!shell_connect(daemon, is_file ? index : NULL, error))
            return false;
        pdx_free(state->index);
        state->index = NULL;
    }
    char *copy = shell_refresh(daemon, error) && require_index(daemon, name, error)
                     ? pdx_format(error, "%.*s", (int)name.size, name.data)
                     : NULL;
    if (copy) {
        pdx_free(state->index);
        state->index = copy;
    }
    return copy != NULL;
}

static bool run_use(shell *state, shell_arguments arguments, pdx_error *error) {
    return shell_use(state, arguments.words[0].text, error);
}

static bool run_mode(shell *state, shell_arguments arguments, pdx_error *error) {
    static const char *const names[] = {
        [SHELL_TABLE] = "table", [SHELL_TSV] = "tsv", [SHELL_JSON] = "json"};
    for (size_t i = 0; i < PDX_COUNT(names); i++) {
        if (strcmp(arguments.words[0].text, names[i]) == 0) {
            state->mode = (shell_mode)i;
            return true;
        }
    }
    return pdx_fail_argument(error, "the mode is table, tsv or json");
}

static bool run_auth(shell *state, shell_arguments arguments, pdx_error *error) {
    char *typed = arguments.count == 0 && state->is_interactive ? getpass("Token: ") : NULL;
    const char *token = arguments.count > 0 ? arguments.words[0].text : typed;
    msgpack_object role;
    bool ok = token ? shell_authenticate(&state->daemon, token, &role, error)
                    : pdx_fail_argument(error, "auth needs a token");
    if (typed)
        explicit_bzero(typed, strlen(typed));
    if (ok && pdx_is_text(&role))
        cli_say("the token's role is %s", PDX_SHOW(pdx_text_of(&role)));
    return ok && shell_refresh(&state->daemon, error);
}

/* Each word is JSON, but for the name of an index, which is by default the one in use. */
static bool call_plainly(shell *state, const char *name, shell_arguments arguments,
                         pdx_error *error) {
    const pdx_method *method = pdx_method_named(pdx_span_of(name));
    bool takes_index = method && pdx_takes_index(method);
    const shell_word in_use = {state->index, true};
    if (takes_index && arguments.count == 0 && state->index)
        arguments = (shell_arguments){&in_use, 1};
    pdx_buffer params = {0};
    msgpack_packer packer = pdx_packer(&params);
    bool ok = true;
    for (size_t i = 0; ok && i < arguments.count; i++) {
        if (i == 0 && takes_index)
            pdx_pack_text(&packer, arguments.words[i].text);
        else
            ok = cli_json_pack(&packer, arguments.words[i].text, error) ||
                 pdx_fail_in(error, "argument %zu", i + 1);
    }
    ok = ok && pdx_buffer_ok(&params, error) &&
         shell_ask_plainly(state, name, arguments.count, pdx_buffer_view(&params), error);
    pdx_buffer_free(&params);
    /* A reload that fails for one file takes effect for the others. */
    pdx_error ignored;
    if (strcmp(name, "reload") == 0 && state->daemon.client)
        shell_refresh(&state->daemon, &ignored);
    return ok;
}

static bool run_call(shell *state, shell_arguments arguments, pdx_error *error) {
    shell_mode mode = state->mode;
    state->mode = SHELL_JSON;
    bool ok = call_plainly(state, arguments.words[0].text, shell_skip(arguments, 1), error);
    state->mode = mode;
    return ok;
}

static bool run_quit(shell *state, shell_arguments arguments, pdx_error *error) {
    (void)arguments;
    (void)error;
    return state->is_over = true;
}

static bool run_help(shell *state, shell_arguments arguments, pdx_error *error);

static const command commands[] = {
    {"use", "INDEX", "query this index of the daemon, or this .pdx file", "gene", 1, 1, run_use},
    {"mode", "table|tsv|json", "how answers are printed", "tsv", 1, 1, run_mode},
    {"auth", "[TOKEN]", "present a token; without one, it is asked for unseen", "", 0, 1, run_auth},
    {"call", "METHOD [JSON...]", "call a method with JSON, and print JSON",
     "mem.find gene '[\"TTCAGTCATAGC\"]' '{\"min_length\": 12}'", 1, SIZE_MAX, run_call},
    {"help", "[COMMAND]", "list the commands, or explain one", "mem.find", 0, 2, run_help},
    {"quit", "", "leave, as do exit and Ctrl-D", "", 0, 0, run_quit},
};

static const command *command_named(const char *name) {
    for (size_t i = 0; i < PDX_COUNT(commands); i++)
        if (strcmp(strcmp(name, "exit") == 0 ? "quit" : name, commands[i].name) == 0)
            return &commands[i];
    return NULL;
}

bool shell_list_commands(const shell *state, pdx_texts *names, pdx_error *error) {
    const shell_list *methods = &state->daemon.methods;
    for (size_t i = 0; i < PDX_COUNT(commands); i++)
        if (!shell_find(methods->items, methods->count, pdx_span_of(commands[i].name)) &&
            !pdx_texts_add(names, pdx_span_of(commands[i].name), error))
            return false;
    return shell_add_names(names, methods->items, methods->count, NULL, error);
}

/* Before a token, or without a connection, the daemon's own error says more than a suggestion. */
size_t shell_require_method(shell *state, shell_arguments line, const msgpack_object **method,
                            pdx_error *error) {
    shell_daemon *daemon = &state->daemon;
    bool may_be_stale =
        daemon->methods.count == 0 || daemon->indexes.count == 0 || state->is_interactive;
    const pdx_method *known = pdx_method_named(pdx_span_of(line.words[0].text));
    bool needs_indexes = !known || known->kind || pdx_id_of(known) == PDX_METHOD_INDEXES;
    if (may_be_stale && !(needs_indexes ? shell_refresh : shell_refresh_methods)(daemon, error))
        return 0;
    size_t words = shell_method_of(state, line, method);
    pdx_texts names = {0};
    if (words == 0 && shell_list_commands(state, &names, error))
        cli_fail_unknown("command", pdx_span_of(line.words[0].text), &names, "'help' lists them",
                         error);
    pdx_texts_free(&names);
    return words;
}

static void list_all(const shell *state) {
    for (size_t i = 0; i < PDX_COUNT(commands); i++)
        printf("  %-4s %-18s %s\n", commands[i].name, commands[i].usage, commands[i].help);
    shell_list_methods(&state->daemon.methods);
    puts("\n'help COMMAND' has an example. Tab completes, and Ctrl-C cancels a query.");
}

static bool run_help(shell *state, shell_arguments arguments, pdx_error *error) {
    const command *own = arguments.count > 0 ? command_named(arguments.words[0].text) : NULL;
    const msgpack_object *method;
    if (arguments.count == 0 && state->daemon.methods.count == 0 && !state->is_interactive)
        shell_refresh(&state->daemon, error); /* the shell's own commands need no daemon */
    if (arguments.count == 0)
        list_all(state);
    else if (own)
        printf("%s%s%s: %s\nExample: %s%s%s\n", own->name, own->usage[0] ? " " : "", own->usage,
               own->help, own->name, own->example[0] ? " " : "", own->example);
    else
        return shell_require_method(state, arguments, &method, error) > 0 &&
               shell_help_for(method, error);
    return true;
}

static bool run_method(shell *state, shell_arguments line, pdx_error *error) {
    const msgpack_object *listed;
    size_t words = shell_require_method(state, line, &listed, error);
    if (words == 0)
        return false;
    pdx_excerpt name = pdx_excerpt_of(shell_text_at(listed, "name"));
    shell_request request = {.method = pdx_method_named(pdx_span_of(name.text))};
    if (!request.method || !request.method->kind)
        return call_plainly(state, name.text, shell_skip(line, words), error);
    bool ok = shell_request_parse(&request, state, listed, shell_skip(line, words), error) &&
              shell_ask(state, &request, error);
    shell_request_free(&request);
    return ok;
}

bool shell_run_line(shell *state, pdx_span text, pdx_error *error) {
    shell_line line;
    bool ok = shell_split(&line, text, error);
    shell_arguments words = {line.words.items, line.words.count};
    const command *own = ok && words.count > 0 ? command_named(words.words[0].text) : NULL;
    shell_interrupted = 0;
    if (own && (words.count - 1 < own->least || words.count - 1 > own->most))
        ok = pdx_fail_argument(error, "usage: %s %s", own->name, own->usage);
    else if (ok && words.count > 0)
        ok = own ? own->run(state, shell_skip(words, 1), error) : run_method(state, words, error);
    fflush(stdout);
    shell_line_free(&line);
    return ok;
}
