// Where one pixel's four texels lie in one level. Without linear_i only corner 0 counts, and the weights are 0.
module texel_address (
    input  logic                         valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  hw::texture_control_t         control_i,      // Only wrapping and borders matter here.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                 [  1:0] size_log2_i,
    input  logic                 [  3:0] width_log2_i,
    input  logic                 [  3:0] height_log2_i,
    input  logic                 [  8:0] pitch_i,
    input  logic                 [ 21:0] block_i,
    input  logic                         linear_i,
    input  logic                 [ 31:0] s_i,
    input  logic                 [ 31:0] t_i,
    output logic                 [127:0] addresses_o,
    output logic                 [  3:0] outside_o,
    output logic                 [  7:0] weight_s_o,
    output logic                 [  7:0] weight_t_o
);
  localparam int One = 1 << 20;
  localparam int NearestRounding = 16;  // More would move the edges of much magnified texels.

  logic [23:0] x, y;
  logic [1:0] outside_x, outside_y;
  logic [31:0] left, right, lower, upper;

  // The second texel's weight; whether each of the two is outside; and the two.
  function automatic logic [33:0] axis(int coordinate, logic [3:0] size_log2, logic [2:0] wrap);
    int last, rounding, position, texel;
    last = (1 << size_log2) - 1;
    position = wrap == hw::WrapRepeat ? coordinate & (One - 1) : fixed::clamp(coordinate, 0, One);
    rounding = fixed::min((2048 >> size_log2), linear_i ? One : NearestRounding);
    position = ((position + rounding) >>> (4'd12 - size_log2)) - (linear_i ? 128 : 0);
    axis = {linear_i ? position[7:0] : 8'd0, 26'd0};
    for (int i = 0; i < 2; i++) begin
      texel = (position >>> 8) + i;
      if (wrap == hw::WrapRepeat) texel = texel & last;
      else if (wrap != hw::WrapClamp || !linear_i) texel = fixed::clamp(texel, 0, last);
      else if (!control_i.border) begin
        axis[24+i] = texel < 0 || texel > last;
        texel = texel & last;
      end
      axis[12*i+:12] = 12'(texel) + 12'(control_i.border);
    end
  endfunction

  always_comb begin
    {weight_s_o, outside_x, x} = '0;
    {weight_t_o, outside_y, y} = '0;
    {left, right} = '0;
    {lower, upper} = '0;
    if (valid_i) begin
      {weight_s_o, outside_x, x} = axis(s_i, width_log2_i, control_i.wrap_s);
      if (!control_i.one_dimensional) {weight_t_o, outside_y, y} = axis(t_i, height_log2_i, control_i.wrap_t);
      left  = layout::column_offset(x[11:0], size_log2_i);
      right = layout::column_offset(x[23:12], size_log2_i);
      lower = layout::row_offset(y[11:0], pitch_i, size_log2_i) + {block_i, 10'd0};
      upper = layout::row_offset(y[23:12], pitch_i, size_log2_i) + {block_i, 10'd0};
    end
  end

  assign addresses_o = {right + upper, left + upper, right + lower, left + lower};
  assign outside_o = {2{outside_x}} | {{2{outside_y[1]}}, {2{outside_y[0]}}};
endmodule
