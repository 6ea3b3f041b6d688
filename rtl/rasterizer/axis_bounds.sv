// The pixels whose centers a primitive spans along one axis, within the scissor box. A rectangle's are known after
// `start_i`. The other shapes need `widen_i` once, in a later cycle.
module axis_bounds
  import raster::*;
(
    input  logic             clk_i,
    input  logic             start_i,
    input  token::position_t vertex0_i,
    input  token::position_t vertex1_i,
    input  logic             widen_i,
    input  logic             triangle_i,
    input  delta_t           side1_i,  // From vertex 0 to vertex 1.
    input  delta_t           side2_i,
    input  span_t            scissor_i,
    output span_t            span_o,   // Means nothing if it is empty.
    output logic             empty_o
);
  typedef logic signed [$bits(delta_t):0] reach_t;  // A parallelogram's fourth corner lies beyond all positions.
  typedef logic signed [$bits(reach_t)-SubpixelBits-1:0] pixel_t;

  // ---- The least and greatest position

  reach_t low_q, high_q;

  // How far the shape reaches from vertex 0, downward or upward.
  function automatic reach_t reach(logic downward);
    delta_t one = side1_i < 0 == downward ? side1_i : '0;
    delta_t other = side2_i < 0 == downward ? side2_i : '0;
    delta_t further = one < other == downward ? one : other;
    return triangle_i ? reach_t'(further) : reach_t'(one) + reach_t'(other);
  endfunction

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      low_q  <= reach_t'(vertex0_i);
      high_q <= reach_t'(vertex1_i);
    end else if (widen_i) begin
      high_q <= low_q + reach(1'b0);
      low_q  <= low_q + reach(1'b1);
    end
  end

  // ---- Their pixels

  // The first pixel whose center is at or after a position.
  function automatic pixel_t first_pixel(reach_t position);
    return pixel_t'(position + reach_t'(127) >>> SubpixelBits);
  endfunction

  pixel_t low, high, first, beyond;

  assign low     = first_pixel(low_q);
  assign high    = first_pixel(high_q);
  assign first   = low < pixel_t'(scissor_i.first) ? pixel_t'(scissor_i.first) : low;
  assign beyond  = high > pixel_t'(scissor_i.beyond) ? pixel_t'(scissor_i.beyond) : high;
  assign span_o  = '{first: bound_t'(first), beyond: bound_t'(beyond)};
  assign empty_o = first >= beyond;
endmodule
