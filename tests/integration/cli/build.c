/* pathdex build, info, verify and export. */
#include <fcntl.h>
#include <pty.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "index/base/file_io.h"
#include "tests/support/programs.h"

static void assert_unchanged(pdx_span old, size_t files) {
    assert_true(pdx_span_equal(read_file("x.pdx"), old));
    assert_int_equal(count_files(), files);
}

TEST(the_same_input_gives_the_same_bytes_from_any_source) {
    build_index("x", format("S\ta\t%s\nS\tb\tAC\nL\ta\t+\tb\t-\nP\tp\ta+,b-\n", repeat("ACG", 50)));
    output_of(run("gzip < input | pathdex build mem - -o 'a b.pdx'"));
    output_of(run("pathdex export gfa x.pdx | pathdex build mem --format gfa -o again.pdx -"));
    assert_true(pdx_span_equal(read_file("x.pdx"), read_file("a b.pdx")));
    assert_true(pdx_span_equal(read_file("x.pdx"), read_file("again.pdx")));
}

TEST(several_inputs_make_one_index) {
    write_text("a.fa", ">a\nACGT\n>nothing\n");
    write_text("b.xgfa", "M\t1\t2\nX\t1\nB\t1\nS\tb\tGG\n");
    assert_ended(run("pathdex build mem b.xgfa a.fa -o x.pdx"), 0,
                 "note: a.fa:3: 'nothing' has no letters");
    assert_string_equal(output_of(run("pathdex export gfa x.pdx")),
                        "H\tVN:Z:1.0\nS\tb\tGG\nS\ta\tACGT\n");
    const char *info = output_of(run("pathdex info x.pdx"));
    assert_has(info, "name\tx\nkind\tmem\nformat_version\t4\n");
    assert_has(info, "letters\t6\nnodes\t2\n");
}

TEST(a_failed_build_leaves_the_old_index) {
    build_index("x", ">a\nACGT\n");
    pdx_span old = read_file("x.pdx");
    write_text("bad.gfa", "S\ta\tACGT\nL\ta\t+\tb\t+\t0M\n");
    write_text("large.fa", format(">a\n%s\n", random_text(100000, "ACGT")));
    size_t files = count_files();
    assert_ended(run("pathdex build mem bad.gfa -o x.pdx"), 1, "bad.gfa:2: no S line defines");
    assert_ended(run("pathdex build mem bad.gfa -o new.pdx"), 1, "bad.gfa:2: ");
    assert_ended(run("pathdex build mem absent.fa -o x.pdx"), 1, "absent.fa: cannot open");
    assert_ended(run("ulimit -f 64; pathdex build mem large.fa -o x.pdx"), 1, "cannot write x.pdx");
    assert_ended(run("pathdex build mem large.fa -o ./large.fa"), 2, "is an input");
    assert_unchanged(old, files);
}

/* Starts a build that waits for its input, and returns the pipe for that once it reads. */
static int start_waiting_build(const char *redirection, process **build) {
    assert_int_equal(mkfifo("pipe", 0600), 0);
    *build = start(format("exec pathdex build mem pipe -o x.pdx %s", redirection));
    return open("pipe", O_WRONLY | O_CLOEXEC);
}

TEST(a_killed_build_leaves_the_old_index) {
    build_index("x", ">a\nACGT\n");
    pdx_span old = read_file("x.pdx");
    size_t files = count_files();
    process *build;
    int input = start_waiting_build("", &build);
    kill(build->pid, SIGKILL);
    assert_int_equal(finish(build)->status, 128 + SIGKILL);
    close(input);
    int nameless = open(".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
    close(nameless);
    /* The pipe, and where the file system needs one, the temporary file. */
    assert_unchanged(old, files + 1 + (nameless < 0));
}

TEST(a_long_build_shows_progress_on_a_terminal) {
    int terminal;
    int screen;
    char seen[256] = "";
    assert_int_equal(openpty(&terminal, &screen, NULL, NULL, NULL), 0);
    process *build;
    int input = start_waiting_build(format("2> %s", ttyname(screen)), &build);
    assert_true(pdx_read_fully(terminal, seen, strlen("\r    0 s  reading")) > 0);
    assert_has(seen, " s  reading");
    assert_true(pdx_write_fully(input, ">a\nACGT\n", 8));
    close(input);
    assert_int_equal(finish(build)->status, 0);
    close(screen);
    close(terminal);
}

TEST(a_damaged_index_is_refused_by_name) {
    build_index("x", ">a\nACGT\n");
    pdx_span file = read_file("x.pdx");
    ((char *)file.data)[70] ^= 1;
    write_bytes("bad.pdx", file);
    const char *const commands[] = {"verify x.pdx bad.pdx", "info bad.pdx", "export gfa bad.pdx",
                                    "mem bad.pdx input"};
    for (size_t i = 0; i < PDX_COUNT(commands); i++)
        assert_ended(run("pathdex %s", commands[i]), 1,
                     "bad.pdx: the index is damaged (in 'graph')");
    const char *verdict = output_of(run("pathdex verify x.pdx"));
    assert_has(verdict, "x.pdx: ok");
}

TEST(wrong_usage_exits_with_2) {
    const char *const cases[][2] = {
        {"", "Commands:"},
        {"frobnicate", "unknown command 'frobnicate'"},
        {"aling x r.fa", "did you mean 'align'?"},
        {"join raech x a b", "did you mean 'join reach'?"},
        {"build gene.xgfa", "as in 'pathdex build mem gene.xgfa -o NAME.pdx'"},
        {"build", "build mem"},
        {"indexes", "'pathdex call indexes'"},
        {"join.reach x a b", "\n  join reach "},
        {"st", "'st' needs a second word"},
        {"build tree x", "unknown command 'build tree'"},
        {"build mem in.fa", "-o NAME.pdx"},
        {"build mem in.fa -o", "--output needs a value"},
        {"build mem in.fa -o x.pdx --format bam", "unknown format 'bam'"},
        {"build mem in.fa -o x.pdx --alphabet rna2", "unknown alphabet 'rna2'"},
        {"build mem in.fa -o x.pdx --objective width", "unknown objective 'width'"},
        {"build mem in.fa -o x.pdx --max-memory 0", "--max-memory must be more than 0"},
        {"info a b", "unexpected argument 'b'"},
        {"mem x", "an argument is missing"},
        {"mem x r.fa -l 0", "--min-length must be a number of at least 1, not '0'"},
        {"mem x r.fa --mode best", "mode must be one of all, maximal, smem"},
        {"mem x r.fa -z", "unknown option '-z'"},
        {"call mem.find x '[1,'", "argument 2: bad JSON"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_ended(run("pathdex %s", cases[i][0]), 2, cases[i][1]);
    const char *help = output_of(run("pathdex mem --help"));
    assert_has(help, "-l, --min-length N");
    assert_string_equal(output_of(run("pathdex help mem")), help);
    assert_has(output_of(run("pathdex help st locus")), "Usage: pathdex st locus ");
    assert_null(strstr(output_of(run("pathdex help st")), "join reach"));
    assert_ended(run("pathdex info covid"), 1, "use 'pathdex call info covid'");
}
