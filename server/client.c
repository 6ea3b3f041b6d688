#define _GNU_SOURCE
#include <errno.h>
#include <ochre/device.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "server/protocol.h"

struct ochre_device {
    int socket;
    void* memory;
    size_t memory_bytes;
};

static _Thread_local char last_error[OCHRE_MAX_TEXT_BYTES + 1];

__attribute__((format(printf, 1, 2))) static int fail(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_error, sizeof last_error, format, arguments);
    va_end(arguments);
    return -1;
}

static int fail_as_lost(void) { return fail("the device server has gone away"); }

static int post(struct ochre_device* device, uint32_t kind, uint32_t a, uint32_t b, const char* text) {
    struct ochre_message message;
    const size_t length = strnlen(text, OCHRE_MAX_TEXT_BYTES);
    message.kind = kind;
    message.a = a;
    message.b = b;
    memcpy(message.text, text, length);
    while (send(device->socket, &message, OCHRE_HEADER_BYTES + length, MSG_NOSIGNAL) < 0) {
        if (errno != EINTR) return fail_as_lost();
    }
    return 0;
}

/* A descriptor that comes with the reply goes to `descriptor`, unless that is NULL. */
static int receive(struct ochre_device* device, struct ochre_message* reply, int* descriptor) {
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
    struct iovec part = {reply, sizeof *reply};
    struct msghdr header = {.msg_iov = &part, .msg_iovlen = 1};
    if (descriptor != NULL) {
        header.msg_control = control;
        header.msg_controllen = sizeof control;
    }
    ssize_t bytes = 0;
    do {
        bytes = recvmsg(device->socket, &header, MSG_CMSG_CLOEXEC);
    } while (bytes < 0 && errno == EINTR);
    if (bytes < (ssize_t)OCHRE_HEADER_BYTES) return fail_as_lost();
    const struct cmsghdr* rights = CMSG_FIRSTHDR(&header);
    if (descriptor != NULL && rights != NULL && rights->cmsg_type == SCM_RIGHTS) {
        memcpy(descriptor, CMSG_DATA(rights), sizeof *descriptor);
    }
    if (reply->kind != OCHRE_REPLY_DONE) return fail("%.*s", (int)(bytes - OCHRE_HEADER_BYTES), reply->text);
    return 0;
}

static int ask(struct ochre_device* device, uint32_t kind, uint32_t a, const char* text, struct ochre_message* reply) {
    return post(device, kind, a, 0, text) != 0 ? -1 : receive(device, reply, NULL);
}

static int connect_to(struct ochre_device* device, const char* path) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (path == NULL) path = getenv(OCHRE_DEVICE_VARIABLE);
    if (path == NULL) {
        return fail("%s is not set; start the program with `ochre exec --`, or see `ochre serve`",
                    OCHRE_DEVICE_VARIABLE);
    }
    if (strlen(path) >= sizeof address.sun_path) return fail("%s: too long for the path of a socket", path);
    memcpy(address.sun_path, path, strlen(path));
    device->socket = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (device->socket < 0 || connect(device->socket, (struct sockaddr*)&address, sizeof address) != 0) {
        return fail("no device server at %s: %s", path, strerror(errno));
    }
    return 0;
}

static int greet(struct ochre_device* device) {
    struct ochre_message reply;
    int descriptor = -1;
    if (post(device, OCHRE_REQUEST_HELLO, OCHRE_PROTOCOL_MAGIC, OCHRE_PROTOCOL_VERSION, "") != 0 ||
        receive(device, &reply, &descriptor) != 0) {
        return -1;
    }
    void* memory = mmap(NULL, reply.b, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    const int cause = errno;
    if (descriptor >= 0) close(descriptor);
    if (memory == MAP_FAILED) return fail("cannot map the shared memory: %s", strerror(cause));
    device->memory = memory;
    device->memory_bytes = reply.b;
    return 0;
}

struct ochre_device* ochre_device_open(const char* path) {
    struct ochre_device* device = malloc(sizeof *device);
    if (device == NULL) {
        fail("out of memory");
        return NULL;
    }
    *device = (struct ochre_device){.socket = -1};
    if (connect_to(device, path) == 0 && greet(device) == 0) return device;
    ochre_device_close(device);
    return NULL;
}

void ochre_device_close(struct ochre_device* device) {
    if (device == NULL) return;
    if (device->memory != NULL) munmap(device->memory, device->memory_bytes);
    if (device->socket >= 0) close(device->socket);
    free(device);
}

const char* ochre_device_error(void) { return last_error; }

void* ochre_device_memory(struct ochre_device* device, size_t* bytes) {
    *bytes = device->memory_bytes;
    return device->memory;
}

int ochre_device_read(struct ochre_device* device, uint32_t address, uint32_t* value) {
    struct ochre_message reply;
    if (ask(device, OCHRE_REQUEST_READ, address, "", &reply) != 0) return -1;
    *value = reply.a;
    return 0;
}

int ochre_device_write(struct ochre_device* device, uint32_t address, uint32_t value) {
    return post(device, OCHRE_REQUEST_WRITE, address, value, "");
}

int ochre_device_wait(struct ochre_device* device) {
    struct ochre_message reply;
    return ask(device, OCHRE_REQUEST_WAIT, 0, "", &reply);
}

int ochre_device_counter(struct ochre_device* device, const char* name, uint64_t* value) {
    struct ochre_message reply;
    if (ask(device, OCHRE_REQUEST_COUNTER, 0, name, &reply) != 0) return -1;
    *value = reply.a | (uint64_t)reply.b << 32;
    return 0;
}

int ochre_device_frame(struct ochre_device* device, uint32_t* width, uint32_t* height, uint8_t* rgb, size_t capacity) {
    struct ochre_message reply;
    int file = -1;
    if (post(device, OCHRE_REQUEST_FRAME, 0, 0, "") != 0 || receive(device, &reply, &file) != 0) return -1;
    *width = reply.a;
    *height = reply.b;
    const size_t bytes = (size_t)3 * reply.a * reply.b;
    const int whole = bytes > capacity || pread(file, rgb, bytes, 0) == (ssize_t)bytes;
    if (file >= 0) close(file);
    return whole ? 0 : fail("cannot read the frame");
}

int ochre_device_note(struct ochre_device* device, enum ochre_note kind, const char* name, uint32_t count) {
    return post(device, OCHRE_REQUEST_NOTE, kind, count, name);
}

void ochre_device_wait_for_hangup(const struct ochre_device* device) {
    struct pollfd watched = {device->socket, POLLRDHUP, 0};
    while (poll(&watched, 1, -1) < 0 && errno == EINTR) continue;
}
