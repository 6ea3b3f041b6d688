#include <algorithm>
#include <cstdlib>

#include "driver/glx/functions.hpp"
#include "driver/glx/objects.hpp"
#include "driver/window/index_visuals.hpp"

namespace ochre::glx {
namespace {

constexpr const char* kExtensions =
    "GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address GLX_EXT_swap_control "
    "GLX_MESA_swap_control GLX_SGI_swap_control";

XVisualInfo* visual_info(Display* display, const Config* config) {
    if (config == nullptr || config->visual == 0) return nullptr;
    window::reveal_visual(display, *config);
    XVisualInfo wanted{.visualid = config->visual, .screen = config->screen};
    int count = 0;
    return XGetVisualInfo(display, VisualIDMask | VisualScreenMask, &wanted, &count);
}

/// For the program to pass to XFree.
GLXFBConfig* handle_list(const std::vector<const Config*>& configs, int* count) {
    auto* list = configs.empty() ? nullptr : static_cast<GLXFBConfig*>(std::calloc(configs.size(), sizeof(void*)));
    *count = list != nullptr ? static_cast<int>(configs.size()) : 0;
    std::transform(configs.begin(), configs.begin() + *count, list, handle_of);
    return list;
}

int answer(const Config& config, int attribute, int* value) {
    const std::optional<int> found = value_of(config, attribute);
    if (!found) return GLX_BAD_ATTRIBUTE;
    *value = *found;
    return Success;
}

}  // namespace

XVisualInfo* choose_visual(Display* display, int screen, int* attributes) {
    return visual_info(display, choose_visual_config(configs_of(display, screen), attributes));
}

int get_config(Display* display, XVisualInfo* visual, int attribute, int* value) {
    const Config* config = configs_of(display, visual->screen).for_visual(visual->visualid);
    if (config != nullptr) {
        window::reveal_visual(display, *config);
        return answer(*config, attribute, value);
    }
    if (attribute != GLX_USE_GL) return GLX_BAD_VISUAL;
    *value = False;
    return Success;
}

GLXFBConfig* get_fb_configs(Display* display, int screen, int* count) {
    std::vector<const Config*> configs;
    for (const Config& config : configs_of(display, screen).all()) configs.push_back(&config);
    return handle_list(configs, count);
}

GLXFBConfig* choose_fb_config(Display* display, int screen, const int* attributes, int* count) {
    return handle_list(choose_configs(configs_of(display, screen), attributes), count);
}

int get_fb_config_attrib(Display* /*display*/, GLXFBConfig config, int attribute, int* value) {
    return answer(config_from(config), attribute, value);
}

XVisualInfo* get_visual_from_fb_config(Display* display, GLXFBConfig config) {
    return visual_info(display, &config_from(config));
}

const char* get_client_string(Display* /*display*/, int name) {
    if (name == GLX_VENDOR) return "ochre";
    if (name == GLX_VERSION) return "1.4";
    return name == GLX_EXTENSIONS ? kExtensions : nullptr;
}

const char* query_server_string(Display* display, int /*screen*/, int name) { return get_client_string(display, name); }

const char* query_extensions_string(Display* display, int /*screen*/) {
    return get_client_string(display, GLX_EXTENSIONS);
}

}  // namespace ochre::glx
