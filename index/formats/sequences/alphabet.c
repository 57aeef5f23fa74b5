#include "index/formats/sequences/alphabet.h"

static const char *const names[] = {
    [PDX_DNA] = "dna", [PDX_PROTEIN] = "protein", [PDX_TEXT] = "text"};

const char *pdx_alphabet_name(pdx_alphabet alphabet) {
    return names[alphabet];
}

bool pdx_alphabet_named(const char *name, pdx_alphabet *alphabet, pdx_error *error) {
    for (*alphabet = PDX_DNA; *alphabet < PDX_ALPHABETS; ++*alphabet)
        if (pdx_span_is_any(pdx_span_of(name), names[*alphabet]))
            return true;
    return pdx_fail_argument(error, "unknown alphabet '%s'; use dna, protein or text", name);
}

size_t pdx_count_letters(pdx_span text) {
    /* Nearly every line is all letters, and a loop without an exit is one that vectorises. */
    unsigned char others = 0;
    for (size_t i = 0; i < text.size; i++)
        others |= (unsigned char)!pdx_is_letter(text.data[i]);
    if (!others)
        return text.size;
    size_t count = 0;
    while (pdx_is_letter(text.data[count]))
        count++;
    return count;
}

size_t pdx_count_letters_of(pdx_alphabet alphabet, pdx_span text) {
    size_t count = pdx_count_letters(text);
    while (count < text.size && pdx_is_letter_of(alphabet, text.data[count]))
        count++;
    return count;
}

/* No IUPAC code is one of these, and about a third of a protein is. */
bool pdx_looks_like_protein(pdx_span letters) {
    size_t foreign = 0;
    for (size_t i = 0; i < letters.size; i++)
        foreign += pdx_is_one_of(pdx_upper(letters.data[i]), "EFILPQ");
    return 10 * foreign > letters.size;
}

char pdx_complement(char letter) {
    static const char complements[] = "TVGHEFCDIJMLKNOPQYSAABWXRZ";
    return complements[pdx_upper(letter) - 'A'];
}
