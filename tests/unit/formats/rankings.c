/* Rankings as people save them. */
#include "index/formats/tables/scores.h"
#include "tests/support/digraph_outline.h"

#define IN_ORDER "ranking 3: pear>apple apple>fig"

TEST(ranks_order_the_rows_on_either_side) {
    const char *const twins[] = {
        "name,rank\napple,2\nfig,3\npear,1\n",
        "gene,rank\npear,1\napple,2\nfig,3\n",
        "Rank;Fruit;Score\n3.;fig;9,5\n1.;pear;1\n2.;apple;3\n",
        "fruit\tplace\napple\t2nd\nfig\t3rd\npear\t1st\n",
        ",name,rank\n0,fig,30.0\n1,pear,4.0\n2,apple,10.0\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        READS("f", twins[i], IN_ORDER);
    SAYS("f", "2 apple\n3 fig\n1 pear\n",
         IN_ORDER "\nf: this is read as a ranking of the names in");
    SAYS("f.tsv", "apple\t2\nfig\t3\npear\t1\n", "goes by column 2, from the lowest; --rank-order");
    GIVES("f", "rank,player,team\n2,apple,x\n3,fig,x\n1,pear,y\n", IN_ORDER);
    GIVES("f", "player,team,rank\napple,x,2\nfig,x,3\npear,y,1\n", IN_ORDER);
    GIVES("f", "1. New York\n3. San Luis Obispo\n2. Salem\n",
          "ranking 3: New York>Salem Salem>San Luis Obispo");
    READS("f", "id,rank\n7157,2\n4193,1\n", "ranking 2: 4193>7157");
    READS("f.order", "0\tpear\n1\tapple\n2\tfig\n", IN_ORDER);
}

TEST(scores_order_the_rows_and_a_note_says_which_way) {
    const char *const twins[][3] = {
        {"f", "name,score\napple,0.5\nfig,-2\npear,1e3\n", "'score', from the highest"},
        {"f", "score\tgene\n5\tapple\n1\tfig\n90\tpear\n", "'score', from the highest"},
        {"f.rnk", "# a comment\nfig\t-1.5\napple\t0\npear\tInf\n", "column 2, from the highest"},
        {"f", "apple 0.5\nfig -2\npear 7\n", "column 2, from the highest"},
        {"f", "gene,symbol,score\napple,A,2\nfig,F,1\npear,P,3\n", "'score', from the highest"},
        {"f", "fruit,price\napple,$2.50\nfig,\"$1,200.00\"\npear,$0.99\n", "from the lowest"},
        {"f", "name;score\napple;12,5 %\nfig;9 %\npear;1.000,5\n", "'score', from the highest"},
        {"f", "gene,-log10(p)\napple,2.5\nfig,1\npear,9\n", "from the highest"},
        {"f", "gene,P.Value\nfig,0.5\napple,0.01\npear,<0.001\n", "'P.Value', from the lowest"},
        {"f", "name,score\npear,1\napple,2\nfig,5\n", "from the lowest, as the rows do"},
        {"f", "\"x\"\n\"apple\" 2.5\n\"fig\" 1\n\"pear\" 7\n", "column 2, from the highest"},
        {"f", "0,apple,0.5\n1,fig,0.1\n2,pear,0.9\n", "column 3, from the highest"},
        {"f",
         "\"\",\"baseMean\",\"log2FoldChange\",\"stat\",\"pvalue\",\"padj\"\n"
         "\"apple\",9,1,2,0.01,0.02\n\"fig\",5,-2,-1,NA,NA\n\"pear\",7,3,4,1e-08,1e-06\n",
         "'pvalue', from the lowest"},
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++) {
        GIVES(twins[i][0], twins[i][1], IN_ORDER);
        SAYS(twins[i][0], twins[i][1], twins[i][2]);
        SAYS(twins[i][0], twins[i][1], "--rank-order");
    }
    READS("f.rnk", "pear\t3\napple\t2.5\nfig\t-1\n", IN_ORDER);
    GIVES("f", "7157\t0.5\n4193\t2.5\n", "ranking 2: 7157>4193");
    GIVES("f", "gene,pvalue,logFC\npear,0.5,3\napple,0.1,2\nfig,0.3,-1\n", IN_ORDER);
    SAYS("f", "name,score\napple,987\nfig,5\npear,\"1,234\"\n", IN_ORDER "\nf: a comma in 'score'");
}

TEST(options_override_each_guess) {
    const char *text = "name,code,score,age\napple,A,2,9\nfig,F,3,1\npear,P,1,30\n";
    assert_string_equal(OUTLINE("f", text, .rank_order = PDX_ORDER_ASCENDING), IN_ORDER
                        "\nf: this is read as a ranking of the names in column 1; --format "
                        "edges reads it as arcs, and --vertex-names takes another column");
    assert_has(OUTLINE("f", text, .rank_by = pdx_span_of("age")), IN_ORDER);
    assert_has(OUTLINE("f", text, .rank_by = pdx_span_of("4"), .vertex_names = pdx_span_of("code")),
               "ranking 3: P>A A>F");
    assert_has(OUTLINE("f", text, .rank_order = PDX_ORDER_OF_ROWS), "3: apple>fig fig>pear");
    assert_has(OUTLINE("f", text, .rank_by = pdx_span_of("size")),
               "no column 'size' for --rank-by");
    assert_has(OUTLINE("f", "a\nb\n", .rank_order = PDX_ORDER_ASCENDING),
               "needs a column of ranks");
    assert_string_equal(OUTLINE("f", "a 0.5\nb 2\n", .format = pdx_span_of("edges")),
                        "edges 4: a>0.5 b>2");
    SAYS("f.order", "Perl 5.8\nRuby 2.7\n", "Perl>Ruby\nf.order: each line is split");
    assert_string_equal(OUTLINE("f.order", "Perl 5.8\nRuby 2.7\n", .separator = '\t'),
                        "ranking 2: Perl 5.8>Ruby 2.7");
}

TEST(names_that_tie_reach_each_other) {
    const char *text = "name,rank\nd,4\nb,T2\na,1\nc,=2\n";
    SAYS("f", text, "ranking 4: a>b b>c c>d c>b\nf: 2 names tie with others in 'rank'");
    assert_string_equal(OUTLINE("f", text, .ties = PDX_TIES_EQUAL), "ranking 4: a>b b>c c>d c>b");
    assert_string_equal(OUTLINE("f", text, .ties = PDX_TIES_BY_ROW), "ranking 4: a>b b>c c>d");
    GIVES("f.rnk", "a\t0\nb\t-0.0\n", "ranking 2: a>b b>a");
    SAYS("f", "name,score\na,\nb,2\nc,1\n",
         "3: b>c c>a\nf: the rows without a number in 'score' (1)");
}

TEST(what_cannot_be_ordered_is_refused_or_noted) {
    SAYS("f", "name,score\na,1\nb,2\nc,high\n",
         "f:4: 'score' orders the ranking, and 'high' is no");
    SAYS("f", "a\t0.5\nb\t(0.1)\nc\t0.7\n", "f:2: column 2 orders the ranking, and '(0.1)' is no");
    SAYS("f", "name,rank\n", "there is no vertex in it");
    SAYS("f", "a\t0.5\nb\t0.1\na\t0.7\n", "f:3: 'a' comes twice");
    SAYS("f", "a 0.5 7\nb 0.1 3.5\nc 0.7 9\n", "nothing tells which column ranks them; --rank-by");
    SAYS("f", "gene,disease,score\na,x,1\nb,y,2\nc,x,3\n", "if its numbers rank its names");
    READS("f.order", "Apollo 11\nApollo 8\nApollo 13\n",
          "ranking 3: Apollo 11>Apollo 8 Apollo 8>Apollo 13");
}

TEST(an_edge_list_with_scores_is_no_ranking) {
    const char *const twins[] = {
        "source,target,score\na,b,0.5\nc,d,0.1\ne,f,0.7\n",
        "protein1 protein2 combined_score\na b 500\nc d 100\ne f 700\n",
        "TF,target,rank\na,b,1\nc,d,2\ne,f,3\n",
        "a\tb\t0.5\nc\td\t0.1\ne\tf\t0.7\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        GIVES("f", twins[i], "edges 6: a>b c>d e>f");
    GIVES("f", "name,boss,rank\na,b,2\nb,c,1\nd,c,3\n", "edges 4: a>b b>c d>c");
    READS("f", "1 2 0.5\n3 4 0.1\n4 1 0.7\n", "edges 4: 1>2 3>4 4>1");
    READS("f", "a\t1\nb\t1\n1\t2\n", "edges 4: a>1 b>1 1>2");
    READS("f", "1\t1.1\n1.1\t1.2\n", "edges 3: 1>1.1 1.1>1.2");
}

TEST(a_long_ranking_is_sorted_whole) {
    enum { ROWS = 5003 };
    pdx_buffer text = {0};
    pdx_buffer wanted = {0};
    for (size_t i = 0; i < ROWS; i++) {
        pdx_buffer_text(&text, format("g%zu\t%zu\n", i * 77 % ROWS, i * 77 % ROWS + 1));
        pdx_buffer_text(&wanted, i > 0 ? format(" g%zu>g%zu", i - 1, i) : "ranking 5003:");
    }
    GIVES("f", keep_text(&text), keep_text(&wanted));
}

TEST(scores_as_they_are_written) {
    const struct {
        const char *cell;
        char point;
        double value;
    } cases[] = {{"1,234,567.5", '.', 1234567.5},
                 {"1.234,5", ',', 1234.5},
                 {"1 234", '.', 1234},
                 {"0,125", ',', 0.125},
                 {"−2", '.', -2},
                 {"-1E+2", '.', -100},
                 {"#3", '.', 3},
                 {"4,5 €", ',', 4.5},
                 {".5", '.', 0.5}};
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        double value = 0;
        assert_true(pdx_parse_score(pdx_span_of(cases[i].cell), cases[i].point, &value));
        assert_true(value == cases[i].value);
    }
    const char *const words[] = {"",      "-",   "=",  "1.2.3", "1,2,3",
                                 "12 34", "7SK", "T2", "0x10",  "INS"};
    for (size_t i = 0; i < PDX_COUNT(words); i++)
        assert_false(pdx_is_score(pdx_span_of(words[i])));
}
