// A GL context.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "driver/driver.hpp"
#include "driver/state/display_list.hpp"
#include "driver/state/drawable.hpp"
#include "driver/state/error_log.hpp"
#include "driver/state/live.hpp"
#include "driver/state/occlusion.hpp"
#include "driver/state/state.hpp"

namespace ochre::driver {

inline constexpr std::size_t kMaxMatrixStackDepth = 32;
inline constexpr std::size_t kMaxAttributeStackDepth = 16;
inline constexpr std::size_t kMaxNameStackDepth = 64;
inline constexpr std::uint32_t kMaxListNesting = 64;
inline constexpr GLint kMaxEvaluatorOrder = 30;

struct SharedObjects {
    std::map<GLuint, std::shared_ptr<Buffer>> buffers;  ///< Null for a name that was generated but never bound.
    std::map<GLuint, DisplayList> lists;
    std::map<GLuint, std::shared_ptr<Texture>> textures;  ///< Null for a name that was generated but never bound.
};

struct MatrixStack {
    Matrix& top() { return entries[depth - 1]; }

    std::size_t depth = 1;
    std::array<Matrix, kMaxMatrixStackDepth> entries{kIdentity};
};

struct SavedAttributes {
    GLbitfield mask;
    State state;
    std::shared_ptr<LiveCopy> live;
    std::array<PerTarget<TextureParameters>, hw::kTextureUnits> texture_parameters;
};

struct SavedClientAttributes {
    GLbitfield mask;
    ClientState state;
};

/// A curve has a v order of 1. Points are stored with v running fastest.
struct EvaluatorMap {
    std::array<GLint, 2> order{1, 1};
    std::array<float, 4> domain{0, 1, 0, 1};
    std::vector<float> points;  ///< Empty until the map is defined.
};

/// A caller's buffer for hit records or feedback.
template <class T>
struct ResultBuffer {
    T* words = nullptr;
    GLsizei size = 0;
    bool given = false;
};

class Context {
public:
    Context(Device& chip, ErrorLog& log, const Visual& buffers, std::shared_ptr<SharedObjects> objects,
            Drawable& nowhere);

    /// Records a GL error.
    void raise(const char* command, GLenum code);

    /// Counts the open glBegin, if there is one, as never ended. Each is counted once.
    void report_open_primitive();

    /// Sends packets that do not depend on any state, to the list being compiled, the chip or both.
    void send(std::span<const std::uint32_t> words) {
        if (compiling) [[unlikely]] {
            compile(words);
        } else {
            device.ring.write(words);
        }
    }
    bool executes() const { return !compiling || compiling->executes; }

    /// Brings the chip's registers up to date.
    void prepare_draw() {
        device.mark();
        if (device.dirty != 0) send_state();
        device.drawn_since_sync = true;
    }

    bool inside_primitive() const { return open_primitive != 0; }
    bool index_mode() const { return visual.color == ColorBuffer::kIndex8; }
    TextureUnit& active_unit() { return state.texture.units[state.texture.active]; }
    Palette& palette_for(Texture& texture) {
        return state.on(GL_SHARED_TEXTURE_PALETTE_EXT) ? shared_palette : texture.palette;
    }

    /// The live registers as they are now.
    const std::shared_ptr<LiveCopy>& live();
    void restore_live(LiveCopy& copy, std::uint32_t parts);

    /// This register acts on every later glColor, so it cannot wait for a draw.
    void send_color_material();

    /// Saves and restores what lives on the chip, around another context's use of it.
    void leave_chip();
    void enter_chip();

    Device& device;
    ErrorLog& errors;
    std::unique_ptr<ListBuilder> compiling;
    std::uint32_t open_primitive = 0;    ///< Header of the `begin` packet between glBegin and glEnd, or else 0.
    std::optional<CallSite> begin_site;  ///< Of the latest glBegin, until it is reported.
    bool live_changed = false;
    GLenum error = GL_NO_ERROR;

    const Visual visual;
    std::shared_ptr<SharedObjects> shared;
    Drawable* draw;
    Drawable* read;
    bool had_drawable = false;

    State state;
    ClientState client;
    bool array_buffers_required = false;
    std::vector<SavedAttributes> attribute_stack;
    std::vector<SavedClientAttributes> client_attribute_stack;
    MatrixStack modelview;
    MatrixStack projection;
    std::array<MatrixStack, hw::kTextureUnits> texture_matrices;
    std::uint32_t list_nesting = 0;
    std::uint32_t calls_too_deep = 0;  ///< Since the outermost list was called.

    PerTarget<std::shared_ptr<Texture>> default_textures = unnamed_textures(device.pager);
    PerTarget<std::shared_ptr<Texture>> proxy_textures = unnamed_textures(device.pager);
    Palette shared_palette;
    std::uint32_t units_in_use = 0;  ///< One bit for each unit with an enabled and complete texture.
    std::uint32_t units_with_r = 0;  ///< Those of them that need the r coordinate.

    std::array<std::vector<float>, 10> pixel_maps;                 ///< In the order of hw::PixelMap.
    std::array<std::array<EvaluatorMap, kEvaluatorMaps>, 2> maps;  ///< Curves, then surfaces.

    OcclusionQueries occlusion;

    hw::RenderMode render_mode = hw::RenderMode::kRender;
    struct {
        ResultBuffer<GLuint> buffer;
        std::vector<GLuint> names;
        std::int64_t words = 0;  ///< Those that did not fit included.
        GLint hits = 0;
    } selection;
    struct {
        ResultBuffer<GLfloat> buffer;
        GLenum type = GL_2D;
        Allocation records;
    } feedback;

private:
    void compile(std::span<const std::uint32_t> words);
    void send_state();

    std::shared_ptr<LiveCopy> live_ = std::make_shared<LiveCopy>();
};

[[gnu::tls_model("initial-exec")]] inline thread_local constinit Context* current_context = nullptr;

}  // namespace ochre::driver
