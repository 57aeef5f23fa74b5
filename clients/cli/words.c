#include "clients/cli/words.h"

#include <sys/stat.h>

bool cli_names_a_file(const char *word) {
    struct stat file;
    return strcmp(word, "-") == 0 || (stat(word, &file) == 0 && !S_ISDIR(file.st_mode));
}

bool cli_words_open(cli_words *words, cli_operands arguments, bool splits, pdx_error *error) {
    *words = (cli_words){.arguments = arguments,
                         .from_file = arguments.count == 1 && cli_names_a_file(arguments.words[0]),
                         .splits = splits};
    bool ok = !words->from_file || pdx_lines_open(&words->lines, arguments.words[0], NULL, error);
    words->lines.keeps_bytes = true;
    return ok;
}

void cli_words_close(cli_words *words) {
    if (words->from_file)
        pdx_lines_close(&words->lines);
}

pdx_read cli_words_begin_query(cli_words *words, pdx_error *error) {
    if (!words->from_file)
        return words->arguments.count > 0 ? PDX_READ_ONE : PDX_READ_END;
    pdx_read read;
    while ((read = pdx_lines_next(&words->lines, &words->line, error)) == PDX_READ_ONE &&
           (words->splits ? pdx_span_trim(words->line) : words->line).size == 0)
        continue;
    if (read == PDX_READ_END && words->separator == 0)
        cli_say("note: %s holds no queries", words->lines.name);
    if (read == PDX_READ_ONE)
        words->separator = pdx_span_has(words->line, '\t') ? '\t' : ' ';
    return read;
}

/* A pattern may hold any byte, so these are kept; but an editor or a spreadsheet may have added
 * them. */
static void note_padding(cli_words *words, pdx_span word) {
    bool quoted =
        word.size >= 2 && pdx_span_starts_with(word, "\"") && pdx_span_ends_with(word, "\"");
    if (words->noted || !(quoted || pdx_span_trim(word).size < word.size))
        return;
    words->noted = true;
    cli_say("note: %s:%llu: the %s around '%s' count as letters, here and on later lines",
            words->lines.name, (unsigned long long)words->lines.number,
            quoted ? "quotes" : "blanks", PDX_SHOW(word));
}

bool cli_words_next(cli_words *words, pdx_span *word) {
    if (!words->from_file) {
        if (words->arguments.count == 0)
            return false;
        words->arguments.count--;
        *word = pdx_span_of(*words->arguments.words++);
        return true;
    }
    if (words->splits && words->separator == ' ')
        words->line = pdx_span_trim(words->line);
    if (words->line.size == 0)
        return false;
    *word = pdx_span_cut(&words->line, (char)(words->splits ? words->separator : '\n'));
    note_padding(words, *word);
    return true;
}

bool cli_words_end_query(cli_words *words) {
    return !words->from_file || pdx_span_trim(words->line).size == 0;
}

void cli_words_locate(const cli_words *words, pdx_error *error) {
    if (words->from_file)
        pdx_lines_locate(&words->lines, words->lines.number, error);
}

char cli_name_separator(pdx_span line) {
    for (const char *each = "\t,;"; *each; each++)
        if (pdx_span_has(line, *each))
            return *each;
    return ' ';
}

pdx_span cli_take_name(pdx_span *line, char separator) {
    *line = pdx_span_trim(*line);
    const char *quote =
        pdx_span_starts_with(*line, "\"") ? pdx_span_find(pdx_span_skip(*line, 1), "\"") : NULL;
    if (!quote || (quote + 1 < line->data + line->size && quote[1] != separator))
        return pdx_span_trim(pdx_span_cut(line, separator));
    pdx_span name = pdx_span_between(line->data + 1, quote);
    *line = pdx_span_skip(*line, pdx_min(name.size + 3, line->size));
    return name;
}
