/* How the daemon starts, is configured and stops. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/daemon_control.h"

#define GENOME ">chr\nGATTACAGGCCTTAACGTACGATCGGA\n"

TEST(it_answers_loading_until_the_index_is_resident) {
    build_index("x", GENOME);
    int lease = hold_back("x.pdx");
    process *daemon = launch_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    const char *answers[] = {call(client, "ping", "[]"), call(client, "mem.find", "[\"x\", []]"),
                             call(client, "hello", "[]")};
    assert_has(answers[0], "loading: ");
    assert_has(answers[1], "loading: ");
    assert_has(answers[2], "\"ready\":false");
    process *waiting = start(format("pathdex mem x input --server %s", daemon->address));
    await_log(waiting, "waiting for the daemon to load");
    close(lease);
    assert_string_equal(finish(waiting)->out, "chr\t27\t0\t27\t+\t>chr\t27\t0\t27\t27\t27\t255\n");
    assert_string_equal(call(client, "ping", "[]"), "\"pong\"");
    stop_daemon(daemon);
}

TEST(a_query_in_flight_ends_before_the_daemon_does) {
    build_endless_index("");
    process *daemon = start_daemon("--shutdown-ms 4000000 x.pdx");
    pdx_client *client = connect_to(daemon);
    connect_to(daemon); /* an idle client must not hold it up */
    send_request(
        client, "mem.find",
        format("[\"x\", [\"%s\"], {\"min_length\": 22, \"count\": true}]", repeat("A", 22)));
    send_request(client, "ping", "[]");
    const char *first = next_response(client, NULL);
    stop_daemon(daemon);
    const char *both = format("%s%s", first, next_response(client, NULL));
    assert_has(both, "[4194304]");
}

TEST(it_does_not_start_on_a_bad_index_or_address) {
    build_index("x", GENOME);
    output_of(run("head -c 500 x.pdx > cut.pdx && mkdir twin && cp x.pdx twin"));
    const char *const cases[][2] = {
        {"x.pdx cut.pdx", "cut.pdx: the index is cut short"},
        {"input", "input: not an index"},
        {"absent.pdx", "absent.pdx: cannot open: No such file"},
        {"x.pdx twin", "twin/x.pdx: an index named 'x' is loaded already"},
        {"--listen 0.0.0.0:0 x.pdx", "is not a loopback address"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_ended(run("pathdexd --listen 127.0.0.1:0 %s", cases[i][0]), 1, cases[i][1]);
    process *daemon = start_daemon("x.pdx");
    assert_ended(run("pathdexd --listen %s x.pdx", daemon->address), 1,
                 "address already in use; stop the other server, or use --listen");
    assert_ended(run("pathdexd --listen 127.0.0.1:0 --http %s x.pdx", daemon->address), 1,
                 "or use --http");
    stop_daemon(daemon);
    assert_ended(run("pathdexd --threads 0"), 2,
                 "threads must be a number from 1 to 1024, not '0'");
    assert_ended(run("pathdexd --listen 7739"), 2, "'7739' is not HOST:PORT");
    assert_ended(run("pathdexd --frobnicate"), 2, "unknown option '--frobnicate'");
}

TEST(flags_override_the_configuration_file) {
    build_index("x", GENOME);
    const char *folder = repeat("f", 230);
    output_of(run("mkdir -p etc/%s && mv x.pdx etc/%s", folder, folder));
    write_text("etc/d.conf", format("\357\273\277# comment\r\nthreads =\302\2405 # five\r\n"
                                    "  max_request = \"2 MiB\"\r\nmax_nesting = 9\r\nindex = %s",
                                    folder));
    process *daemon = start_daemon("-c etc/d.conf --max-nesting 8");
    pdx_client *client = connect_to(daemon);
    const char *answers[] = {call(client, "hello", "[]"), call(client, "indexes", "[]")};
    assert_has(answers[0], "\"threads\":5,\"limits\":{\"max_request\":2097152,");
    assert_has(answers[0], "\"max_nesting\":8,");
    assert_has(answers[1], "[{\"name\":\"x\",\"kind\":\"mem\",");
    stop_daemon(daemon);
}

TEST(the_sample_configuration_states_the_defaults) {
    output_of(run("sed -E '/^#(threads|index|http|token_file|tls_[a-z]*) /d; s/^#([a-z])/\\1/' "
                  "'%s' > all.conf",
                  from_start("conf/pathdexd.conf")));
    assert_has(read_file("all.conf").data, "\nmax_request = ");
    process *daemons[] = {start_daemon("-c all.conf"), start_daemon("")};
    assert_string_equal(call(connect_to(daemons[0]), "hello", "[]"),
                        call(connect_to(daemons[1]), "hello", "[]"));
    stop_daemon(daemons[0]);
    stop_daemon(daemons[1]);
}

TEST(a_bad_configuration_names_its_line) {
    const char *const cases[][2] = {
        {"\nthreds = 2\n", "d.conf:2: unknown setting 'threds'"},
        {"threads = 2\n\nmax_reply = lots\n", "d.conf:3: max_reply must be a size"},
        {"# x\nthreads 2\n", "d.conf:2: expected 'key = value'"},
        {"allow_remote = perhaps\n", "d.conf:1: allow_remote must be yes or no"},
        {format("index = %s\n", repeat("x", 9000)), "d.conf:1: the line has a NUL byte, or more"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_ended(run("pathdexd --stdio -c %s", write_text("d.conf", cases[i][0])), 1,
                     cases[i][1]);
    assert_ended(run("pathdexd --stdio -c absent.conf"), 1, "absent.conf: cannot open");
}

TEST(stdio_serves_files_and_pipes) {
    build_index("x", GENOME);
    write_bytes("ping", pack_json("[0, 1, \"ping\", []]"));
    write_bytes("find", pack_json("[0, 2, \"mem.find\", [\"x\", [\"ACAGGCCTTAACGTACGATC\"]]]"));
    const char *const commands[] = {
        "cat ping find > both && pathdexd -q --stdio x.pdx < both > answers",
        "cat ping find | pathdexd -q --stdio x.pdx | cat > answers",
    };
    for (size_t i = 0; i < PDX_COUNT(commands); i++) {
        output_of(run("%s", commands[i]));
        assert_string_equal(unpack_all(read_file("answers")),
                            "[1,1,null,\"pong\"]\n[1,2,null,[[[0,20,\">chr\",27,4]]]]\n");
    }
    assert_ended(run("pathdexd --stdio x.pdx < ping > /dev/full"), 1, "No space left");
}

TEST(a_private_daemon_ends_with_its_client) {
    build_endless_index("");
    const char *program = format("%s/pathdexd", output_of(run("printf %%s \"${PATH%%%%:*}\"")));
    const char *const argv[] = {program,           "--stdio", "-q", "--timeout-ms=0",
                                "--shutdown-ms=0", "x.pdx",   NULL};
    pdx_client *client = pdx_client_spawn(argv, &error);
    assert_ok(client);
    send_request(client, "mem.find", endless_count("", ""));
    assert_string_equal(call(client, "ping", "[]"), "\"pong\"");
    /* This waits for the process, so it returns only if the endless query is given up. */
    pdx_client_close(client);
}

TEST(sigterm_ends_stdio_whose_reader_has_stalled) {
    build_endless_index("");
    write_bytes("find", pack_json("[0, 1, \"mem.find\", [\"x\", [\"" ENDLESS_QUERY
                                  "\"], {\"page\": 9000}]]"));
    assert_int_equal(mkfifo("out", 0600), 0);
    process *daemon = start("exec pathdexd --stdio --shutdown-ms 0 x.pdx < find > out");
    int output = open("out", O_RDONLY | O_CLOEXEC);
    assert_int_equal(read(output, &(char){0}, 1), 1);
    stop_daemon(daemon);
    close(output);
}
