// Stages 1 and 2 of a channel of color_conv: a field becomes a float, rounded to nearest even.
//
// Normalized, an integer c of b bits is c / (2^b - 1), or if signed (2c + 1) / (2^b - 1). In binary such a quotient is
// the numerator's b bits repeated for ever, so it needs no divider, and is never a tie.
module float_converter
  import convert::*;
(
    input  logic       clk_i,
    input  logic [2:1] load_i,
    input  field_t     field_i,  // Of the token at the block's input.
    output float_t     float2_o
);
  localparam int MantissaBits = 24;

  // ---- Stage 1: sign and magnitude

  typedef struct packed {
    logic is_float;
    logic negative;
    logic normalized;
    width_t width;
    token::word_t magnitude;  // Or the float.
  } number_t;

  function automatic number_t split_sign(field_t field);
    logic negative;
    token::word_t magnitude;
    negative  = field.is_signed && top_is_set(field.bits, field.width);
    magnitude = negative ? ~field.bits & low_bits(field.width) : field.bits;
    if (field.normalized && field.is_signed) magnitude = magnitude << 1 | 32'd1;
    else if (negative) magnitude = magnitude + 1'b1;
    return '{field.is_float, negative, field.normalized, field.width, field.is_float ? field.bits : magnitude};
  endfunction

  number_t number1_q;

  always_ff @(posedge clk_i) begin
    if (load_i[1]) number1_q <= split_sign(field_i);
  end

  // ---- Stage 2: normalize and round

  function automatic float_t rounded();
    logic [4:0] top;
    token::word_t aligned;
    logic [MantissaBits:0] kept;  // The mantissa, and the bit that it is rounded by.
    logic beyond_half;
    logic rounds_up;
    logic [7:0] exponent;
    top = fixed::top_bit(number1_q.magnitude);
    aligned = number1_q.magnitude << ~top;
    kept = aligned[31-:MantissaBits+1];
    beyond_half = number1_q.normalized || aligned[30-MantissaBits:0] != '0;
    exponent = 8'(ExponentBias) + 8'(top);
    if (number1_q.normalized) begin
      for (int i = 0; 1 << i <= MantissaBits; i++) kept |= kept >> (10'(number1_q.width) << i);
      exponent -= 8'(number1_q.width);
    end
    rounds_up = kept[0] && (beyond_half || kept[1]);
    return number1_q.magnitude == '0 ? '0 : {number1_q.negative, {exponent, kept[MantissaBits-1:1]} + 31'(rounds_up)};
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[2]) float2_o <= number1_q.magnitude;
    if (load_i[2] && !number1_q.is_float) float2_o <= rounded();
  end
endmodule
