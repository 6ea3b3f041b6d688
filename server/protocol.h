/* The messages between a device server and its client. docs/server.md describes them. */
#pragma once

#include <stdint.h>

#define OCHRE_PROTOCOL_MAGIC 0x4F434852u
#define OCHRE_PROTOCOL_VERSION 1u
#define OCHRE_MAX_TEXT_BYTES 1012u

/* After the socket's path: the file in which `ochre exec` gets notes from the GLX library. No part of the protocol. */
#define OCHRE_GLX_NOTES_SUFFIX ".glx"

enum ochre_request {
    OCHRE_REQUEST_HELLO = 1,
    OCHRE_REQUEST_READ = 2,
    OCHRE_REQUEST_WRITE = 3,
    OCHRE_REQUEST_WAIT = 4,
    OCHRE_REQUEST_COUNTER = 5,
    OCHRE_REQUEST_NOTE = 6,
    OCHRE_REQUEST_FRAME = 7
};

enum ochre_reply { OCHRE_REPLY_DONE = 0, OCHRE_REPLY_FAILED = 1 };

/* One packet of a SOCK_SEQPACKET socket. The packet ends with the text, which has no terminator. */
struct ochre_message {
    uint32_t kind;
    uint32_t a;
    uint32_t b;
    char text[OCHRE_MAX_TEXT_BYTES];
};

#define OCHRE_HEADER_BYTES (sizeof(struct ochre_message) - OCHRE_MAX_TEXT_BYTES)
