/* The words of queries: a command's arguments, or the lines of a file if it has just one that is.
 */
#ifndef PDX_CLI_INPUT_QUERY_WORDS_H
#define PDX_CLI_INPUT_QUERY_WORDS_H

#include "clients/cli/cli.h"
#include "clients/cli/input/query_table.h"

typedef struct cli_words {
    cli_operands arguments; /* not yet taken */
    bool from_file;
    pdx_lines lines;
    bool splits;    /* a line holds several words */
    pdx_span line;  /* what is left of it */
    char separator; /* of its words: a tab if it has any, and otherwise a space */
    bool noted;     /* that words are taken as they stand */
    /* Set this where no pattern can hold a blank, a quote, a # or a separator. */
    bool has_only_letters;
    bool started;
    cli_table table;
    size_t taken; /* of its cells */
} cli_words;

/* Prints the notes of a reader. */
extern const pdx_progress cli_notes;

/* "-" does too. */
bool cli_names_a_file(const char *word);

/*
 * One argument that is "-" or an existing file is read for its lines. Unless `splits`, each line is
 * one word, exactly as it stands. Call cli_words_close afterwards, whether this succeeds or not.
 */
bool cli_words_open(cli_words *words, cli_operands arguments, bool splits, pdx_error *error);
void cli_words_close(cli_words *words);

/* Has a file read as a table of such queries. Call it before the first query. */
bool cli_words_as_table(cli_words *words, cli_shape shape, pdx_error *error);

/* Moves to the next query: the next line that is not empty, or the arguments that are left. */
pdx_read cli_words_begin_query(cli_words *words, pdx_error *error);

/* False if the query has no more. The word is valid until the next query. */
bool cli_words_next(cli_words *words, pdx_span *word);

/* Whether a line has no words left over. */
bool cli_words_end_query(cli_words *words);

/* Puts the file and line before the error's message, if there is a file. */
void cli_words_locate(const cli_words *words, pdx_error *error);

#endif
