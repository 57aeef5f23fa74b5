#include "index/store/atomic_file.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "index/base/clock.h"
#include "index/base/memory.h"

static int open_nameless(const char *folder) {
#ifdef O_TMPFILE
    /* Giving such a file its name goes through /proc. */
    if (access("/proc/self/fd", X_OK) == 0)
        return open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
    return -1;
}

bool pdx_atomic_file_open(pdx_atomic_file *file, const char *path, pdx_error *error) {
    *file = (pdx_atomic_file){.fd = -1};
    struct stat old;
    if (stat(path, &old) == 0 && !S_ISREG(old.st_mode))
        return pdx_fail(error, PDX_IO, "cannot write %s: it is not a regular file", path);
    const char *slash = strrchr(path, '/');
    file->path = pdx_format(error, "%s", path);
    file->folder = pdx_format(error, "%.*s.", slash ? (int)(slash - path + 1) : 0, path);
    if (!file->path || !file->folder)
        return false;
    file->temporary = pdx_format(error, "%s/.pathdex-%d-%llx.tmp", file->folder, (int)getpid(),
                                 (unsigned long long)pdx_now());
    if (!file->temporary)
        return false;
    file->fd = open_nameless(file->folder);
    if (file->fd < 0) {
        file->fd = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        file->named = file->fd >= 0;
    }
    return file->fd >= 0 || pdx_fail_errno(error, "cannot write %s", path);
}

static bool give_name(pdx_atomic_file *file) {
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", file->fd);
    file->named =
        file->named || linkat(AT_FDCWD, self, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) == 0;
    return file->named;
}

bool pdx_atomic_file_commit(pdx_atomic_file *file, pdx_error *error) {
    if (fsync(file->fd) != 0 || !give_name(file) || rename(file->temporary, file->path) != 0)
        return pdx_fail_errno(error, "cannot write %s", file->path);
    file->named = false;
    /* Some file systems cannot sync a folder. The file is whole either way. */
    int folder = open(file->folder, O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return true;
}

void pdx_atomic_file_close(pdx_atomic_file *file) {
    if (file->fd >= 0)
        close(file->fd);
    if (file->named)
        unlink(file->temporary);
    pdx_free(file->path);
    pdx_free(file->folder);
    pdx_free(file->temporary);
    *file = (pdx_atomic_file){.fd = -1};
}
