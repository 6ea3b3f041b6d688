/* OpenGL on ochre without X. Link with -lochre in place of -lGL, draw with <GL/gl.h>, and start the program with
 * `ochre exec --`.
 *
 * A function that returns int gives 0 on success and -1 on failure, and ochre_error then tells the cause. */
#ifndef OCHRE_CONTEXT_H
#define OCHRE_CONTEXT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum ochre_color_buffer { OCHRE_RGBA8888, OCHRE_RGB888, OCHRE_RGB565, OCHRE_INDEX8 };
enum ochre_depth_buffer { OCHRE_NO_DEPTH, OCHRE_DEPTH16, OCHRE_DEPTH24, OCHRE_DEPTH24_STENCIL8 };

/* A GL context with its own front and back buffer. */
struct ochre_context;

/* Returns NULL on failure. The context shares lists and textures with `share`, unless that is NULL. */
struct ochre_context* ochre_create_context(uint32_t width, uint32_t height, enum ochre_color_buffer color,
                                           enum ochre_depth_buffer depth, struct ochre_context* share);

/* Fails if the context is current in another thread. */
int ochre_destroy_context(struct ochre_context* context);

/* Directs this thread's GL calls to the context, or with NULL to none. Fails if it is current in another thread. */
int ochre_make_current(struct ochre_context* context);

/* Ends a frame: exchanges the buffers and shows the front one. */
int ochre_swap_buffers(struct ochre_context* context);

/* Sets `count` entries of the palette through which color-index frames are shown, from red, green, blue bytes. */
int ochre_load_display_palette(uint32_t first, uint32_t count, const uint8_t* rgb);

/* Waits for the chip, and reads a figure for the frames that have ended: "frames", "cycles", "vertices",
 * "primitives", "fragments", "pixels", or in timed mode "BLOCK.COUNTER" as stats.json names them. */
int ochre_read_counter(const char* name, uint64_t* value);

/* NULL for a GL function that ochre does not have. */
void (*ochre_get_proc_address(const char* name))(void);

/* The cause of this thread's last failure. */
const char* ochre_error(void);

#ifdef __cplusplus
}
#endif

#endif
