// What travels with the texels of a sample. A sample is the bilinear footprint of a quad in one level of one unit:
// sixteen texels, of which corner c of lane i is number 4c + i.
package sampling;
  localparam int SampleBits = 108;
  typedef struct packed {
    logic has_texels;  // A control token, or a quad with no unit on, has none.
    logic unit;
    logic coarser;  // The second of two levels.
    logic ends_quad;
    logic [7:0] blend;  // The coarser level's weight, in 256ths. With 0 that level is not sampled.
    logic [15:0] needed;
    logic [15:0] outside;  // Texels that take the border color.
    logic [31:0] weights_s;
    logic [31:0] weights_t;
  } sample_t;

  // A quad on its way round the cache, without its texture coordinates.
  localparam int FragmentBits = 511;
endpackage
