// What one fragment's color makes of a stored pixel: blending, dithering, the logic operation and the write mask. The
// blend's products are made in the data stage, and all else in the write stage.
module blend_lane (
    input  logic                     clk_i,
    // verilator lint_off UNUSEDSIGNAL
    input  hw::color_control_t       control_i,     // The ROP itself goes through the targets.
    // verilator lint_on UNUSEDSIGNAL
    input  hw::blend_control_t       blend_i,
    input  token::color_t            constant_i,
    input  token::word_t             write_mask_i,
    // The data stage.
    input  logic                     load_i,
    input  logic               [1:0] x_i,
    input  logic               [1:0] y_i,
    input  token::color_t            color_i,
    input  token::word_t             stored_i,
    // The write stage, a cycle later.
    input  logic                     finish_i,
    input  token::word_t             old_pixel_i,
    output token::word_t             result_o
);
  localparam int Channels = 4;
  localparam int Alpha = Channels - 1;

  typedef logic [Channels-1:0][7:0] channels_t;

  // ---- The data stage

  logic blends;
  logic blends_q;
  token::color_t color_q;
  logic [7:0] threshold_q;
  channels_t source;
  channels_t destination;
  channels_t constant;
  channels_t blended;

  assign blends = rop_state::blends(control_i);
  assign source = color_i;
  assign constant = constant_i;

  always_comb begin
    destination = '0;
    if (blends) destination = pixel::unpack(control_i.format, stored_i);
  end

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      blends_q <= blends;
      color_q <= color_i;
      // A 4x4 ordered dither, with thresholds from 8 to 248.
      threshold_q <=
          control_i.dither ? {x_i[0] ^ y_i[0], y_i[0], x_i[1] ^ y_i[1], y_i[1], 4'd8} : pixel::RoundToNearest;
    end
  end

  for (genvar c = 0; c < Channels; c++) begin : g_channel
    logic own_factors;
    logic own_equation;
    assign own_factors = c == Alpha && blend_i.separate_alpha;
    assign own_equation = c == Alpha && blend_i.separate_equation;

    blend_channel #(.IsAlpha(c == Alpha)) u_channel (
        .clk_i, .equation_i(own_equation ? blend_i.alpha_equation : blend_i.equation),
        .source_factor_i(own_factors ? blend_i.source_alpha_factor : control_i.source_factor),
        .destination_factor_i(own_factors ? blend_i.destination_alpha_factor : control_i.destination_factor),
        .constant_i(constant[c]), .constant_alpha_i(constant[Alpha]), .multiply_i(load_i && blends),
        .source_i(source[c]), .source_alpha_i(source[Alpha]),
        .destination_i(destination[c]), .destination_alpha_i(destination[Alpha]),
        .finish_i(finish_i && blends_q), .result_o(blended[c]));
  end

  // ---- The write stage

  localparam logic signed [16:0] MostAccumulated = 17'sd32767;

  function automatic logic [15:0] accumulate(logic signed [15:0] a, logic signed [15:0] b);
    logic signed [16:0] sum = 17'(a) + 17'(b);
    return 16'(sum > MostAccumulated ? MostAccumulated : sum < -MostAccumulated ? -MostAccumulated : sum);
  endfunction

  // A logic operation is a truth table, with the bit for a source and a destination of 1 first.
  function automatic token::word_t logic_result(logic [3:0] op, token::word_t incoming);
    return pixel::merge(incoming, pixel::merge(old_pixel_i, {32{op[0]}}, {32{op[1]}}),
                        pixel::merge(old_pixel_i, {32{op[2]}}, {32{op[3]}}));
  endfunction

  always_comb begin
    result_o = '0;
    if (finish_i) begin
      if (blends_q && control_i.format == hw::FormatAccum) begin
        for (int i = 0; i < 32; i += 16) result_o[i+:16] = accumulate(color_q[i+:16], old_pixel_i[i+:16]);
      end else begin
        result_o = pixel::pack(control_i.format, blends_q ? blended : color_q, threshold_q);
      end
      if (control_i.logic_) result_o = logic_result(control_i.logic_op, result_o);
      result_o = pixel::merge(write_mask_i, result_o, old_pixel_i);
    end
  end
endmodule
