/* Glycans as laboratories, arrays and databases write them. */
#include "index/formats/node_labelled/node_labelled.h"
#include "tests/support/test.h"

typedef pdx_node_labelled_options options;

typedef struct reading {
    const char *glycans; /* like "name: GlcNAc b1-4:Gal>0", with the parent last; or the error */
    pdx_buffer notes;
    bool ok;
} reading;

static void keep_note(void *notes, const char *message) {
    pdx_buffer_text(notes, message);
    pdx_buffer_put(notes, '\n');
}

static const char *text_of(pdx_span span) {
    return format("%.*s", (int)span.size, span.data);
}

static const char *describe(const pdx_node_labelled *forest) {
    const char *all = "";
    for (uint32_t v = 0, tree = 0, root = 0; v < forest->parents.count; v++) {
        const char *label = text_of(pdx_node_labelled_label(forest, v));
        const uint32_t parent = forest->parents.items[v];
        root = parent == PDX_NONE ? v : root;
        all = parent == PDX_NONE
                  ? format("%s%s%s: %s", all, v > 0 ? " | " : "",
                           text_of(pdx_texts_at(&forest->tree_names, tree++)), label)
                  : format("%s %s:%s>%u", all, text_of(pdx_node_labelled_linkage(forest, v)), label,
                           parent - root);
    }
    return all;
}

static const char *notes; /* of the last text */

static reading read_with(const char *text, options with) {
    reading result = {0};
    pdx_node_labelled forest = {0};
    const pdx_progress progress = {.note = keep_note, .context = &result.notes};
    result.ok = pdx_node_labelled_read(&forest, write_text("f", text), &with, &progress, &error);
    result.glycans = result.ok ? describe(&forest) : format("%s", error.message);
    notes = keep_text(&result.notes);
    pdx_node_labelled_free(&forest);
    return result;
}

#define GIVES(text, wanted) assert_string_equal(read_with((text), (options){0}).glycans, (wanted))
#define REFUSES(text, cause, ...)                                                                  \
    do {                                                                                           \
        const reading refused = read_with((text), (options){__VA_ARGS__});                         \
        assert_has(refused.glycans, (cause));                                                      \
        assert_false(refused.ok);                                                                  \
    } while (0)

#define LACTOSAMINE "GlcNAc b1-4:Gal>0"
#define LEWIS_X LACTOSAMINE " a1-3:Fuc>0"
#define AS_MOTIF .is_query = true, .is_motif = true

static void assert_one_note(const char *start, const char *count) {
    assert_has(notes, start);
    assert_has(notes, count);
    assert_string_equal(strchr(notes, '\n'), "\n");
}

TEST(measurements_do_not_name_glycans) {
    const char *const tables[] = {
        "glycan,control,tumour\n%s,0.5,1.2\n%s,0.5,3.1\n",
        "glycan;control\n%s;0,5\n%s;1,25\n",
        "glycan\tcells\n%s\t34\n%s\t28\n",
        "glycan,a,b\n%s,NA,1\n%s,,2\n",
        "mass,glycan\n383.14,%s\n342.12,%s\n",
        "%s,12,7\n%s,30,9\n",
        "%s,1e-3\n%s,2E+4\n",
        "Details,Controls,\nglycan,a,b\n%s,1,2\n%s,3,4\n",
        "Sample,cortex,pons\n%s,1,2\n%s,3,4\n",
    };
    for (size_t i = 0; i < PDX_COUNT(tables); i++) {
        pdx_buffer table = {0};
        pdx_span rest = pdx_span_of(tables[i]);
        for (size_t row = 0; row < 2; row++) {
            pdx_buffer_span(&table, pdx_span_cut(&rest, '%'));
            pdx_buffer_text(&table, row == 0 ? "Gal(b1-4)GlcNAc" : "Fuc");
            rest = pdx_span_skip(rest, 1);
        }
        pdx_buffer_span(&table, rest);
        GIVES(keep_text(&table), "Gal(b1-4)GlcNAc: " LACTOSAMINE " | Fuc: Fuc");
        assert_has(notes, "holds measurements, so each glycan is called by its own text");
    }
}

TEST(numbers_that_are_ids_still_name_glycans) {
    const char *const tables[] = {
        "17,Gal(b1-4)GlcNAc,0.5\n",
        "Gal(b1-4)GlcNAc,17\n",
        "chart,glycan,rfu\n17,Gal(b1-4)GlcNAc,9\n",
        "glycan,rfu,id\nGal(b1-4)GlcNAc,0.5,17\n",
        "glycan,number,rfu\nGal(b1-4)GlcNAc,17,3\n",
        "glycan,ProbeID\nGal(b1-4)GlcNAc,17\n",
    };
    for (size_t i = 0; i < PDX_COUNT(tables); i++) {
        GIVES(tables[i], "17: " LACTOSAMINE);
        assert_string_equal(notes, "");
    }
}

TEST(glycans_may_be_the_headings) {
    GIVES("ID,Gal(b1-4)GlcNAc,Fuc,age,Mannitol\nday1,0.5,1,40,2\nday2,0.7,2,41,3\n",
          "Gal(b1-4)GlcNAc: " LACTOSAMINE " | Fuc: Fuc");
    assert_one_note("f:1: the glycans are", "2 of these 5 headings");
    GIVES("G1,Gal(b1-4)GlcNAc\nG2,Fuc\n", "G1: " LACTOSAMINE " | G2: Fuc");
}

TEST(a_protein_and_site_are_no_part_of_a_residue) {
    GIVES("site,fold\nP01857_180_Gal(b1-4)GlcNAc,0.5\n",
          "P01857_180_Gal(b1-4)GlcNAc: " LACTOSAMINE);
    assert_has(notes, "f:2: a protein and site");
    GIVES("my_Gal(b1-4)Glc_2", "f: Glc_2 b1-4:my_Gal>0");
}

TEST(floating_parts_are_left_out_with_one_note) {
    GIVES("glycan\nFuc\n{Fuc(a1-?)}Gal(b1-4)GlcNAc\n{6S}{Gal(b1-4)[Fuc(a1-3)]GlcNAc(b1-?)}Man\n",
          "f:1: Fuc | f:2: " LACTOSAMINE " | f:3: Man");
    assert_one_note("f:3: floating parts are left out", "(2 glycans");
    REFUSES("{Fuc(a1-?)Gal(b1-4)Glc", "never closed", 0);
    REFUSES("{Fuc(a1-?)}", "no fixed part", 0);
    REFUSES("{Gal(b1-4)GlcNAc(b1-3)}3Gal", "a count of repeats", 0);
    REFUSES("Gal(b1-4){GlcNAc(b1-3)}Gal", "not in front", 0);
}

TEST(a_skipped_glycan_is_not_counted_in_a_note) {
    read_with("{Fuc(a1-?)}Gal(b1-4)]Glc\nGal(b1-4)Glc\n", (options){.skip_invalid = true});
    assert_has(notes, "skipped 1 in all");
    assert_null(strstr(notes, "floating"));
}

#define LACTOSE_CT "RES 1b:glc 2b:gal LIN 1:1o(4+1)2d"
#define LACTOSE "glc 4+1:gal>0"
#define UND                                                                                        \
    " UND UND1:100.0:100.0 ParentIDs:1|2 SubtreeLinkageID1:o(3+2)d RES 3b:neu 4s:n-acetyl LIN "    \
    "2:3d(5+1)4n UND2:50.0:50.0 ParentIDs:2 SubtreeLinkageID1:o(-1+1)n RES 5s:sulfate"

TEST(und_of_glycoct_is_left_out_with_one_note) {
    GIVES(LACTOSE_CT UND "\nRES 1b:fuc\n" LACTOSE_CT UND,
          "f:1: " LACTOSE " | f:2: fuc | f:3: " LACTOSE);
    assert_one_note("f:1: floating parts are left out", "(2 glycans");
    REFUSES(LACTOSE_CT " UND RES 1b:fuc", "expected a floating part", 0);
    REFUSES(LACTOSE_CT UND " REP", "REP is not supported", 0);
}

TEST(a_query_never_loses_a_part) {
    REFUSES("{Fuc(a1-?)}Gal(b1-4)Glc", "'{Fuc(a1-?)}' is a floating part", AS_MOTIF);
    REFUSES("{Fuc(a1-?)}Gal(b1-4)Glc", "is a floating part", .is_query = true);
    REFUSES("Gal(b1-4)Glc(b1-Sp8", "'Sp8' is a spacer", AS_MOTIF);
    REFUSES(LACTOSE_CT UND, "UND holds floating parts", AS_MOTIF);
}

TEST(a_spacer_is_left_out) {
    const char *const ends[] = {"(b1-Sp8", "(b1-Sp14)", "(b-Sp0",         "b-Sp8",   "β1-sp3",
                                "-Sp8",    "(b1-OH",    "(a1-O(CH2)3NH2", "(b1-Asn", "(a1-Ser/Thr"};
    for (size_t i = 0; i < PDX_COUNT(ends); i++) {
        GIVES(format("ID,IUPAC\n1,Gal(b1-4)GlcNAc%s\n", ends[i]), "1: " LACTOSAMINE);
        assert_one_note("f:2: a spacer", "(1 glycan)");
    }
    GIVES("Gal(b1-1)Cer", "f: Cer b1-1:Gal>0");
    REFUSES("Gal(b1-GlcNAc", "expected a linkage", 0);
    REFUSES("Gal(b1-4)[Fuc(a1-Sp8]Glc", "expected a linkage", 0);
    REFUSES("Man(a1-P-6", "expected a linkage", 0);
}

TEST(a_linkage_may_lack_a_position) {
    const char *const cases[][2] = {
        {"Gal(b4)", "b1-4:Gal"},       {"Gal(b-4)", "b1-4:Gal"},    {"Gal(b1)", "b1-?:Gal"},
        {"Neu5Ac(a3)", "a2-3:Neu5Ac"}, {"Fuc(a2)", "a1-2:Fuc"},     {"Neu5Ac(a2)", "a2-?:Neu5Ac"},
        {"Gal(b)", "b1-?:Gal"},        {"Gal(β3/4)", "b1-3/4:Gal"}, {"Foo(a-3)", "a?-3:Foo"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        GIVES(format("%sMan(a1-2)Glc", cases[i][0]), format("f: Glc a1-2:Man>0 %s>1", cases[i][1]));
        assert_one_note("f:1: a linkage that lacks a position", "(1 glycan)");
    }
    GIVES("Gal(b4)GlcNAc", "f: " LACTOSAMINE);
    GIVES("Gal(z1-z)Man(a1-)Glc", "f: Glc a1-:Man>0 ?1-?:Gal>1");
    REFUSES("Gal(b)Man(a1-2)Glc", "(b1-?) is a wildcard", .is_query = true, .linkages = true);
}

TEST(every_notation_gives_the_same_glycan) {
    const char *const notations[] = {
        "Gal(beta1-4)[Fuc(alpha1-3)]GlcNAc",
        "Galb1-4(Fuca1-3)GlcNAcb-Sp0",
        "Galβ1–4[Fucα1–3]GlcNAcβ",
        "Galβ1,4(Fucα1,3)GlcNAc",
        "Galb4(Fuca3)GlcNAc",
        "Galβ(1-4)[Fucα(1-3)]GlcNAc",
        "beta-D-Galp-(1->4)-[alpha-L-Fucp-(1->3)]-D-GlcpNAc",
        "β-D-Galp-(1→4)[α-L-Fucp-(1→3)]-β-D-GlcpNAc-(1→",
        "b-D-Galp-(1-4)-[a-L-Fucp-(1-3)]b-D-Glcp2NAc",
        "b-D-Galp(1-4)[a-L-Fucp(1-3)]b-D-GlcpNAc",
        "DGalpb1-4[LFucpa1-3]DGlcpNAcb1-OH",
    };
    for (size_t i = 0; i < PDX_COUNT(notations); i++) {
        GIVES(notations[i], "f: " LEWIS_X);
        GIVES(format("id\tstructure\nx\t%s\n", notations[i]), "x: " LEWIS_X);
    }
    GIVES("(6S)Galb1-4GlcNAcb-Sp0", "f: GlcNAc b1-4:(6S)Gal>0");
    REFUSES("Gal（b1-4）Glc", "a full-width bracket", 0);
    assert_string_equal(read_with("!a-L-Fucp-(1-2)-D-Galp", (options){AS_MOTIF}).glycans,
                        "f: Gal a1-2:!Fuc>0");
    REFUSES("Galb1-36SGlcNAc", "expected a linkage", 0);
    REFUSES("id,glycan\nx,Galβ1,4Glc", "expected a linkage", 0);
}

TEST(a_condensed_label_keeps_what_is_unusual) {
    const char *const names[][2] = {
        {"a-D-Neup5Ac", "Neu5Ac"}, {"a-L-Galp", "L-Gal"},     {"a-D-Fucp", "D-Fuc"},
        {"a-D-Galf", "Galf"},      {"a-L-IdopA2S", "IdoA2S"}, {"L-gro-a-D-manHepp", "LDManHep"},
    };
    for (size_t i = 0; i < PDX_COUNT(names); i++) {
        GIVES(format("%s-(1->4)-D-Glcp-(1->4)-D-Glc-ol", names[i][0]),
              format("f: Glc-ol 1-4:Glc>0 a1-4:%s>1", names[i][1]));
        assert_one_note("f:1: extended names", "(1 glycan)");
    }
    GIVES("a-D-Foop-(1->4)-D-Glcp-(1->4)-D-Glcp", "f: Glc 1-4:Glc>0 a1-4:D-Foop>1");
    assert_has(notes, "is kept as the label (1 glycan)");
    GIVES("D-Galp(b1-4)D-Rib(b1-2)a-Tri-ol", "f: a-Tri-ol b1-2:D-Rib>0 b1-4:D-Galp>1");
}

TEST(labels_that_look_like_glycans_stay_labels) {
    GIVES("1,,Galb1-4Glc\n2,1,b-D-Galp-(1->4)-D-Glcp\n", "1: Galb1-4Glc :b-D-Galp-(1->4)-D-Glcp>0");
    GIVES("id,label,parent\n1,WURCS=2.0,\n", "1: WURCS=2.0");
    GIVES("1,,(beta2-microglobulin)\n", "1: (beta2-microglobulin)");
    assert_string_equal(read_with("Galb1-4Glc", (options){.is_query = true}).glycans,
                        "f: Galb1-4Glc");
    assert_string_equal(read_with("Galb1-4GlcNAc", (options){AS_MOTIF}).glycans, "f: " LACTOSAMINE);
}

TEST(glycoct_may_be_a_column) {
    const char *const tables[] = {
        "accession,glycoct\nG1," LACTOSE_CT "\n",
        "G1\t" LACTOSE_CT "\n",
        LACTOSE_CT "\tG1\n",
        "mass;Sequence;GlyTouCan ID\n1,5;" LACTOSE_CT ";G1\n",
        "\"id\",\"glycoct\"\n\"G1\",\"RES\n1b:glc\n2b:gal\nLIN\n1:1o(4+1)2d\n\"\n",
        "G1\tRES\\n1b:glc\\n2b:gal\\nLIN\\n1:1o(4+1)2d\\n\n",
        "G1,RES;1b:glc;2b:gal;LIN;1:1o(4+1)2d;\n",
        "id\twurcs\tglycoct\nG1\tWURCS=2.0/1,1,0/[a2122h]/1/\t" LACTOSE_CT UND "\n",
    };
    for (size_t i = 0; i < PDX_COUNT(tables); i++)
        GIVES(tables[i], "G1: " LACTOSE);
    GIVES("glycoct\n" LACTOSE_CT "\nRES 1b:fuc\n", "f:1: " LACTOSE " | f:2: fuc");
    const char *bad = "G1,RES 1b:x 2b:y\nG2,RES 1b:x RES 1b:y\nG3,\nG4," LACTOSE_CT "\n";
    REFUSES(bad, "f:1:4: the record has 2 unconnected parts", 0);
    assert_string_equal(read_with(bad, (options){.skip_invalid = true}).glycans, "G4: " LACTOSE);
    assert_has(notes, "a second glycan starts in this cell");
}

TEST(wurcs_is_refused_by_name) {
    const char *const before[] = {"", "G1\t", "id,wurcs\nG1,", "G0\tGal(b1-4)Glc\nG1\t"};
    for (size_t i = 0; i < PDX_COUNT(before); i++)
        REFUSES(format("%sWURCS=2.0/1,1,0/[a2122h-1b_1-5]/1/\n", before[i]),
                "this is WURCS, which is not read; convert it", 0);
    assert_has(error.message, "FILE");
    GIVES("G1\tWURCS=2.0/1,1,0/[a2122h]/1/\tGal(b1-4)GlcNAc\n", "G1: " LACTOSAMINE);
}

TEST(the_repeats_of_kcf_get_one_note) {
    const char *record = "ENTRY G\nNODE 1\n 1 Glc 0 0\nBRACKET 1 0 0 0 0\n///\n";
    GIVES(format("%s%s", record, record), "G: Glc | G: Glc");
    assert_one_note("f:4: the repeating unit", "(2 glycans");
}

TEST(damaged_glycans_are_read_or_refused_with_their_place) {
    const char *const samples[] = {
        "glycan,a\n{Fuc(a1-?)}{6S}Gal(b4)[Fuc(z1-z)]Glc(b1-Sp8,0.5\nP1_2_Man(a1-P-6)Man,1\n",
        "L-gro-α-D-manHepp-(1→4)-[a-L-Fucp-(1->3)]-β-D-Glcp2NAc-(1→\n",
        "(6S)Galb1-4(Fucα1,3)Manβ(1-4)GlcNAcb-Sp0\n",
        "ID,Gal(b1-4)Glc,Fuc\ns,1,2\n",
        "id,glycoct\nG1,\"" LACTOSE_CT UND "\"\nG2,RES\\n1b:x;\n",
        LACTOSE_CT UND "\nRES 1b:x #\n",
    };
    const char *const formats[] = {NULL, "iupac", "glycoct"};
    size_t read = 0;
    for (size_t round = 0; round < 9000; round++) {
        const char *sample = samples[round % PDX_COUNT(samples)];
        const bool is_motif = random_below(4) == 0;
        const reading result = read_with(mutate(sample, random_between(1, 5), sample),
                                         (options){.format = formats[random_below(3)],
                                                   .linkages = random_below(2),
                                                   .skip_invalid = random_below(2),
                                                   .is_query = is_motif,
                                                   .is_motif = is_motif});
        read += result.ok;
        require(result.ok || strstr(result.glycans, "f:"), "%s", result.glycans);
    }
    assert_in_range(read, 2000, 8000);
}
