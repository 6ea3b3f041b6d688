// What one fragment's color makes of a stored pixel: blending, dithering, the logic operation and the write mask.
module blend_lane (
    input  logic                      live_i,
    // verilator lint_off UNUSEDSIGNAL
    input  hw::color_control_t        control_i,     // The ROP itself goes through the targets.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                      blends_i,
    input  logic               [31:0] write_mask_i,
    input  logic               [ 1:0] x_i,
    input  logic               [ 1:0] y_i,
    input  logic               [31:0] color_i,
    input  logic               [31:0] stored_i,
    output logic               [31:0] result_o
);
  function automatic logic [31:0] factor(logic [3:0] choice, logic [31:0] destination);
    case (choice)
      hw::BlendFactorOne: factor = '1;
      hw::BlendFactorSrcColor: factor = color_i;
      hw::BlendFactorOneMinusSrcColor: factor = ~color_i;
      hw::BlendFactorDstColor: factor = destination;
      hw::BlendFactorOneMinusDstColor: factor = ~destination;
      hw::BlendFactorSrcAlpha: factor = {4{color_i[31:24]}};
      hw::BlendFactorOneMinusSrcAlpha: factor = ~{4{color_i[31:24]}};
      hw::BlendFactorDstAlpha: factor = {4{destination[31:24]}};
      hw::BlendFactorOneMinusDstAlpha: factor = ~{4{destination[31:24]}};
      hw::BlendFactorSrcAlphaSaturate: begin
        factor = {8'hFF, {3{color_i[31:24] < ~destination[31:24] ? color_i[31:24] : ~destination[31:24]}}};
      end
      default: factor = '0;
    endcase
  endfunction

  function automatic logic [15:0] accumulate(logic signed [15:0] a, logic signed [15:0] b);
    accumulate = 16'(fixed::clamp(32'(a) + 32'(b), -32767, 32767));
  endfunction

  function automatic logic [31:0] result();
    logic [31:0] c, destination;
    logic [3:0] op;
    logic [7:0] threshold;
    c = color_i;
    if (blends_i && control_i.format == hw::FormatAccum) begin
      c = {accumulate(c[31:16], stored_i[31:16]), accumulate(c[15:0], stored_i[15:0])};
    end else if (blends_i) begin
      destination = pixel::unpack(control_i.format, stored_i);
      c = pixel::weighted_sum(c, factor(control_i.source_factor, destination), destination,
                              factor(control_i.destination_factor, destination));
    end
    // A 4x4 ordered dither, with thresholds from 8 to 248.
    threshold = {x_i[0] ^ y_i[0], y_i[0], x_i[1] ^ y_i[1], y_i[1], 4'd8};
    c = pixel::pack(control_i.format, c, control_i.dither ? threshold : pixel::RoundToNearest);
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
