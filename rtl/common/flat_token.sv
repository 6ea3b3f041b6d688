// What crosses the boundaries between blocks. cosim/records.hpp has the same fields in the same order.
// In a vector of lanes, vertices or words, number 0 has the lowest bits.
// verilator lint_off UNUSEDPARAM
package flat_token;
  localparam int Ports = 9;  // Of the arbiter.

  localparam int ControlBits = 44;
  typedef struct packed {
    logic [11:0] address;
    logic [31:0] value;
  } control_t;

  // Into and out of color_conv.
  localparam int ItemBits = 142;
  typedef struct packed {
    logic [1:0] kind;
    logic [11:0] address;  // Of a register. An attribute has its layout here before conversion, and its slot after.
    logic [127:0] words;
  } item_t;

  localparam int TextureUnits = hw::RegTextureControlCount;
  localparam int ExponentBits = 5;
  localparam int CornersBits = 3 * 32;  // A wide attribute at the three vertices.
  localparam int UnitCornersBits = 4 * CornersBits;  // s, t, r and q.
  localparam int UnitExponentsBits = 3 * ExponentBits;  // Of s, t and r.
  localparam int LanesBits = 4 * 32;  // A word for each pixel of a quad.

  // Each attribute has its three vertices side by side.
  localparam int PrimitiveBits = 860 + TextureUnits * (1 + UnitCornersBits + UnitExponentsBits);
  typedef struct packed {
    logic is_control;
    logic [11:0] address;
    logic [1:0] shape;
    logic [1:0] smoothing;
    logic stippled;
    logic image;
    logic [TextureUnits-1:0] projective;
    logic [83:0] weight;
    logic [71:0] x;
    logic [71:0] y;
    logic [47:0] ramp;
    logic [335:0] colors;  // Red, green, blue, alpha, then secondary red, green, blue.
    logic [31:0] value;  // Of a register, or an image's color word.
    logic [95:0] z;
    logic [TextureUnits*UnitCornersBits-1:0] texcoords;
    logic [CornersBits-1:0] fog;
    logic [TextureUnits*UnitExponentsBits-1:0] texcoord_exponents;
    logic [ExponentBits-1:0] fog_exponent;
  } primitive_t;

  // A control token has its register's address in `x` and its value in lane 0 of `color`.
  localparam int ShadedBits = 255;
  typedef struct packed {
    logic is_control;
    logic [11:0] x;
    logic [11:0] y;
    logic [3:0] mask;
    logic smooth;
    logic image;
    logic [95:0] depth;
    logic [127:0] color;
  } shaded_t;

  localparam int TexcoordsBits = 3 * TextureUnits * LanesBits;
  localparam int QuadBits = ShadedBits + 2 * LanesBits + TexcoordsBits;
  typedef struct packed {
    shaded_t base;
    logic [127:0] secondary;  // Coverage is in the top byte.
    logic [127:0] fog;
    logic [TextureUnits*LanesBits-1:0] s;
    logic [TextureUnits*LanesBits-1:0] t;
    logic [TextureUnits*LanesBits-1:0] r;
  } quad_t;

  // A memory port. Reads are answered in order, on a bus that all ports share.
  typedef struct packed {
    logic valid;
    logic [25:0] line;
  } request_t;

  typedef struct packed {
    logic grant;
    logic answer;
  } reply_t;

  // A line that is written: a write enable for each byte, above the bytes.
  localparam int WriteBits = 576;
endpackage
