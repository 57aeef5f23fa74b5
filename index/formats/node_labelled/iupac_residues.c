/* The name of a residue: where it ends, what it must not hold, and its condensed form. */
#include "index/formats/node_labelled/iupac_words.h"

enum { STEM = 3 };

/* Those of the Symbol Nomenclature for Glycans, with the commonest first. */
static const monosaccharide sugars[] = {
    {"Glc", 'D', '1'}, {"Gal", 'D', '1'}, {"Man", 'D', '1'}, {"Fuc", 'L', '1'}, {"Neu", 'D', '2'},
    {"Rha", 'L', '1'}, {"Xyl", 'D', '1'}, {"Ara", 'L', '1'}, {"Kdo", 'D', '2'}, {"Kdn", 'D', '2'},
    {"Ido", 'L', '1'}, {"Rib", 'D', '1'}, {"Fru", 'D', '2'}, {"Qui", 'D', '1'}, {"Gul", 'D', '1'},
    {"Alt", 'L', '1'}, {"All", 'D', '1'}, {"Tal", 'D', '1'}, {"Lyx", 'D', '1'}, {"Oli", 'D', '1'},
    {"Tyv", 'D', '1'}, {"Abe", 'D', '1'}, {"Par", 'D', '1'}, {"Dig", 'D', '1'}, {"Col", 'L', '1'},
    {"Bac", 'D', '1'}, {"Mur", 'D', '1'}, {"Api", 'L', '1'}, {"Tag", 'D', '2'}, {"Sor", 'L', '2'},
    {"Psi", 'D', '2'}, {"Dha", 'D', '2'}, {"Pse", 0, '2'},   {"Leg", 0, '2'},   {"Aci", 0, '2'},
    {"Sia", 0, '2'},   {"Hex", 0, '1'},   {"Pen", 0, '1'},   {"KDN", 'D', '2'}, {"KDO", 'D', '2'},
};

static bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

const monosaccharide *find_sugar(pdx_span text) {
    if (text.size < STEM || !is_capital(text.data[0]))
        return NULL;
    for (size_t i = 0; i < PDX_COUNT(sugars); i++)
        if (memcmp(text.data, sugars[i].name, STEM) == 0)
            return &sugars[i];
    return NULL;
}

static bool starts_with_common_sugar(pdx_span text) {
    return text.size >= STEM && is_capital(text.data[0]) &&
           pdx_span_is_any((pdx_span){text.data, STEM}, COMMON_SUGARS);
}

size_t modifier_size(pdx_span text) {
    if (text.size < 4 || !pdx_is_digit(text.data[1]) || !pdx_is_one_of(text.data[0], "(["))
        return 0;
    bool has_letter = false;
    size_t size = 2;
    for (; size < text.size; size++) {
        has_letter |= pdx_is_letter(text.data[size]);
        if (!pdx_is_letter(text.data[size]) && !pdx_is_one_of(text.data[size], "0123456789,"))
            break;
    }
    return has_letter && size < text.size && text.data[size] == (text.data[0] == '(' ? ')' : ']')
               ? size + 1
               : 0;
}

bool starts_with_modifier(pdx_span text) {
    return modifier_size(text) > 0;
}

bool is_array_spacer(pdx_span text) {
    if (!take_prefix(&text, "Sp") && !take_prefix(&text, "sp"))
        return false;
    take_position(&text);
    return text.size == 0;
}

/* The first byte of "a", "b", "α" or "β". */
static bool may_start_anomer(char c) {
    return c == 'a' || c == 'b' || c == '\xce';
}

/* Like "b1-4", "β4" or "b4GlcNAc", which no residue's name holds. */
static bool is_surely_linkage(pdx_span text) {
    bool is_greek = !pdx_is_letter(text.data[0]);
    iupac_linkage linkage = take_linkage_fields(&text);
    return linkage.anomer && linkage.own.size > 0 &&
           (is_greek ||
            (linkage.has_dash ? linkage.other.size > 0 : starts_with_common_sugar(text)));
}

/* After a sugar's name less will do, as in "Galb(1-4)", "Galb4[" and "Galb-Sp8". */
static bool starts_short_linkage(pdx_span text, bool in_short_form) {
    if (is_surely_linkage(text))
        return true;
    iupac_linkage linkage = take_linkage_fields(&text);
    if (!linkage.anomer)
        return false;
    if (linkage.has_dash)
        return in_short_form || is_array_spacer(text);
    if (opens_linkage(text))
        return linkage.own.size == 0 && pdx_is_digit(text.data[1]);
    if (starts_with_one_of(text, "()[]"))
        return in_short_form || (linkage.own.size > 0 && !starts_with_modifier(text));
    return in_short_form && (text.size == 0 || find_sugar(text));
}

/* How much of `rest` belongs to the residue for certain. It is 0 at the residue's end. */
static size_t step_in_residue(iupac_residue *residue, pdx_span rest, bool in_short_form) {
    const char c = rest.data[0];
    if (c == '(' || c == ')' || c == '[' || c == ']')
        return modifier_size(rest);
    if (!residue->sugar)
        return (residue->sugar = find_sugar(rest)) ? STEM : 1;
    if (c == 'A' && take_prefix(&rest, "Ala"))
        return strlen("Ala");
    residue->is_short =
        c == '-' ? is_array_spacer(pdx_span_skip(rest, 1))
                 : (may_start_anomer(c) || c == '?') && starts_short_linkage(rest, in_short_form);
    return !residue->is_short;
}

iupac_residue take_residue_text(pdx_span *rest, bool in_short_form) {
    iupac_residue residue = {.text = *rest};
    for (size_t step = 1; step > 0 && rest->size > 0; *rest = pdx_span_skip(*rest, step))
        step = step_in_residue(&residue, *rest, in_short_form);
    residue.text = pdx_span_trim(pdx_span_between(residue.text.data, rest->data));
    return residue;
}

/* As in "b-D-Galp", "?-D-Galp" and "βDGalp". */
static char take_leading_anomer(pdx_span *name) {
    pdx_span rest = *name;
    char anomer = (char)(take_prefix(&rest, "?") ? '?' : take_anomer(&rest));
    if (!anomer || !(take_prefix(&rest, "-") || starts_with_one_of(rest, "DL") || find_sugar(rest)))
        return 0;
    *name = rest;
    return anomer;
}

/* It is 0 if there is none. */
static char take_configuration(pdx_span *name) {
    if (!starts_with_one_of(*name, "DL?") || find_sugar(*name))
        return 0;
    char configuration = name->data[0];
    *name = pdx_span_skip(*name, 1);
    take_prefix(name, "-");
    return configuration;
}

bool is_extended_name(pdx_span name, bool with_anomer) {
    if (name.size <= STEM || (with_anomer && is_capital(name.data[0])))
        return false;
    char anomer = take_leading_anomer(&name);
    if (!take_configuration(&name) || !find_sugar(name))
        return false;
    return anomer || (!with_anomer && starts_with_one_of(pdx_span_skip(name, STEM), "p"));
}

/* The heptoses of bacteria have two configurations, and the anomer between them. */
static bool condense_heptose(pdx_span name, char *anomer, pdx_buffer *out) {
    char first = take_configuration(&name);
    if (!take_prefix(&name, "gro-"))
        take_prefix(&name, "glycero-");
    char inner = take_leading_anomer(&name);
    if (!pdx_is_one_of(first, "DL") || take_configuration(&name) != 'D' ||
        !(take_prefix(&name, "manHep") || take_prefix(&name, "manno-Hep")))
        return false;
    take_prefix(&name, "p");
    *anomer = (char)(inner ? inner : *anomer);
    pdx_buffer_text(out, first == 'L' ? "LDManHep" : "DDManHep");
    pdx_buffer_span(out, name);
    return true;
}

/* The condensed name implies the usual configuration, a pyranose, and position 2 for an amine. */
bool condense_name(pdx_span name, char *anomer, pdx_buffer *out) {
    out->size = 0;
    pdx_buffer_text(out, take_prefix(&name, "!") ? "!" : "");
    *anomer = take_leading_anomer(&name);
    pdx_span rest = name;
    char configuration = take_configuration(&rest);
    const char *stem = rest.data;
    if (!take_prefix(&rest, "6d"))
        take_prefix(&rest, "d");
    const monosaccharide *sugar = find_sugar(rest);
    if (!sugar) {
        if (condense_heptose(name, anomer, out))
            return true;
        pdx_buffer_span(out, name);
        return !pdx_span_has(name, '-');
    }
    if (pdx_is_one_of(configuration, "DL") && sugar->configuration &&
        configuration != sugar->configuration)
        pdx_buffer_text(out, configuration == 'D' ? "D-" : "L-");
    rest = pdx_span_skip(rest, STEM);
    take_prefix(&rest, "f");
    pdx_buffer_span(out, pdx_span_between(stem, rest.data));
    take_prefix(&rest, "p");
    pdx_buffer_text(out, take_prefix(&rest, "2N") ? "N" : "");
    pdx_buffer_span(out, rest);
    return true;
}

static bool hides_linkage(pdx_span residue) {
    for (size_t i = 1; i < residue.size; i++)
        if (may_start_anomer(residue.data[i]) && is_surely_linkage(pdx_span_skip(residue, i)))
            return true;
    return false;
}

/* As in "[Gal(b1-4)GlcNAc(b1-3)]3Gal". */
static bool counts_repeats(pdx_span residue) {
    return (take_position(&residue).size > 0 || take_prefix(&residue, "n")) &&
           starts_with_common_sugar(residue);
}

static bool has_one_of(pdx_span text, const char *set) {
    for (size_t i = 0; i < text.size; i++)
        if (!pdx_is_letter(text.data[i]) && pdx_is_one_of(text.data[i], set))
            return true;
    return false;
}

static bool has_wide_bracket(pdx_span residue) {
    return pdx_span_has(residue, '\xef') && pdx_span_mentions(residue, "（ ） ［ ］");
}

/* What it holds that only a motif may, or NULL. */
static const char *find_pattern(pdx_span residue) {
    if (has_one_of(residue, "!"))
        return "a negation";
    return has_one_of(residue, "*") || pdx_span_is(residue, "Monosaccharide") ? "a wildcard" : NULL;
}

bool check_residue(node_labelled_reader *reader, const char *place, pdx_span residue) {
    const pdx_node_labelled_options *options = reader->options;
    if (options->is_motif)
        take_prefix(&residue, "!");
    if (options->is_motif && pdx_span_is_any(residue, "* Monosaccharide"))
        return true;
    const char *what = find_pattern(residue);
    if (what && options->is_query && !options->is_motif)
        return reader_fail(
            reader, place,
            "'%s' holds %s, which is not supported here; 'pathdex paths match' takes it",
            PDX_SHOW(residue), what);
    what = what                        ? what
           : has_one_of(residue, "{}") ? "a repeat, or a floating part that is not in front"
           : hides_linkage(residue)    ? "a linkage without parentheses after an unknown sugar"
           : counts_repeats(residue)   ? "a count of repeats"
           : has_wide_bracket(residue) ? "a full-width bracket"
                                       : NULL;
    if (what)
        return reader_fail(reader, place, "'%s' holds %s, which is not supported",
                           PDX_SHOW(residue), what);
    if (has_one_of(residue, ">=; ") ||
        (starts_with_one_of(residue, "Nn-") && pdx_span_is_any(residue, "NA N/A NaN -")))
        return reader_fail(reader, place, "'%s' is no residue", PDX_SHOW(residue));
    return true;
}

/* Like "Gal(b4)", "Gal(z1-z)" or "b-D-Galp-(1→4)". */
static bool is_linked(iupac_residue residue, pdx_span rest) {
    if (residue.is_short)
        return true;
    if (!residue.sugar || !take_prefix(&rest, "("))
        return false;
    iupac_linkage linkage = take_linkage_fields(&rest);
    if (linkage.anomer)
        return linkage.own.size > 0 || linkage.has_dash;
    return linkage.own.size > 0 && linkage.has_dash &&
           (pdx_span_ends_with(residue.text, "-") || pdx_span_mentions(residue.text, "D- L-"));
}

bool holds_iupac(pdx_span text) {
    if (holds_linkage(text))
        return true;
    for (pdx_span word; (word = pdx_span_word(&text)).size > 0;)
        for (; word.size > 0; word = pdx_span_skip(word, word.size > 0)) {
            iupac_residue residue = take_residue_text(&word, false);
            if (is_linked(residue, word))
                return true;
        }
    return false;
}
