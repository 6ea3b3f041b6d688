// What setup hands to the walker, and the edge arithmetic that both need. In a 4x4 mask, bit 4 * row + column.
package raster;
  // Pixels from (x0, y0) up to, not including, (x1, y1).
  typedef struct packed {
    logic [12:0] x0;
    logic [12:0] y0;
    logic [12:0] x1;
    logic [12:0] y1;
  } box_t;

  // The pixel in column x and row y is inside edge i if a[i] * x + b[i] * y + c[i] >= 0. Edges 0 and 1 also give the
  // gradients of barycentrics 1 and 2, which are shifted so that the area is in [2^26, 2^27).
  localparam int SetupBits = 713;
  typedef struct packed {
    logic empty;
    box_t box;
    logic [15:0] tiles;  // Of the first block, that may be covered.
    logic [4:0] shift_left;
    logic [4:0] shift_right;
    logic [26:0] area;
    logic [30:0] inverse_area;  // 2^56 / area
    logic [63:0] depth_slopes;
    logic [127:0] corners;  // The edges at the first block.
    logic [175:0] c;
    logic [103:0] b;
    logic [103:0] a;
  } setup_t;

  // Which of the four places from `origin` on are in [first, beyond).
  function automatic logic [3:0] span(logic [12:0] first, logic [12:0] beyond, logic [12:0] origin);
    for (int i = 0; i < 4; i++) span[i] = (origin | 13'(i)) >= first && (origin | 13'(i)) < beyond;
  endfunction

  function automatic logic [15:0] grid(logic [3:0] columns, logic [3:0] rows);
    grid = {4{columns}} & {{4{rows[3]}}, {4{rows[2]}}, {4{rows[1]}}, {4{rows[0]}}};
  endfunction

  // The tiles of a block that touch a box.
  function automatic logic [15:0] box_tiles(logic [51:0] box, logic [7:0] block_x, logic [7:0] block_y);
    box_tiles = grid(span(box[51:39] >> 2, (box[25:13] + 13'd3) >> 2, 13'(block_x) << 2),
                     span(box[38:26] >> 2, (box[12:0] + 13'd3) >> 2, 13'(block_y) << 2));
  endfunction

  // Where value + a * column + b * row is not negative.
  function automatic logic [15:0] inside_edge(int value, int a, int b);
    for (int i = 0; i < 16; i++) inside_edge[i] = value + a * (i % 4) + b * (i / 4) >= 0;
  endfunction

  // An edge changes by less than 2^29 across a block, so saturating keeps every sign in it.
  function automatic int at_block(logic signed [25:0] a, logic signed [25:0] b, logic signed [43:0] c,
                                  logic [7:0] block_x, logic [7:0] block_y);
    at_block = fixed::saturate(
        fixed::product(32'(a), 32'(block_x) << 4) + fixed::product(32'(b), 32'(block_y) << 4) + 64'(c), 30);
  endfunction

  // The tiles of a block that one edge does not rule out.
  function automatic logic [15:0] edge_tiles(int corner, logic signed [25:0] a, logic signed [25:0] b);
    edge_tiles = inside_edge(corner + 3 * (fixed::max(32'(a), 0) + fixed::max(32'(b), 0)), 4 * 32'(a), 4 * 32'(b));
  endfunction

  // A 32-bit attribute at barycentrics b1 and b2, rounded, modulo 2^32.
  function automatic int blend(logic signed [29:0] b1, logic signed [29:0] b2, int v0, int v1, int v2);
    blend = v0 + 32'((fixed::product(32'(b1), v1 - v0) + fixed::product(32'(b2), v2 - v0) + (64'sd1 <<< 25)) >>> 26);
  endfunction

  // An attribute times 2^exponent. One that overflows keeps its sign, stays beyond 2^30 and keeps its low 30 bits.
  function automatic int scale_up(int value, logic [flat_token::ExponentBits-1:0] exponent);
    logic signed [63:0] exact;
    exact = 64'(value) <<< exponent;
    scale_up = exact[63:31] == {33{value[31]}} ? exact[31:0] : {value[31], !value[31], exact[29:0]};
  endfunction
endpackage
