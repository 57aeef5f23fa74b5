#include "clients/cli/output_file.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "index/store/atomic_file.h"

static pdx_atomic_file output = {.fd = -1};

static bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool cli_output_open(const char *path, char *const *inputs, size_t count, pdx_error *error) {
    if (!path || strcmp(path, "-") == 0)
        return true;
    for (size_t i = 0; i < count; i++)
        if (is_same_file(path, inputs[i]))
            return pdx_fail(error, PDX_BAD_ARGUMENT, "cannot write %s: it is also an input", path);
    struct stat old;
    /* A pipe, a device or a link is written in place. */
    if (lstat(path, &old) == 0 && !S_ISREG(old.st_mode))
        output.fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    else if (!pdx_atomic_file_open(&output, path, error))
        return false;
    return (output.fd >= 0 && dup2(output.fd, STDOUT_FILENO) >= 0) ||
           pdx_fail_errno(error, "cannot write %s", path);
}

bool cli_output_close(bool keeps, pdx_error *error) {
    const bool ok = !keeps || !output.path || pdx_atomic_file_commit(&output, error);
    pdx_atomic_file_close(&output);
    return ok;
}
