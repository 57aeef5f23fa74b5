/* What an error is. The C library's header includes this, so the numbers must not change. */
#ifndef PDX_BASE_STATUS_H
#define PDX_BASE_STATUS_H

typedef enum pdx_status {
    PDX_OK,
    /* The machine. */
    PDX_NO_MEMORY,
    PDX_IO,
    /* Files. */
    PDX_BAD_INPUT,
    PDX_NOT_AN_INDEX,
    PDX_NEWER_VERSION,
    PDX_CUT_SHORT,
    PDX_DAMAGED,
    /* Requests: the protocol's codes. */
    PDX_UNKNOWN_METHOD,
    PDX_BAD_ARGUMENT,
    PDX_NO_INDEX,
    PDX_WRONG_KIND,
    PDX_TOO_LARGE,
    PDX_STALE_PAGE,
    PDX_DENIED,
    PDX_LOADING,
    PDX_BUSY,
    PDX_TIMEOUT,
    PDX_CANCELLED,
    PDX_INTERNAL,
} pdx_status;

enum { PDX_MESSAGE_SIZE = 1024 };

typedef struct pdx_error {
    pdx_status status;
    char message[PDX_MESSAGE_SIZE]; /* one line of valid UTF-8, whatever the input held */
} pdx_error;

#endif
