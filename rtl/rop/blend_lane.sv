// What one fragment's color makes of a stored pixel: blending, dithering, the logic operation and the write mask.
module blend_lane #(
    parameter bit Registered = 1  // A blend's result comes a cycle after multiply_i, with the same inputs.
) (
    input  logic                      clk_i,
    input  logic                      multiply_i,
    input  logic                      live_i,
    // verilator lint_off UNUSEDSIGNAL
    input  hw::color_control_t        control_i,     // The ROP itself goes through the targets.
    // verilator lint_on UNUSEDSIGNAL
    input  hw::blend_control_t        blend_i,
    input  logic               [31:0] constant_i,
    input  logic                      blends_i,
    input  logic               [31:0] write_mask_i,
    input  logic               [ 1:0] x_i,
    input  logic               [ 1:0] y_i,
    input  logic               [31:0] color_i,
    input  logic               [31:0] stored_i,
    output logic               [31:0] result_o
);
  localparam int Alpha = 3;  // The last channel of a color word.

  // The blend equation.
  logic [31:0] destination, blended;

  always_comb begin
    destination = '0;
    if (multiply_i) destination = pixel::unpack(control_i.format, stored_i);
  end

  for (genvar c = 0; c < 4; c++) begin : g_channel
    logic own_factors;
    assign own_factors = c == Alpha && blend_i.separate_alpha;

    blend_channel #(.IsAlpha(c == Alpha), .Registered(Registered)) u_channel (
        .clk_i, .multiply_i, .finish_i(live_i && blends_i), .equation_i(blend_i.equation),
        .source_factor_i(own_factors ? blend_i.source_alpha_factor : control_i.source_factor),
        .destination_factor_i(own_factors ? blend_i.destination_alpha_factor : control_i.destination_factor),
        .source_i(color_i[8*c+:8]), .source_alpha_i(color_i[8*Alpha+:8]),
        .destination_i(destination[8*c+:8]), .destination_alpha_i(destination[8*Alpha+:8]),
        .constant_i(constant_i[8*c+:8]), .constant_alpha_i(constant_i[8*Alpha+:8]), .result_o(blended[8*c+:8]));
  end

  // From a color to the stored pixel.
  function automatic logic [15:0] accumulate(logic signed [15:0] a, logic signed [15:0] b);
    accumulate = 16'(fixed::clamp(32'(a) + 32'(b), -32767, 32767));
  endfunction

  function automatic logic [31:0] result();
    logic [31:0] c;
    logic [3:0] op;
    logic [7:0] threshold;
    // A 4x4 ordered dither, with thresholds from 8 to 248.
    threshold = {x_i[0] ^ y_i[0], y_i[0], x_i[1] ^ y_i[1], y_i[1], 4'd8};
    if (blends_i && control_i.format == hw::FormatAccum) begin
      c = {accumulate(color_i[31:16], stored_i[31:16]), accumulate(color_i[15:0], stored_i[15:0])};
    end else begin
      c = pixel::pack(control_i.format, blends_i ? blended : color_i,
                      control_i.dither ? threshold : pixel::RoundToNearest);
    end
    if (control_i.logic_) begin
      op = control_i.logic_op;
      c = pixel::merge(c, pixel::merge(stored_i, {32{op[0]}}, {32{op[1]}}),
                       pixel::merge(stored_i, {32{op[2]}}, {32{op[3]}}));
    end
    result = pixel::merge(write_mask_i, c, stored_i);
  endfunction

  always_comb begin
    result_o = '0;
    if (live_i) result_o = result();
  end
endmodule
