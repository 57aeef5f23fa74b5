/* The shell on a terminal: libedit, the history, Tab and Ctrl-C. */
#include <fcntl.h>
#include <histedit.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "clients/cli/spelling.h"
#include "clients/shell/internal.h"

static shell *state_of(EditLine *editor) {
    void *state = NULL;
    el_get(editor, EL_CLIENTDATA, &state);
    return state;
}

static char *prompt(EditLine *editor) {
    static char text[sizeof(pdx_excerpt) + 2];
    const char *index = state_of(editor)->index;
    snprintf(text, sizeof text, "%s> ", PDX_SHOW(pdx_span_of(index ? index : "pathdex")));
    return text;
}

static size_t common_prefix(const pdx_texts *found) {
    pdx_span first = pdx_texts_at(found, 0);
    size_t size = first.size;
    for (size_t i = 1; i < found->ends.count; i++) {
        pdx_span other = pdx_texts_at(found, i);
        size_t same = 0;
        while (same < pdx_min(size, other.size) && first.data[same] == other.data[same])
            same++;
        size = same;
    }
    while (size > 0 && !pdx_is_printable((pdx_span){first.data, size}))
        size--;
    return size;
}

static void list_choices(const pdx_texts *found) {
    enum { SCREEN = 80 };
    size_t widest = 0;
    for (size_t i = 0; i < found->ends.count; i++)
        widest = pdx_max(widest, pdx_texts_at(found, i).size + 2);
    for (size_t i = 0; i < found->ends.count; i++) {
        pdx_span each = pdx_texts_at(found, i);
        printf("%s%-*.*s", i % pdx_max(SCREEN / pdx_max(widest, 1), 1) == 0 ? "\n" : "",
               (int)widest, (int)each.size, each.data);
    }
    putchar('\n');
}

/* Completes the word as far as all choices agree, and lists them where that adds nothing. */
static unsigned char offer(EditLine *editor, pdx_span begun, const pdx_texts *found) {
    pdx_span first = pdx_texts_at(found, 0);
    pdx_span agreed = {first.data, common_prefix(found)};
    if (found->ends.count > 1 && (agreed.size <= begun.size || pdx_span_has(agreed, ' '))) {
        list_choices(found);
        return CC_REDISPLAY;
    }
    pdx_buffer text = {0};
    shell_quote(&text, agreed);
    bool is_whole = found->ends.count == 1 && !pdx_span_ends_with(first, "=") &&
                    !pdx_span_ends_with(first, "/");
    pdx_buffer_append(&text, is_whole ? " " : "", is_whole ? 2 : 1);
    int characters = 0;
    for (size_t at = 0; at < begun.size; characters++)
        at += pdx_max(pdx_utf8_size(pdx_span_skip(begun, at)), 1);
    if (!text.failed) {
        el_deletestr(editor, characters);
        el_insertstr(editor, text.data);
    }
    pdx_buffer_free(&text);
    return CC_REFRESH;
}

static unsigned char complete(EditLine *editor, int key) {
    (void)key;
    shell *state = state_of(editor);
    const LineInfo *typed = el_line(editor);
    const char *start = typed->cursor;
    while (start > typed->buffer && !pdx_is_blank(start[-1]))
        start--;
    pdx_span begun = pdx_span_between(start, typed->cursor);
    pdx_error ignored;
    pdx_texts found = {0};
    shell_line line;
    bool ok = shell_split(&line, pdx_span_between(typed->buffer, start), &ignored) &&
              shell_complete(state, (shell_arguments){line.words.items, line.words.count}, begun,
                             &found, &ignored);
    unsigned char result =
        ok && found.ends.count > 0 ? offer(editor, begun, &found) : CC_REFRESH_BEEP;
    shell_line_free(&line);
    pdx_texts_free(&found);
    return result;
}

/* Also after "call", and where "auth" is mistyped. */
static bool may_hold_token(pdx_span line) {
    for (size_t i = 0; i < 2; i++) {
        pdx_span word = pdx_span_word(&line);
        if (cli_is_near(word, pdx_span_of("auth")) || pdx_span_find(word, "auth"))
            return true;
    }
    return false;
}

/* Made first, so that only its owner can ever read it. NULL for none. */
static char *history_path(void) {
    const char *named = getenv("PATHDEX_HISTORY");
    const char *home = getenv("HOME");
    pdx_error ignored;
    char *path = named  ? pdx_format(&ignored, "%s", named)
                 : home ? pdx_format(&ignored, "%s/.pathdex_history", home)
                        : NULL;
    int fd = path && strcmp(path, "/dev/null") != 0
                 ? open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600)
                 : -1;
    if (fd >= 0) {
        close(fd);
        return path;
    }
    pdx_free(path);
    return NULL;
}

/*
 * libedit gives up a line only when a signal breaks its wait for a key. A Ctrl-C that comes while
 * it draws or completes would be lost, so a timer repeats it until the line is given up.
 */
static void keep_interrupting(int signal) {
    enum { AGAIN_US = 100000 };
    const struct timeval again = {.tv_usec = AGAIN_US};
    if (signal == SIGINT) {
        shell_interrupted = 1;
        setitimer(ITIMER_REAL, &(struct itimerval){again, again}, NULL);
    }
}

/* NULL at the end of the input, and after Ctrl-C even if the line was then ended. */
static const char *read_line(EditLine *editor, int *size) {
    const struct sigaction insist = {.sa_handler = keep_interrupting};
    bool was_sound = !ferror(stdout);
    shell_interrupted = 0;
    sigaction(SIGALRM, &insist, NULL);
    sigaction(SIGINT, &insist, NULL);
    const char *typed = el_gets(editor, size);
    shell_catch_interrupts();
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    /* Ctrl-C or a resize may break a write of libedit's. That costs some echo, and no answer. */
    if (was_sound)
        clearerr(stdout);
    return shell_interrupted ? NULL : typed;
}

static void read_lines(shell *state, EditLine *editor, History *past, const char *path) {
    HistEvent event;
    while (!state->is_over) {
        int size = 0;
        const char *typed = read_line(editor, &size);
        if (!typed || size <= 0) {
            putchar('\n');
            state->is_over = !shell_interrupted;
            continue;
        }
        pdx_span line = pdx_span_trim((pdx_span){typed, strcspn(typed, "\n")});
        pdx_error error;
        char *kept = line.size > 0 && !may_hold_token(line)
                         ? pdx_format(&error, "%.*s", (int)line.size, line.data)
                         : NULL;
        if (kept && history(past, &event, H_ENTER, kept) > 0 && path)
            history(past, &event, H_SAVE, path);
        pdx_free(kept);
        if (!shell_run_line(state, line, &error))
            cli_say("%s", error.message);
    }
}

bool shell_edit(shell *state, pdx_error *error) {
    enum { HISTORY_LINES = 1000 };
    EditLine *editor = el_init("pathdex", stdin, stdout, stderr);
    History *past = history_init();
    char *path = history_path();
    HistEvent event;
    if (editor && past) {
        history(past, &event, H_SETSIZE, HISTORY_LINES);
        history(past, &event, H_SETUNIQUE, 1);
        if (path)
            history(past, &event, H_LOAD, path);
        el_set(editor, EL_CLIENTDATA, state);
        el_set(editor, EL_PROMPT, prompt);
        el_set(editor, EL_EDITOR, "emacs");
        el_set(editor, EL_HIST, history, past);
        el_set(editor, EL_SIGNAL, 1);
        /* el_set would copy the two texts, and never free them. */
        el_wset(editor, EL_ADDFN, L"complete", L"complete a word", complete);
        el_set(editor, EL_BIND, "^I", "complete", NULL);
        el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
        el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
        el_source(editor, NULL);
        read_lines(state, editor, past, path);
    }
    if (editor)
        el_end(editor);
    if (past)
        history_end(past);
    pdx_free(path);
    return state->is_over || pdx_fail_memory(error);
}
