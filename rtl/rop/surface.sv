// What the two halves of the ROP ask of their caches, and what they tell of their work.
package surface;
  localparam int WordBytes = 4;

  // The stored pixels of a quad, each in the low bytes of a word.
  typedef logic [token::Lanes-1:0][WordBytes-1:0][7:0] pixels_t;
  typedef logic [token::Lanes-1:0][WordBytes-1:0] byte_enables_t;

  typedef logic [$clog2(token::LineBytes)-1:0] offset_t;

  typedef struct packed {
    token::line_address_t line;
    offset_t offset;
  } address_t;

  // What a token needs.
  typedef struct packed {
    logic touches;  // The quad at `address`,
    logic reads;  // with the pixels that are stored there,
    logic twice;  // and then the quad at the same place of `second_block`.
    logic flushes;
    logic waits;  // It keeps the tag stage until it has left the data stage, as each token that flushes must.
    address_t address;
    layout::block_t second_block;
  } access_t;

  // A fast clear, of a box of whole lines.
  typedef struct packed {
    logic valid;
    logic twice;  // Of both surfaces, and not only the first.
    layout::block_t [1:0] bases;
    layout::pitch_t pitch;
    layout::size_log2_t size_log2;
    hw::clear_min_t min;
    hw::clear_max_t max;
    clearing::planes_t planes;
    token::word_t value;  // For each word of a line.
  } clear_t;

  // What became of the fragments that a cycle's tests dealt with.
  typedef struct packed {
    token::lane_mask_t passed;
    token::lane_mask_t depth_failed;
    token::lane_mask_t stencil_failed;
    token::lane_mask_t alpha_failed;
  } outcomes_t;
endpackage
