// Preloaded into a program to make its run independent of the date, and of the speed of the machine and the renderer.
//
//   STEP_MS          The program's clock advances this much at each swap.
//   STEP_INPUT       "5:key Return;9:keydown Up": xdotool commands, run after the swaps with those numbers.
//   STEP_END         The program exits after this many swaps,
//   STEP_DONE        and first makes a file of this name.
//   STEP_HIDE        Names of GL functions that a program that uses SFML is told do not exist.
//   STEP_FAR_LIGHTS  If 1, the fourth coordinate of each light's position is 0.
//
// Only the program's main thread sees the stepped clock. Mesa, X and the sound libraries keep the real one, as their
// time-outs depend on it.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <pwd.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

// Declares `real`, the function that this library's function of the same name stands in front of.
#define FIND_REAL(name)            \
    static __typeof__(name)* real; \
    if (!real) real = dlsym(RTLD_NEXT, #name)

#define CALLED_BY_PROGRAM() is_program(__builtin_return_address(0))

enum {
    kGlPosition = 0x1203,
    kStartDateSeconds = 1700000000,
    kReadingUs = 20,             // A reading of the clock takes time, so that a loop that waits for it ends.
    kProcessId = (1 << 22) + 1,  // Above Linux's largest, so that it names no other process.
};

// Libraries through which a program reads the time, or that are parts of it.
static const char* const kProgramLibraries[] = {"libsfml", "libplib", "libglut", "libgphobos", "/torcs/"};

static int64_t now_us = 1000000;
static int swaps;
static int swap_depth;  // A toolkit's swap may call the window system's.

static int setting(const char* name) {
    const char* value = getenv(name);
    return value ? (int)strtol(value, NULL, 10) : 0;
}

static bool is_program(const void* caller) {
    Dl_info symbol;
    struct link_map* object;
    if (syscall(SYS_gettid) != syscall(SYS_getpid)) return false;
    if (!dladdr1(caller, &symbol, (void**)&object, RTLD_DL_LINKMAP)) return false;
    for (size_t i = 0; i < sizeof kProgramLibraries / sizeof *kProgramLibraries; ++i) {
        if (strstr(object->l_name, kProgramLibraries[i])) return true;
    }
    return object->l_name[0] == '\0';  // The executable has no name here.
}

// The clock, and other sources of chance.

static int64_t read_clock_us(void) { return now_us += kReadingUs; }

int gettimeofday(struct timeval* restrict result, void* restrict zone) {
    if (!CALLED_BY_PROGRAM()) return (int)syscall(SYS_gettimeofday, result, zone);
    const int64_t us = read_clock_us();
    *result = (struct timeval){kStartDateSeconds + us / 1000000, us % 1000000};
    return 0;
}

int clock_gettime(clockid_t clock, struct timespec* result) {
    FIND_REAL(clock_gettime);
    if (!CALLED_BY_PROGRAM()) return real(clock, result);
    const int64_t us = read_clock_us();
    *result = (struct timespec){(clock == CLOCK_REALTIME ? kStartDateSeconds : 0) + us / 1000000, us % 1000000 * 1000};
    return 0;
}

time_t time(time_t* result) {
    FIND_REAL(time);
    if (!CALLED_BY_PROGRAM()) return real(result);
    const time_t seconds = kStartDateSeconds + read_clock_us() / 1000000;
    if (result) *result = seconds;
    return seconds;
}

uint32_t SDL_GetTicks(void) {
    FIND_REAL(SDL_GetTicks);
    return CALLED_BY_PROGRAM() ? (uint32_t)(read_clock_us() / 1000) : real();
}

void SDL_Delay(uint32_t ms) {
    FIND_REAL(SDL_Delay);
    if (CALLED_BY_PROGRAM()) {
        now_us += ms * INT64_C(1000);
    } else {
        real(ms);
    }
}

pid_t getpid(void) { return CALLED_BY_PROGRAM() ? kProcessId : (pid_t)syscall(SYS_getpid); }

FILE* fopen(const char* restrict path, const char* restrict mode) {
    FIND_REAL(fopen);
    return real(path && strcmp(path, "/dev/urandom") == 0 && CALLED_BY_PROGRAM() ? "/dev/zero" : path, mode);
}

// For a program that gives three coordinates where GL reads four, and so lights its scene by what is on the stack.
void glLightfv(unsigned light, unsigned parameter, const float* values) {
    FIND_REAL(glLightfv);
    if (parameter == kGlPosition && setting("STEP_FAR_LIGHTS")) {
        real(light, parameter, (const float[]){values[0], values[1], values[2], 0});
    } else {
        real(light, parameter, values);
    }
}

// Swaps, and the input that follows them.

static void send_input(const char* arguments, int length) {
    // There is no window manager to give the focus. The pause lets a toolkit's event thread see the input.
    char* command;
    if (asprintf(&command,
                 "unset LD_PRELOAD; xdotool search --onlyvisible --name . windowfocus; xdotool %.*s && sleep 0.1",
                 length, arguments) < 0 ||
        system(command) != 0) {
        fprintf(stderr, "stepper: xdotool %.*s failed\n", length, arguments);
        _exit(EXIT_FAILURE);
    }
    free(command);
}

static void end_frame(void) {
    now_us += setting("STEP_MS") * INT64_C(1000);
    if (++swaps == setting("STEP_END")) {
        const char* done = getenv("STEP_DONE");
        if (done) close(creat(done, 0600));
        exit(EXIT_SUCCESS);
    }
    for (const char* entry = getenv("STEP_INPUT"); entry && *entry;) {
        const char* end = strchrnul(entry, ';');
        char* colon;
        if (strtol(entry, &colon, 10) == swaps && *colon == ':') send_input(colon + 1, (int)(end - colon - 1));
        entry = *end ? end + 1 : end;
    }
}

static void enter_swap(void) { ++swap_depth; }

static void leave_swap(void) {
    if (--swap_depth == 0) end_frame();
}

void glXSwapBuffers(void* display, unsigned long drawable) {
    FIND_REAL(glXSwapBuffers);
    enter_swap();
    real(display, drawable);
    leave_swap();
}

unsigned eglSwapBuffers(void* display, void* surface) {
    FIND_REAL(eglSwapBuffers);
    enter_swap();
    const unsigned swapped = real(display, surface);
    leave_swap();
    return swapped;
}

// SDL looks up the window system's functions in libGL itself, and so passes by those above.
void SDL_GL_SwapBuffers(void) {
    FIND_REAL(SDL_GL_SwapBuffers);
    enter_swap();
    real();
    leave_swap();
}

void SDL_GL_SwapWindow(void* window) {
    FIND_REAL(SDL_GL_SwapWindow);
    enter_swap();
    real(window);
    leave_swap();
}

// What the program may not have.

// Some games look here for the user's name and home folder, and would read and write the real one.
struct passwd* getpwuid(uid_t uid) {
    static struct passwd user;
    user = (struct passwd){.pw_name = getenv("USER"),
                           .pw_passwd = "",
                           .pw_uid = uid,
                           .pw_gid = getgid(),
                           .pw_gecos = "",
                           .pw_dir = getenv("HOME"),
                           .pw_shell = "/bin/sh"};
    return &user;
}

// A game would ask its master server for news.
int socket(int domain, int type, int protocol) {
    FIND_REAL(socket);
    if (domain != AF_INET && domain != AF_INET6) return real(domain, type, protocol);
    errno = EAFNOSUPPORT;
    return -1;
}

// sf::Context::getFunction(const char*)
void* _ZN2sf7Context11getFunctionEPKc(const char* name) {
    FIND_REAL(_ZN2sf7Context11getFunctionEPKc);
    const char* hidden = getenv("STEP_HIDE");
    return hidden && strstr(hidden, name) ? NULL : real(name);
}
