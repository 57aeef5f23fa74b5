#include "clients/cli/input/query_words.h"

#include <sys/stat.h>

#include "index/formats/sequences/fasta.h"

static void say_note(void *context, const char *message) {
    (void)context;
    cli_say("note: %s", message);
}

const pdx_progress cli_notes = {.note = say_note};

bool cli_names_a_file(const char *word) {
    struct stat file;
    return strcmp(word, "-") == 0 || (stat(word, &file) == 0 && !S_ISDIR(file.st_mode));
}

bool cli_words_open(cli_words *words, cli_operands arguments, bool splits, pdx_error *error) {
    *words = (cli_words){.arguments = arguments,
                         .from_file = arguments.count == 1 && cli_names_a_file(arguments.words[0]),
                         .splits = splits};
    bool ok =
        !words->from_file || pdx_lines_open(&words->lines, arguments.words[0], &cli_notes, error);
    words->lines.keeps_bytes = true;
    return ok;
}

void cli_words_close(cli_words *words) {
    if (words->from_file)
        pdx_lines_close(&words->lines);
    cli_table_close(&words->table);
}

bool cli_words_as_table(cli_words *words, cli_shape shape, pdx_error *error) {
    return !words->from_file || cli_table_open(&words->table, &words->lines, shape, error);
}

static bool is_empty(const cli_words *words) {
    if (words->line.size > 0 && pdx_is_letter(words->line.data[0]))
        return false;
    pdx_span trimmed = pdx_span_trim(words->line);
    if (words->has_only_letters)
        return strspn(words->line.data, " \t,;") >= words->line.size || trimmed.data[0] == '#';
    return (words->splits ? trimmed : words->line).size == 0;
}

/* A line that is a pattern as it stands is not split, which is quicker. */
static bool split_letters(cli_words *words, pdx_error *error) {
    cli_table *table = &words->table;
    if (pdx_count_letters(words->line) == words->line.size || pdx_span_has(words->line, 0))
        return true;
    pdx_span line = pdx_span_trim(words->line);
    char separator = cli_separator_in(line);
    if (!pdx_table_split(&table->row, line.data, separator, error))
        return false;
    table->cells = table->row.fields.items;
    table->count = table->row.fields.count;
    if (!words->splits && table->count > 1) {
        if (!table->noted_more)
            pdx_lines_note(&words->lines, words->lines.number,
                           "what follows column 1 is passed over, here and below");
        table->noted_more = true;
        table->count = 1;
    }
    return true;
}

static pdx_read next_line(cli_words *words, pdx_error *error) {
    if (words->table.lines)
        return cli_table_next(&words->table, &words->line, error);
    pdx_read read;
    words->table.count = 0;
    while ((read = pdx_lines_next(&words->lines, &words->line, error)) == PDX_READ_ONE &&
           is_empty(words))
        continue;
    return read;
}

/* A pattern may be any word. */
static void note_heading(const cli_words *words) {
    pdx_span rest = words->line;
    pdx_span first =
        words->table.count > 0 ? words->table.cells[0] : pdx_span_cut(&rest, words->separator);
    if (pdx_span_is_any(first, "pattern patterns query queries sequence kmer motif outer"))
        pdx_lines_note(&words->lines, words->lines.number,
                       "'%s' is taken as a pattern; remove the line if it is a header",
                       PDX_SHOW(first));
}

pdx_read cli_words_begin_query(cli_words *words, pdx_error *error) {
    if (!words->from_file)
        return words->arguments.count > 0 ? PDX_READ_ONE : PDX_READ_END;
    pdx_read read = next_line(words, error);
    if (read == PDX_READ_END && !words->started)
        cli_say("note: %s holds no queries", words->lines.name);
    words->taken = 0;
    if (read == PDX_READ_ONE && words->table.count == 0) {
        words->separator = pdx_span_has(words->line, '\t') ? '\t' : ' ';
        if (words->has_only_letters && !split_letters(words, error))
            return PDX_READ_FAILED;
        if (!words->started)
            note_heading(words);
    }
    words->started = true;
    return read;
}

/* A pattern may hold any byte, so these are kept; but an editor or a spreadsheet may have added
 * them. */
static void note_padding(cli_words *words, pdx_span word) {
    if (word.size == 0 || (pdx_is_letter(word.data[0]) && pdx_is_letter(word.data[word.size - 1])))
        return;
    bool quoted =
        word.size >= 2 && pdx_span_starts_with(word, "\"") && pdx_span_ends_with(word, "\"");
    if (words->noted || !(quoted || pdx_span_trim(word).size < word.size))
        return;
    words->noted = true;
    pdx_lines_note(&words->lines, words->lines.number,
                   "the %s around '%s' count as letters, here and on later lines",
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
    if (words->table.count > 0) {
        if (words->taken == words->table.count)
            return false;
        *word = words->table.cells[words->taken++];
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
    if (words->table.count > 0)
        return words->taken == words->table.count;
    return !words->from_file || pdx_span_trim(words->line).size == 0;
}

void cli_words_locate(const cli_words *words, pdx_error *error) {
    if (words->from_file)
        pdx_lines_locate(&words->lines, words->lines.number, error);
}
