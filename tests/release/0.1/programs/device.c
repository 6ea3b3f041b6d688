/* Calls every function of ochre/device.h. The chip fills 16 by 8 pixels and shows them. */
#include <ochre/device.h>
#include <string.h>

#include "check.h"

enum { ID = 0x00, RING_WORDS = 0x14, RING_WRITE = 0x18, FENCE_DONE = 0x20, INTERRUPT_ENABLE = 0x28 };

static const uint32_t commands[] = {
    0x02802001, 0x00080010,                /* scissor_max */
    0x02B10003, 1,          0xFFFFFFFF, 1, /* color_control, color_write_mask, color_pitch */
    0x02508003, 0xFF2277CC, 0,          0, /* fill_color, fill_depth, fill */
    0x02C01001, 0x00080010,                /* display_size */
    0x0E000000,                            /* swap */
    0x0D000001, 42,                        /* fence */
};

int main(void) {
    CHECK(getenv(OCHRE_DEVICE_VARIABLE) != NULL);
    struct ochre_device* device = ochre_device_open(NULL);
    CHECK(device != NULL);
    uint32_t word = 0;
    CHECK(ochre_device_read(device, ID, &word) == 0 && word == 0x4F434852);

    size_t bytes = 0;
    void* ring = ochre_device_memory(device, &bytes);
    CHECK(bytes >= sizeof commands);
    memcpy(ring, commands, sizeof commands);
    CHECK(ochre_device_write(device, RING_WORDS, 64) == 0);
    CHECK(ochre_device_write(device, INTERRUPT_ENABLE, 3) == 0);
    CHECK(ochre_device_write(device, RING_WRITE, sizeof commands / sizeof *commands) == 0);
    CHECK(ochre_device_wait(device) == 0);
    CHECK(ochre_device_read(device, FENCE_DONE, &word) == 0 && word == 42);

    uint32_t width = 0;
    uint32_t height = 0;
    uint8_t rgb[16 * 8 * 3];
    CHECK(ochre_device_frame(device, &width, &height, rgb, sizeof rgb) == 0 && width == 16 && height == 8);
    CHECK(memcmp(rgb, "\xCC\x77\x22", 3) == 0);

    CHECK(ochre_device_note(device, OCHRE_NOTE_GL_ERROR, "an error", 2) == 0);
    CHECK(ochre_device_note(device, OCHRE_NOTE_UNSUPPORTED_CALL, "a call", 3) == 0);
    uint64_t value = 0;
    CHECK(ochre_device_counter(device, "pixels", &value) == 0 && value == 16 * 8);
    CHECK(ochre_device_counter(device, "no such thing", &value) == -1 && ochre_device_error()[0] != '\0');

    /* The server outlives this program, so this one is only linked. */
    void (*volatile wait_for_hangup)(const struct ochre_device*) = ochre_device_wait_for_hangup;
    CHECK(wait_for_hangup != NULL);
    ochre_device_close(device);
    return 0;
}
