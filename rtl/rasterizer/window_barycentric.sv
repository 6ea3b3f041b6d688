// Stages 0 to 2 of one barycentric in the window, times the scaled area. It is exact up to the shift: the plane is
// evaluated once for the quad, and each lane adds its step. A flat quad gets 0.
module window_barycentric
  import raster::*;
(
    input  logic               clk_i,
    input  logic               write_i,
    input  entry_t             write_entry_i,
    input  plane_t             plane_i,
    input  logic [2:0]         load_i,  // Not for flat quads.
    input  entry_t             entry0_i,
    input  token::coordinate_t x1_i,    // From the first block's corner.
    input  token::coordinate_t y1_i,
    input  logic               flat2_i,
    input  shifts_t            shifts2_i,
    output barycentric_t       lanes2_o[token::Lanes]
);
  // ---- Stage 0: read the plane

  plane_t planes_q[Entries];
  plane_t plane0_q;

  always_ff @(posedge clk_i) begin
    if (load_i[0]) plane0_q <= planes_q[entry0_i];
    if (write_i) planes_q[write_entry_i] <= plane_i;
  end

  // ---- Stage 1: its value at lane 0

  exact_t value1_q;
  vector_t gradient1_q;

  function automatic exact_t gain(delta_t gradient, token::coordinate_t pixels);
    return exact_t'(gradient) * exact_t'(signed'({1'b0, pixels, SubpixelBits'(0)}));
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[1]) begin
      value1_q <= plane0_q.at_first_block + gain(plane0_q.gradient.x, x1_i) + gain(plane0_q.gradient.y, y1_i);
      gradient1_q <= plane0_q.gradient;
    end
  end

  // ---- Stage 2: each lane's, shifted as the area was

  // A quad has a covered pixel, so its values are within a step of [0, area]. With a small area, they are small.
  typedef logic signed [$bits(delta_t)+SubpixelBits+1:0] small_t;
  typedef logic signed [$bits(small_t)+BarycentricFractionBits-1:0] shifted_t;

  localparam barycentric_t Least = '1 << $bits(barycentric_t) - 1;

  function automatic barycentric_t scaled(exact_t value);
    shifted_t shifted = shifts2_i.left != '0 ? shifted_t'(small_t'(value)) <<< shifts2_i.left :
        shifted_t'(value) >>> shifts2_i.right;
    shifted_t excess = shifted >>> $bits(barycentric_t) - 1;
    return excess == '0 || excess == '1 ? barycentric_t'(shifted) : value < 0 ? Least : ~Least;
  endfunction

  function automatic exact_t step(delta_t gradient, logic taken);
    return taken ? exact_t'(gradient) <<< SubpixelBits : '0;
  endfunction

  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    barycentric_t value2_q;

    always_ff @(posedge clk_i) begin
      if (flat2_i) value2_q <= '0;
      if (load_i[2]) value2_q <= scaled(value1_q + step(gradient1_q.x, lane[0]) + step(gradient1_q.y, lane[1]));
    end

    assign lanes2_o[lane] = value2_q;
  end
endmodule
