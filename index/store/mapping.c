#include "index/store/mapping.h"

#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct guard {
    pdx_mapping *mapping;
    sigjmp_buf way_out;
} guard;

static _Thread_local guard *volatile current;
static struct sigaction earlier_bus, earlier_segv;

static void on_fault(int number, siginfo_t *fault, void *context) {
    if (current) {
        pdx_mapping *mapping = current->mapping;
        uintptr_t offset = (uintptr_t)fault->si_addr - (uintptr_t)mapping->bytes;
        if (number == SIGBUS && offset < (uintptr_t)mapping->file.st_size)
            mapping->spoiled = true;
        if (!pdx_mapping_is_intact(mapping)) {
            /* ThreadSanitizer blocks all signals around a handler, and a blocked fault kills. */
            pthread_sigmask(SIG_SETMASK, &((const ucontext_t *)context)->uc_sigmask, NULL);
            siglongjmp(current->way_out, 1);
        }
    }
    /* A real fault comes again on return. One that was sent does not. */
    sigaction(number, number == SIGBUS ? &earlier_bus : &earlier_segv, NULL);
    if (fault->si_code <= 0)
        raise(number);
}

/* With SA_NODEFER the mask stays as it is, so a guard need not save it. */
static void install_handlers(void) {
    const struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_NODEFER};
    sigaction(SIGBUS, &action, &earlier_bus);
    sigaction(SIGSEGV, &action, &earlier_segv);
}

bool pdx_mapping_open(pdx_mapping *mapping, int fd, const struct stat *file, pdx_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_handlers);
    void *bytes = mmap(NULL, (size_t)file->st_size, PROT_READ, MAP_SHARED | MAP_POPULATE, fd, 0);
    if (bytes == MAP_FAILED)
        return pdx_fail_errno(error, "cannot map");
    mapping->bytes = bytes;
    mapping->file = *file;
    mapping->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return mapping->fd >= 0 || pdx_fail_errno(error, "cannot map");
}

void pdx_mapping_close(pdx_mapping *mapping) {
    if (!mapping->bytes)
        return;
    munmap(mapping->bytes, (size_t)mapping->file.st_size);
    if (mapping->fd >= 0)
        close(mapping->fd);
}

/* A write moves the time before it changes a byte. */
bool pdx_mapping_is_intact(pdx_mapping *mapping) {
    struct stat now;
    if (fstat(mapping->fd, &now) != 0 || now.st_size != mapping->file.st_size ||
        now.st_mtim.tv_sec != mapping->file.st_mtim.tv_sec ||
        now.st_mtim.tv_nsec != mapping->file.st_mtim.tv_nsec)
        mapping->spoiled = true;
    return !mapping->spoiled;
}

static bool refuse(pdx_error *error) {
    return pdx_fail(error, PDX_DAMAGED,
                    "the index's file was changed in place while it was mapped; put a whole file "
                    "there with mv, and reload");
}

bool pdx_mapping_guard(pdx_mapping *mapping, pdx_guarded *work, void *context, pdx_error *error) {
    guard self;
    guard *const outer = current;
    self.mapping = mapping;
    if (!pdx_mapping_is_intact(mapping))
        return refuse(error);
    if (sigsetjmp(self.way_out, 0) != 0) {
        current = outer;
        return refuse(error);
    }
    current = &self;
    bool ok = work(context, error);
    current = outer;
    return pdx_mapping_is_intact(mapping) ? ok : refuse(error);
}
