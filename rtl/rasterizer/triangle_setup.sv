// Works out a primitive's bounds, edges and constants of interpolation, while the primitive waits at the input. A flat
// token takes step 0 alone. The other shapes take `Cycles`, of which these do the work:
//
//   step  bounds          edges                         area and depth
//   0     v0 and v1       gradients; offset = v1 - v0   depth gains
//   1     all corners     dot = the signed area
//   2                     turn the gradients inward;    normalize the area
//                         offset = first block - v0
//   3                     dot = plane 1                 reciprocal: seed
//   4                     dot = plane 2                 reciprocal: residual
//   5                     keep plane 2                  reciprocal: estimate
//   6                     all four edges                second residual
//   7                                                   inverse
//   8                                                   depth slope 1
//   9                                                   depth slope 2
//
// The outputs are valid in the cycle after `take_i`, which is step 0 of the next primitive.
module triangle_setup
  import raster::*;
#(
    parameter int Cycles = 12
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  box_t              scissor_i,
    input  logic              valid_i,
    input  logic              flat_i,
    // verilator lint_off UNUSEDSIGNAL
    input  token::primitive_t primitive_i,  // Its attributes go round setup.
    // verilator lint_on UNUSEDSIGNAL
    output logic              done_o,
    input  logic              take_i,
    output logic              empty_o,
    output box_t              box_o,
    output edge_t [Edges-1:0] edges_o,      // A triangle has no use for the last.
    output constants_t        constants_o
);
  localparam int Steps = 10;

  if (Cycles < Steps) begin : g_too_fast
    $error("rasterizer.setup_cycles is too small: the RTL's setup takes at least 10 cycles");
  end

  // ---- The schedule

  typedef logic [$clog2(Cycles)-1:0] count_t;

  count_t count_q;
  logic starts;
  logic [Steps-1:1] step_q;  // Each is set for one cycle, however long the primitive then waits.
  logic triangle_q;

  assign starts = valid_i && count_q == '0;
  assign done_o = flat_i || count_q == count_t'(Cycles - 1);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || take_i) count_q <= '0;
    else if (valid_i && !done_o) count_q <= count_q + 1'b1;
    step_q <= rst_ni ? {step_q[Steps-2:1], starts && !flat_i} : '0;
    if (starts) triangle_q <= primitive_i.shape == token::ShapeTriangle;
  end

  function automatic delta_t difference(token::position_t to, token::position_t from);
    return delta_t'(to) - delta_t'(from);
  endfunction

  // ---- Planes: barycentrics 1 and 2, times the area. One unit makes all their dot products.

  token::position_t x0_q, y0_q;
  vector_t gradient1_q, gradient2_q, offset_q;
  exact_t dot_q, plane1_q, plane2_q;

  function automatic exact_t dot(vector_t one, vector_t other);
    return exact_t'(one.x) * exact_t'(other.x) + exact_t'(one.y) * exact_t'(other.y);
  endfunction

  function automatic vector_t opposite(vector_t direction);
    return '{x: -direction.x, y: -direction.y};
  endfunction

  // Of the first block's first pixel.
  function automatic token::position_t first_center(span_t span);
    return token::position_t'({first_block(span), SubpixelBits'(128)});
  endfunction

  always_ff @(posedge clk_i) begin
    if (step_q[5]) plane2_q <= dot_q;
    if (step_q[4]) plane1_q <= dot_q;
    if (step_q[1] || step_q[3] || step_q[4]) dot_q <= dot(step_q[4] ? gradient2_q : gradient1_q, offset_q);
    if (step_q[2]) begin
      if (dot_q < 0) begin
        gradient1_q <= opposite(gradient1_q);
        gradient2_q <= opposite(gradient2_q);
      end
      offset_q <= '{x: difference(first_center(box_o.x), x0_q), y: difference(first_center(box_o.y), y0_q)};
    end else if (starts && !flat_i) begin
      x0_q <= primitive_i.x[0];
      y0_q <= primitive_i.y[0];
      gradient1_q.x <= difference(primitive_i.y[2], primitive_i.y[0]);
      gradient1_q.y <= difference(primitive_i.x[0], primitive_i.x[2]);
      gradient2_q.x <= difference(primitive_i.y[0], primitive_i.y[1]);
      gradient2_q.y <= difference(primitive_i.x[1], primitive_i.x[0]);
      offset_q.x <= difference(primitive_i.x[1], primitive_i.x[0]);
      offset_q.y <= difference(primitive_i.y[1], primitive_i.y[0]);
    end
  end

  // ---- Bounds. In step 1, the offset is the side to vertex 1, and gradient 1 is the side to vertex 2 turned right.

  span_t columns, rows;
  logic no_columns, no_rows;

  axis_bounds u_columns (
      .clk_i, .start_i(starts), .vertex0_i(primitive_i.x[0]), .vertex1_i(primitive_i.x[1]),
      .widen_i(step_q[1]), .triangle_i(triangle_q), .side1_i(offset_q.x), .side2_i(-gradient1_q.y),
      .scissor_i(scissor_i.x), .span_o(columns), .empty_o(no_columns));

  axis_bounds u_rows (
      .clk_i, .start_i(starts), .vertex0_i(primitive_i.y[0]), .vertex1_i(primitive_i.y[1]),
      .widen_i(step_q[1]), .triangle_i(triangle_q), .side1_i(offset_q.y), .side2_i(gradient1_q.x),
      .scissor_i(scissor_i.y), .span_o(rows), .empty_o(no_rows));

  assign box_o = '{x: columns, y: rows};

  // ---- The area and its inverse

  localparam int SpareAreaBits = $bits(area_t) - $bits(scaled_area_t);

  area_t area_q;
  scaled_area_t scaled_area_q;
  logic [$clog2($bits(area_t))-1:0] zeros_q;
  logic no_area_q;
  inverse_t inverse_area;

  always_ff @(posedge clk_i) begin
    if (step_q[2]) begin : normalize_area
      automatic area_t area = area_t'(dot_q < 0 ? -dot_q : dot_q);
      // verilator lint_off UNUSEDSIGNAL
      automatic normalized_t normalized = normalize(area, $bits(area));
      // verilator lint_on UNUSEDSIGNAL
      area_q <= area;
      scaled_area_q <= normalized.value[SpareAreaBits+:$bits(scaled_area_t)];
      zeros_q <= normalized.zeros;
      no_area_q <= dot_q == 0;
    end else if (starts) begin
      no_area_q <= 1'b0;
    end
  end

  area_inverse u_inverse (.clk_i, .load_i(step_q[7:3]), .area_i(scaled_area_q), .inverse_o(inverse_area));

  assign empty_o = no_columns || no_rows || no_area_q;

  // ---- Edges: the two planes, and what they leave of the area

  // A center exactly on an edge is inside only if it is a left edge, or the level edge of the shape's first row.
  function automatic edge_t edge_of(vector_t gradient, exact_t value);
    logic owns_ties = gradient.x > 0 || gradient.x == 0 && gradient.y > 0;
    return '{gradient: gradient, at_first_block: distance_t'(value - exact_t'({1'b0, !owns_ties}) >>> SubpixelBits)};
  endfunction

  always_ff @(posedge clk_i) begin
    if (step_q[6]) begin : make_edges
      automatic vector_t gradient2 = triangle_q ? gradient2_q : '0;
      automatic exact_t plane2 = triangle_q ? plane2_q : '0;
      edges_o[0] <= edge_of(gradient1_q, plane1_q);
      edges_o[1] <= edge_of(gradient2_q, plane2_q);
      edges_o[2] <= edge_of('{x: -gradient1_q.x - gradient2.x, y: -gradient1_q.y - gradient2.y},
                            exact_t'(area_q) - plane1_q - plane2);
      edges_o[3] <= edge_of(opposite(gradient2_q), exact_t'(area_q) - plane2_q);
    end
  end

  // ---- Depth. The gains shift through one multiplier, and come out as slopes.

  typedef logic signed [$bits(value_t)+29:0] depth_product_t;

  value_t depth1_q, depth2_q;

  always_ff @(posedge clk_i) begin
    if (step_q[8] || step_q[9]) begin
      depth1_q <= depth2_q;
      depth2_q <= value_t'(depth_product_t'(depth1_q) * depth_product_t'(signed'({1'b0, inverse_area})) >>> 30);
    end else if (starts && !flat_i) begin
      depth1_q <= primitive_i.z[1] - primitive_i.z[0];
      depth2_q <= primitive_i.z[2] - primitive_i.z[0];
    end
  end

  // ---- The interpolator's constants

  logic small_area;

  assign small_area = zeros_q > $bits(zeros_q)'(SpareAreaBits);
  assign constants_o = '{
          planes: {plane_t'{gradient2_q, plane2_q}, plane_t'{gradient1_q, plane1_q}},
          first_block_x: first_block(columns),
          first_block_y: first_block(rows),
          shifts: '{
              left: small_area ? 5'(zeros_q) - 5'(SpareAreaBits) : '0,
              right: small_area ? '0 : 5'(SpareAreaBits) - 5'(zeros_q)
          },
          area: scaled_area_q,
          inverse_area: inverse_area,
          depth_slopes: {depth2_q, depth1_q}
      };
endmodule
