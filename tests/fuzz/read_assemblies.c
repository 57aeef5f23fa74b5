/* Assembly graphs, and PHYLIP, NEXUS and MAF. The first byte picks a sample, and --strict. */
#include "tests/fuzz/common/readers.h"

#define LEFT "GCTAAAGACAATTACA"
#define RIGHT "CAATTACATAACATAC"

static const sample choices[] = {
    {"mem", "faults.gfa", NULL, "",
     "S\t1\t" LEFT "\nS\t2\t" RIGHT "\nS\t3\tAC\nL\t1\t+\t2\t+\t*\nL\t2\t+\t3\t+\t1M1I\n"
     "L\t3\t+\t1\t-\tOM\nL\t1\t+\t3\t-\t1M\nP\tp\t1+,2+,3+;1-\t8M,2M,.\nW\ts\t1\tc\t4\t9\t>3<1\n",
     NULL},
    {"mem", "a.gfa a.fa", NULL, "--overlap 8",
     "S\t1\t*\tLN:i:16\tSN:Z:c\tSO:i:0\nS\tx\tAC\nS\t2\t*\nL\t1\t+\t2\t+\t*\nP\tp\t1+,2+\t*\n"
     "\f>2\n" RIGHT "\n>1\n" LEFT "\n>y\nT\n",
     NULL},
    {"mem", "a.fa b.fa c.gfa", NULL, "--reference all",
     ">c\tA\nACGT\n>c\tB\nAC\n>d\nG\n\f>d\nGATTACA\n\fS\td\tTT\nL\td\t+\td\t+\t1M\n", NULL},
    {"mem", "a.fastg", NULL, "",
     ">a:b;\n" LEFT "\n>a';\nTGTAATTGTCTTTAGC\n>b':a',c;\nGTATGTTATGTAATTG\n", NULL},
    {"mem", "unitigs.fa", NULL, "", ">x_0 LN:i:16 L:+:1:+\n" LEFT "\n>x_1 L:-:0:- L:+:5:+\n" RIGHT,
     NULL},
    {"lcp", "a.gfa b.gfa", NULL, "",
     "S\ta\tACGT\nL\ta\t+\ta\t-\t2M\n\fS\tb\tGTA\nL\ta\t+\tb\t+\t*\nL\tb\t+\tb\t+\t1X\nP\tp\ta+,b+"
     "\t2M\n",
     NULL},
    {"mem", "a.phy", NULL, "",
     "3 8\nH. sap    ACGT\nlong_name1A.-T\nc         ----\n\nAC?T\nAGGT\n----\n", NULL},
    {"mem", "b.phy", NULL, "", "2 6 S\na ACG\nTTA\nb\nAC-TTA\n1 2\nc GT\n", NULL},
    {"mem", "a.nex", NULL, "",
     "#NEXUS [a [b]]\nbegin data; dimensions ntax=2 nchar=6;\nformat datatype=dna interleave gap=: "
     "missing=x matchchar=.;\nmatrix\n'a''s' AC:\nb ..G\n'a''s' {AG}TT\nb x.A\n;\nend;\n",
     NULL},
    {"mem", "a.maf", NULL, "--alphabet protein",
     "##maf version=1\na score=0\ns x 0 3 + 9 MK-V\ns x 4 4 - 9 MKLV\ni x N 0 C 0\n", NULL},
};

void fuzz_prepare(void) {
    for (size_t i = 0; i < PDX_COUNT(choices); i++)
        fuzz_seed(2 * i, pdx_span_of(choices[i].text));
}

void fuzz_one(pdx_span input) {
    const uint64_t first = fuzz_take(&input, 1);
    readers_build(&choices[first / 2 % PDX_COUNT(choices)], input, first % 2 ? "--strict" : "");
}
