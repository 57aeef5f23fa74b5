/* What the letters of a sequence are, and which of them are equal. */
#ifndef PDX_FORMATS_SEQUENCES_ALPHABET_H
#define PDX_FORMATS_SEQUENCES_ALPHABET_H

#include "index/base/error.h"
#include "index/base/text.h"

/* Index files hold these numbers. */
typedef enum pdx_alphabet {
    PDX_DNA,     /* letters of either case, with U for T. Only A, C, G and T match */
    PDX_PROTEIN, /* letters of either case, and '*'. X matches nothing */
    PDX_TEXT,    /* every byte but 0 and 255, which no UTF-8 text needs */
    PDX_ALPHABETS
} pdx_alphabet;

const char *pdx_alphabet_name(pdx_alphabet alphabet);
bool pdx_alphabet_named(const char *name, pdx_alphabet *alphabet, pdx_error *error);

/* One spelling for all that stand for the same letter. */
static inline char pdx_fold(pdx_alphabet alphabet, char letter) {
    if (alphabet == PDX_TEXT)
        return letter;
    letter = pdx_upper(letter);
    return (char)(alphabet == PDX_DNA && letter == 'U' ? 'T' : letter);
}

static inline bool pdx_is_letter_of(pdx_alphabet alphabet, char c) {
    if (alphabet == PDX_TEXT)
        return c != 0 && c != '\xff';
    return pdx_is_letter(c) || (alphabet == PDX_PROTEIN && c == '*');
}

/* Of a folded letter. */
static inline bool pdx_can_match(pdx_alphabet alphabet, char letter) {
    if (alphabet == PDX_DNA)
        return letter == 'A' || letter == 'C' || letter == 'G' || letter == 'T';
    return pdx_is_letter_of(alphabet, letter) && (alphabet == PDX_TEXT || letter != 'X');
}

/* The length of the longest prefix that is all letters. */
size_t pdx_count_letters(pdx_span text);

/* The same for the letters of an alphabet. */
size_t pdx_count_letters_of(pdx_alphabet alphabet, pdx_span text);

/* Of letters that were given as DNA. */
bool pdx_looks_like_protein(pdx_span letters);

/* The folded letter on the other strand of DNA, for IUPAC codes too. */
char pdx_complement(char letter);

#endif
