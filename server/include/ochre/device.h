/* A driver's way to a device that `ochre serve` or `ochre exec` offers: registers, shared memory and the interrupt.
 *
 * A function that returns int gives 0 on success and -1 on failure, and ochre_device_error then tells the cause.
 * Use a device from one thread at a time. */
#ifndef OCHRE_DEVICE_H
#define OCHRE_DEVICE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The environment variable that holds the path of the server's socket. */
#define OCHRE_DEVICE_VARIABLE "OCHRE_DEVICE"

struct ochre_device;

enum ochre_note {
    OCHRE_NOTE_GL_ERROR = 0,
    OCHRE_NOTE_UNSUPPORTED_CALL = 1,
    OCHRE_NOTE_FIRST_CALL = 2,
    OCHRE_NOTE_TEXTURE_PAGING = 3
};

/* Connects to the socket at `path`, or with NULL to the one that OCHRE_DEVICE names. Returns NULL on failure. The
 * device is in its reset state and shared memory is zero. */
struct ochre_device* ochre_device_open(const char* path);
void ochre_device_close(struct ochre_device* device);

/* The cause of this thread's last failure. */
const char* ochre_device_error(void);

/* The host memory that the chip can reach. A byte's bus address is its offset here. */
void* ochre_device_memory(struct ochre_device* device, size_t* bytes);

int ochre_device_read(struct ochre_device* device, uint32_t address, uint32_t* value);

/* Does not wait for the server. If the device refuses the write, the next call that does wait fails. */
int ochre_device_write(struct ochre_device* device, uint32_t address, uint32_t value);

/* Runs the chip until its interrupt line is high. Fails, and says why, if it never will be. The chip runs at no other
 * time, but for a driver that polls a register or closes the device: it then finishes what it was given. */
int ochre_device_wait(struct ochre_device* device);

/* A figure for the frames that have ended, such as "cycles", "fragments" or "BLOCK.COUNTER" from stats.json. */
int ochre_device_counter(struct ochre_device* device, const char* name, uint64_t* value);

/* What the display has shown since the last swap: top row first, 3 bytes (red, green, blue) a pixel. Sets the size,
 * and copies the pixels if they fit in `capacity` bytes. */
int ochre_device_frame(struct ochre_device* device, uint32_t* width, uint32_t* height, uint8_t* rgb, size_t capacity);

/* Adds to the count of a named event in the server's summary. With OCHRE_NOTE_FIRST_CALL, `count` is the number of
 * the call that first raised the GL error of that name. The names of OCHRE_NOTE_TEXTURE_PAGING are "evictions",
 * "evicted_bytes" and "reloaded_bytes". */
int ochre_device_note(struct ochre_device* device, enum ochre_note kind, const char* name, uint32_t count);

/* Returns when the server has gone. Another thread may use the device meanwhile, but not close it. */
void ochre_device_wait_for_hangup(const struct ochre_device* device);

#ifdef __cplusplus
}
#endif

#endif
