// What crosses the boundaries between blocks. model/tokens/records.cpp has the same fields in the same order.
// verilator lint_off UNUSEDPARAM
package token;
  localparam int Lanes = 4;  // The pixels of a quad: 0 and 1 are its lower row.
  localparam int Vertices = 3;
  localparam int TextureUnits = hw::RegTextureControlCount;

  typedef logic [31:0] word_t;
  typedef logic [11:0] address_t;  // Of a register.
  typedef logic [11:0] coordinate_t;  // A pixel's column or row.
  typedef logic [23:0] depth_t;
  typedef logic [Lanes-1:0] lane_mask_t;

  typedef struct packed {logic [7:0] alpha, blue, green, red;} color_t;

  // A register write or an event.
  typedef struct packed {
    address_t address;
    word_t value;
  } control_t;

  // ---- Into and out of color_conv

  typedef enum logic [1:0] {KindControl, KindAttribute, KindPixel} kind_e;

  typedef struct packed {
    kind_e kind;
    address_t address;  // An attribute has its layout here before conversion, and its slot after.
    word_t [3:0] words;
  } item_t;

  // ---- From geometry to the rasterizer

  typedef enum logic [1:0] {ShapeTriangle, ShapeParallelogram, ShapeRectangle} shape_e;
  typedef enum logic [1:0] {SmoothingNone, SmoothingEdges, SmoothingDisc} smoothing_e;

  typedef logic signed [23:0] position_t;  // 8 fraction bits.
  typedef logic [4:0] exponent_t;  // An interpolated value is multiplied by 2 to this power.
  typedef logic [Vertices-1:0][15:0] channel_corners_t;  // 8 fraction bits.
  typedef word_t [Vertices-1:0] corners_t;

  typedef struct packed {corners_t q, r, t, s;} texcoord_corners_t;
  typedef struct packed {exponent_t r, t, s;} texcoord_exponents_t;

  typedef struct packed {
    logic is_control;
    address_t address;
    shape_e shape;
    smoothing_e smoothing;
    logic stippled;
    logic image;
    logic [TextureUnits-1:0] projective;
    logic [Vertices-1:0][27:0] weight;  // 1/w.
    position_t [Vertices-1:0] x;
    position_t [Vertices-1:0] y;
    logic [Vertices-1:0][15:0] ramp;
    channel_corners_t [2:0] secondary;  // Red is 0.
    channel_corners_t [3:0] color;
    word_t value;  // Of a register, or an image's color word.
    corners_t z;
    texcoord_corners_t [TextureUnits-1:0] texcoords;
    corners_t fog;
    texcoord_exponents_t [TextureUnits-1:0] texcoord_exponents;
    exponent_t fog_exponent;
  } primitive_t;

  // ---- From texture to the ROP

  typedef struct packed {
    logic is_control;
    coordinate_t x;
    coordinate_t y;
    lane_mask_t mask;
    logic smooth;
    logic image;
    depth_t [Lanes-1:0] depth;
    color_t [Lanes-1:0] color;
  } fragments_t;

  typedef struct packed {
    logic is_control;
    address_t address;
    logic [$bits(fragments_t)-$bits(control_t)-2:0] unused;
    word_t value;
  } padded_control_t;

  // Both forms start with is_control, which says which of them it is.
  typedef union packed {
    fragments_t quad;
    padded_control_t control;
  } shaded_t;

  // ---- From the rasterizer to texture

  typedef struct packed {
    shaded_t base;
    color_t [Lanes-1:0] secondary;  // Its alpha is the coverage.
    word_t [Lanes-1:0] fog;
    word_t [TextureUnits-1:0][Lanes-1:0] s;
    word_t [TextureUnits-1:0][Lanes-1:0] t;
    word_t [TextureUnits-1:0][Lanes-1:0] r;
  } quad_t;

  // ---- A memory port. Reads are answered in order, on a bus that all ports share.

  localparam int Ports = 9;
  localparam int LineBytes = 64;

  typedef logic [25:0] line_address_t;
  typedef logic [LineBytes-1:0][7:0] line_t;

  typedef struct packed {
    logic valid;
    line_address_t line;
  } request_t;

  typedef struct packed {
    logic grant;
    logic answer;
  } reply_t;

  typedef struct packed {
    logic [LineBytes-1:0] enables;
    line_t data;
  } write_t;
endpackage
// verilator lint_on UNUSEDPARAM
