/* What the readers of glycans guess or leave out. Each kind gets one note a file, with a count. */
#ifndef PDX_FORMATS_NODE_LABELLED_GLYCAN_NOTES_H
#define PDX_FORMATS_NODE_LABELLED_GLYCAN_NOTES_H

#include "index/formats/node_labelled/reader.h"

typedef enum glycan_guess {
    GUESS_FLOATING,
    GUESS_SPACER,
    GUESS_POSITION,
    GUESS_EXTENDED,
    GUESS_UNKNOWN_SUGAR,
    GUESS_SITE,
    GUESS_REPEAT,
    GUESS_COUNT,
} glycan_guess;

/* All zeros is empty. */
typedef struct glycan_notes {
    bool drafted[GUESS_COUNT]; /* of the record that is being read */
    size_t counts[GUESS_COUNT];
    const char *first_places[GUESS_COUNT];
} glycan_notes;

/* Ends a record. The guesses of one that was not `read` do not count. */
static inline bool finish_glycan(node_labelled_reader *reader, glycan_notes *notes,
                                 const char *place, bool read) {
    for (size_t i = 0; i < GUESS_COUNT; i++) {
        if (read && notes->drafted[i] && notes->counts[i]++ == 0)
            notes->first_places[i] = place;
        notes->drafted[i] = false;
    }
    return read || reject_record(reader);
}

static inline void give_glycan_notes(node_labelled_reader *reader, const glycan_notes *notes) {
    static const char *const texts[GUESS_COUNT][2] = {
        {"floating parts are left out, and the fixed part is indexed",
         "to index such a part, attach it to a residue"},
        {"a spacer after the reducing end is left out",
         "to keep it, write it as a residue, as in GlcNAc(b1-1)Sp8"},
        {"a linkage that lacks a position starts at the anomeric carbon, and ends at ? if no other "
         "is given",
         "for another reading write both, as in (b1-4)"},
        {"extended names get their condensed labels, as GlcNAc for b-D-GlcpNAc",
         "for other labels write the condensed notation"},
        {"an extended name whose condensed form is not known is kept as the label",
         "for another label write the condensed notation"},
        {"a protein and site before the glycan, as in P01857_180_, is no part of a residue",
         "to keep it in the label, join it with another sign than _"},
        {"the repeating unit of this BRACKET is read once", "for more, write the units out"},
    };
    for (size_t i = 0; i < GUESS_COUNT; i++)
        if (notes->counts[i] > 0)
            pdx_document_note(reader->document, notes->first_places[i], "%s (%zu %s); %s",
                              texts[i][0], notes->counts[i],
                              notes->counts[i] == 1 ? "glycan" : "glycans, from this one on",
                              texts[i][1]);
}

#endif
