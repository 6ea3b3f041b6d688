// The rasterizer's number formats, and what its parts hand to each other.
package raster;
  // ---- Places. A block is 4x4 tiles, and a tile 4x4 pixels.

  localparam int SubpixelBits = 8;
  localparam int Side = 4;

  typedef logic [$bits(token::coordinate_t):0] bound_t;  // From 0 to 4096.

  typedef struct packed {bound_t first, beyond;} span_t;
  typedef struct packed {span_t x, y;} box_t;

  // Along one axis.
  typedef struct packed {
    logic [7:0] block;
    logic [1:0] tile;
    logic [1:0] pixel;
  } place_t;

  // The corner of the block in which a span begins.
  // verilator lint_off UNUSEDSIGNAL
  function automatic place_t first_block(span_t span);
    place_t first = place_t'(span.first);
    return '{block: first.block, default: '0};
  endfunction
  // verilator lint_on UNUSEDSIGNAL

  typedef struct packed {logic [1:0] row, column;} cell_t;
  typedef logic [Side*Side-1:0] grid_t;  // A bit for each cell: the tiles of a block, or the pixels of a tile.

  // ---- Edges

  localparam int Edges = 4;

  typedef logic signed [$bits(token::position_t):0] delta_t;  // Between two positions, in subpixels.
  typedef logic [2*$bits(token::position_t)-1:0] area_t;  // Of a parallelogram, in square subpixels.
  typedef logic signed [$bits(area_t)+2:0] exact_t;  // An edge function, in square subpixels.
  typedef logic signed [$bits(exact_t)-SubpixelBits-1:0] distance_t;  // The same without its last bits.

  typedef struct packed {delta_t x, y;} vector_t;

  // The pixel that is (x, y) from the corner of the box's first block is inside the edge if
  // gradient.x * x + gradient.y * y + at_first_block is not negative.
  typedef struct packed {
    vector_t gradient;
    distance_t at_first_block;
  } edge_t;

  // ---- Interpolation

  localparam int BarycentricFractionBits = 26;
  localparam int WeightFractionBits = 27;

  typedef logic signed [BarycentricFractionBits+3:0] barycentric_t;  // Saturates at 8.
  typedef logic [BarycentricFractionBits:0] scaled_area_t;  // Shifted so that its top bit is set.
  typedef logic [WeightFractionBits:0] weight_t;  // At most 1.
  typedef logic [30:0] inverse_t;
  typedef logic signed [31:0] value_t;  // Of an attribute.
  typedef logic signed [18:0] level_t;  // Of a color's channel, with 8 fraction bits, before it is clamped.

  // Those of vertices 1 and 2.
  typedef struct packed {barycentric_t b2, b1;} barycentrics_t;

  // A barycentric in the window, times the area.
  typedef struct packed {
    vector_t gradient;
    exact_t at_first_block;  // At the center of its first pixel.
  } plane_t;

  // What scales the area. At most one of them is not 0.
  typedef struct packed {logic [4:0] left, right;} shifts_t;

  // An attribute at vertex 0, and what it gains from there to the other two.
  typedef struct packed {value_t gain2, gain1, base;} attribute_t;

  typedef struct packed {
    logic [4:0] top;  // The place of the divisor's highest bit.
    inverse_t inverse;  // 2^(30 + top) / divisor
  } divisor_t;

  // What setup works out for the interpolator.
  typedef struct packed {
    plane_t [2:1] planes;
    place_t first_block_x;
    place_t first_block_y;
    shifts_t shifts;
    scaled_area_t area;
    inverse_t inverse_area;  // 2^56 / area
    value_t [2:1] depth_slopes;  // (z[i] - z[0]) * 2^26 / area
  } constants_t;

  // ---- What travels down the pipeline

  // Primitives that can be between setup and the end of the walker.
  localparam int Jobs = structure::SetupQueueDepth + structure::SetupLatency - 1;

  // A primitive's constants and attributes wait in RAMs, at an entry that goes round. The interpolator reads them no
  // later than this stage, so an entry is not used again too soon.
  localparam int LastReadStage = 8;
  typedef logic [$clog2(Jobs + LastReadStage)-1:0] entry_t;
  localparam int Entries = 2 ** $bits(entry_t);

  typedef logic [token::TextureUnits-1:0] unit_mask_t;

  // Goes with each quad. It has the state that the primitive found at setup, so that no change waits for a drain.
  typedef struct packed {
    entry_t entry;
    logic is_control;
    logic flat;  // A rectangle or a control token: it has no edges, and vertex 0's attributes throughout.
    logic triangle;
    token::smoothing_e smoothing;
    logic image;
    logic index_mode;
    logic has_secondary;
    logic has_fog;
    unit_mask_t has_st;
    unit_mask_t has_r;
    unit_mask_t projective;
  } tag_t;

  typedef enum logic [1:0] {
    JobWalk,
    JobForward,  // A control token for a later block.
    JobSetStipple,
    JobSkip  // A primitive without pixels, or a write that setup has dealt with.
  } job_e;

  // What setup gives the walker, apart from the edges.
  typedef struct packed {
    job_e kind;
    logic stippled;
    box_t box;
    tag_t tag;
    token::control_t control;
  } job_t;

  // ---- Arithmetic

  typedef struct packed {
    logic [$clog2($bits(area_t))-1:0] zeros;
    area_t value;
  } normalized_t;

  // Shifts a number left until its top bit is set. Only its first `bits` bits can be set.
  function automatic normalized_t normalize(area_t value, int bits);
    normalized_t result = '{zeros: '0, value: value};
    for (int i = $bits(result.zeros) - 1; i >= 0; i--) begin
      if (1 << i < bits && result.value >> ($bits(area_t) - (1 << i)) == '0) begin
        result.zeros[i] = 1'b1;
        result.value = result.value << (1 << i);
      end
    end
    return result;
  endfunction

  // An attribute times 2^exponent. One that overflows keeps its sign, stays beyond 2^30 and keeps its low 30 bits.
  function automatic value_t scale_up(value_t value, token::exponent_t exponent);
    logic signed [62:0] exact = 63'(value) <<< exponent;
    return exact[62:31] == {32{value[31]}} ? exact[31:0] : {value[31], !value[31], exact[29:0]};
  endfunction
endpackage
