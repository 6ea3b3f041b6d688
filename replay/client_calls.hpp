// The GL calls that set client state or read arrays through it. Each is named after its function in ochre::gl.
#pragma once

#include "replay/arguments.hpp"

namespace ochre::replay::client {

void PixelStoref(Arguments& a);
void PixelStorei(Arguments& a);
void PushClientAttrib(Arguments& a);
void PopClientAttrib(Arguments& a);
void ClientActiveTextureARB(Arguments& a);
void EnableClientState(Arguments& a);
void DisableClientState(Arguments& a);

void VertexPointer(Arguments& a);
void NormalPointer(Arguments& a);
void ColorPointer(Arguments& a);
void SecondaryColorPointerEXT(Arguments& a);
void IndexPointer(Arguments& a);
void EdgeFlagPointer(Arguments& a);
void TexCoordPointer(Arguments& a);
void InterleavedArrays(Arguments& a);

void ArrayElement(Arguments& a);
void DrawArrays(Arguments& a);
void DrawElements(Arguments& a);
void DrawRangeElementsEXT(Arguments& a);

}  // namespace ochre::replay::client
