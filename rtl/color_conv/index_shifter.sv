// Stages 1 to 4 of color_conv for an index or a stencil value: channel 0 in fixed point, shifted, plus the offset.
module index_shifter
  import convert::*;
(
    input  logic               clk_i,
    input  logic        [ 4:1] load_i,
    input  token::word_t       bits_i,        // Of the pixel at the block's input; 0 above width_i.
    input  width_t             width_i,
    input  hw::field_kind_e    field_kind_i,
    input  logic signed [ 5:0] shift_i,       // To the left.
    input  logic        [23:0] offset_i,
    output index_t             index4_o
);
  localparam int IndexFractionBits = $bits(index4_o.fraction);

  // Any integer of 32 bits, signed or not, with an index's fraction.
  typedef logic signed [$bits(token::word_t)+IndexFractionBits:0] fixed_t;

  function automatic fixed_t to_fixed(token::word_t bits);
    logic negative;
    fixed_t value;
    negative = top_is_set(bits, width_i);
    case (field_kind_i)
      hw::FieldKindUnsignedInt: value = {1'b0, bits, IndexFractionBits'(0)};
      hw::FieldKindSignedInt: value = {negative, negative ? bits | ~low_bits(width_i) : bits, IndexFractionBits'(0)};
      default: value = fixed_t'(to_transfer(multiply(bits, FloatOne)) >>> FractionBits - IndexFractionBits);
    endcase
    return value;
  endfunction

  token::word_t bits1_q;
  fixed_t fixed2_q;
  index_t shifted3_q;

  always_ff @(posedge clk_i) begin
    if (load_i[4]) index4_o <= '{whole: shifted3_q.whole + offset_i, fraction: shifted3_q.fraction};
    if (load_i[3]) shifted3_q <= $bits(index_t)'(shift_i < 0 ? fixed2_q >>> 6'(-shift_i) : fixed2_q <<< shift_i);
    if (load_i[2]) fixed2_q <= to_fixed(bits1_q);
    if (load_i[1]) bits1_q <= bits_i;
  end
endmodule
