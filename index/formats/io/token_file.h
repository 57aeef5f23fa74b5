/*
 * A file of access tokens, one a line, each perhaps after its role and before indexes=NAME,NAME.
 * Lines that start with # are comments. No message quotes anything from the file.
 */
#ifndef PDX_FORMATS_IO_TOKEN_FILE_H
#define PDX_FORMATS_IO_TOKEN_FILE_H

#include "index/base/error.h"
#include "index/base/text.h"

enum { PDX_SHORTEST_TOKEN = 16, PDX_LONGEST_TOKEN = 512 };

/* Each may do all that those before it may. */
typedef enum pdx_role { PDX_ROLE_NONE, PDX_ROLE_METRICS, PDX_ROLE_QUERY, PDX_ROLE_ADMIN } pdx_role;

const char *pdx_role_name(pdx_role role);

/* `indexes` are the names, with commas, to which the token is limited, or empty. */
typedef bool pdx_token_taker(void *context, pdx_role role, pdx_span token, pdx_span indexes,
                             pdx_error *error);

/* A token without a role is for queries. A file without a token is an error. */
bool pdx_token_file_read(const char *path, pdx_token_taker *take, void *context, pdx_error *error);

#endif
