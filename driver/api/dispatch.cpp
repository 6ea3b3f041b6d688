#include "driver/api/dispatch.hpp"

#include <new>

namespace ochre::driver {
namespace {

void raise_again(Context& /*context*/, GLenum code) { fail(code); }

}  // namespace

GLenum handled_error() {
    try {
        throw;
    } catch (const GlError& error) {
        return error.code;
    } catch (const std::bad_alloc&) {
        return GL_OUT_OF_MEMORY;
    }
}

void raise_or_compile(Context& context, const char* name, GLenum code) {
    run_or_record<raise_again, Allowed::kAnywhere>(context, name, code);
}

}  // namespace ochre::driver
