// What travels between the stages of the texture block.
//
// A job is one unit's work for one quad. A sample is the bilinear footprint of a quad in one slice of one level at one
// probe of a job: sixteen texels. A gather is one cycle's read of the cache for a sample.
package sampling;
  import token::Lanes;
  import token::word_t;

  localparam int Units = token::TextureUnits;
  localparam int Axes = 3;
  localparam int S = 0, T = 1, R = 2;
  localparam int Corners = 4;  // Corner 1 is the next texel along s, and corner 2 along t.
  localparam int Texels = Corners * Lanes;  // Corner c of lane i is texel 4c + i.
  localparam int Banks = 4;
  localparam int FractionBits = 20;  // Of a coordinate.
  localparam int MaxSizeLog2 = 11;
  localparam int MaxProbesLog2 = 4;

  typedef logic [$clog2(Units)-1:0] unit_t;
  typedef logic [Units-1:0] unit_mask_t;
  typedef logic [$clog2(Banks)-1:0] bank_t;
  typedef logic [Banks-1:0] bank_mask_t;
  typedef logic [Texels-1:0] texel_mask_t;
  typedef logic [4:0] format_t;
  typedef logic [2:0] wrapping_t;
  typedef logic [3:0] level_t;
  typedef logic [2:0] probes_log2_t;
  typedef logic [7:0] weight_t;  // In 256ths.
  typedef logic [MaxSizeLog2:0] size_t;  // Texels along an axis, or the number of one of them.
  typedef layout::block_t block_t;
  typedef logic [FractionBits:0] reference_t;  // What a depth texel is compared with, from 0 to 1.
  typedef logic [3:0][7:0] rgba_t;  // Red is 0.
  typedef rgba_t [Texels-1:0] footprint_t;
  typedef word_t [Axes-1:0][Lanes-1:0] coordinates_t;  // Signed. On a cube, r is the face.
  typedef word_t [1:0][Axes-1:0] steps_t;  // Signed: from lane 0 to lane 1, and to lane 2.

  // ---- Tokens

  // A write to one of the block's registers. Those of all units have the addresses of unit 0.
  typedef struct packed {
    unit_t unit;
    token::address_t address;
    word_t value;
  } write_t;

  typedef enum logic [2:0] {
    KindWrite,
    KindPlain,  // A quad with no unit on, or another block's control token.
    KindPaletteSync,
    KindSampled,
    KindPaletted  // Some unit has indices, so all the quad's samples go through the palette RAM.
  } kind_e;

  // What the gather stage needs to know of a token.
  typedef struct packed {
    kind_e  kind;
    write_t write;
  } order_t;

  // A token without its texture coordinates.
  typedef struct packed {
    token::shaded_t base;
    rgba_t [Lanes-1:0] secondary;
    word_t [Lanes-1:0] fog;
  } fragments_t;

  // ---- Jobs

  typedef struct packed {
    unit_t unit;
    logic  samples;
    logic  applies;    // The unit's environment.
    logic  ends_quad;
  } role_t;

  // How texels are stored, and how their bits become a color.
  typedef struct packed {
    logic compares;
    logic [2:0] compare_func;
    logic depth;
    logic compressed;
    layout::size_log2_t size_log2;
    format_t format;
  } encoding_t;

  // What a unit's registers say of its texture, each field within its limits.
  typedef struct packed {
    encoding_t encoding;
    logic volume;
    logic cube;
    logic one_dimensional;
    logic border;
    logic unbiased;
    wrapping_t [Axes-1:0] wrap;
    size_t [Axes-1:0] size;  // Of level 0, without border.
  } texture_t;

  // What they say of the choice of levels. Levels of detail have 8 fraction bits.
  typedef struct packed {
    logic mag_linear;
    logic min_linear;
    logic [1:0] mip_filter;
    level_t last_level;
    probes_log2_t most_probes_log2;
    logic signed [15:0] bias;
    logic signed [15:0] least;
    logic signed [15:0] greatest;
  } lod_rule_t;

  typedef struct packed {
    role_t role;
    token::lane_mask_t mask;
    texture_t texture;
    coordinates_t at;
  } request_t;

  // A job samples `level`, and also the next one if `blend`, that one's weight, is not 0.
  typedef struct packed {
    level_t level;
    weight_t blend;
    logic linear;
    probes_log2_t probes_log2;
    word_t [T:S] half_spacing;  // Of the probes; signed.
  } choice_t;

  typedef struct packed {
    block_t [1:0] base;  // Of both levels.
    choice_t choice;
    request_t request;
  } job_t;

  // ---- Samples

  typedef struct packed {
    logic  used;
    logic  linear;
    logic  border;
    wrapping_t wrap;
    size_t size;
  } axis_t;

  // The two texels that a coordinate falls between. A stored border is texel 0.
  typedef struct packed {
    weight_t weight;  // Of the second.
    logic [1:0] outside;  // It takes the border color.
    size_t [1:0] texel;
  } span_t;

  // Where a level is.
  typedef struct packed {
    logic compressed;
    logic has_alpha_row;
    layout::size_log2_t size_log2;
    logic [7:0] pitch;  // In blocks.
    logic [14:0] slice_blocks;
    block_t base;
  } surface_t;

  typedef struct packed {
    logic [$bits(token::line_address_t)-$bits(bank_t)-1:0] tag;
    bank_t bank;
  } cache_line_t;

  // Where a texel is among the four lines of a gather. A compressed one gives the colors of its S3TC block.
  typedef struct packed {
    logic [3:0] in_block;  // 4 * row + column.
    logic [3:0] chunk;  // The bank, above which 16 bytes of the line.
    logic [3:0] offset;
  } place_t;

  // A sample's part in its job, for the filter and the combiner. A token that needs no texel is one step too.
  typedef struct packed {
    role_t role;
    logic second_slice;
    logic ends_level;
    logic coarser;
    logic ends_probe;
    logic first_probe;
    logic ends_job;
    logic unbiased;
    probes_log2_t probes_log2;
    weight_t blend;
  } step_t;

  typedef weight_t [Lanes-1:0][Axes-1:0] weights_t;

  typedef struct packed {
    step_t step;
    encoding_t encoding;
    reference_t [Lanes-1:0] references;
    texel_mask_t needed;
    texel_mask_t outside;
    weights_t weights;
  } sample_t;

  typedef place_t [Lanes-1:0][Corners-1:0] places_t;
  typedef cache_line_t [Lanes-1:0][Corners-1:0] cache_lines_t;

  typedef struct packed {
    logic ends_sample;
    logic ends_job;
    bank_mask_t banks;
    texel_mask_t serves;
    cache_line_t [Banks-1:0] lines;
  } gather_t;

  // A sample on its way through the palette RAM.
  typedef struct packed {
    step_t step;
    hw::texture_palette_t palette;
    texel_mask_t needed;
    weights_t weights;
  } lookup_t;

  // To [0, 1].
  function automatic reference_t saturated(word_t coordinate);
    if (coordinate[$bits(word_t)-1]) return '0;
    return coordinate >> FractionBits != '0 ? reference_t'(1 << FractionBits) : reference_t'(coordinate);
  endfunction

  // (a * (256 - weight) + b * weight + rounding) / 256 for each channel. The weight is 0 to 256.
  function automatic rgba_t lerp(rgba_t a, rgba_t b, logic [8:0] weight, logic [7:0] rounding);
    logic [3:0][15:0] sums;
    for (int c = 0; c < 4; c++) begin
      logic signed [8:0] difference;
      difference = 9'(b[c]) - 9'(a[c]);
      sums[c] = {a[c], rounding} + $unsigned(16'(difference) * 16'($signed({1'b0, weight})));
    end
    return {sums[3][15:8], sums[2][15:8], sums[1][15:8], sums[0][15:8]};
  endfunction
endpackage
