// Number conversions of the color_conv block. The transfer format is signed, with 32 fraction bits.
package convert;
  localparam logic [31:0] FloatOne = 32'h3F800000;
  localparam logic signed [63:0] TransferOne = 64'sh100000000;

  // magnitude / 2^fraction_bits as a float, rounded to nearest even.
  function automatic logic [31:0] to_float(logic negative, logic [63:0] magnitude, logic [7:0] fraction_bits);
    logic [5:0] top;
    logic [63:0] aligned;
    logic up;
    top = fixed::top_bit_wide(magnitude);
    aligned = magnitude << (6'd63 - top);
    up = aligned[39] && (aligned[40] || aligned[38:0] != '0);
    to_float = aligned[63] ? {negative, {8'd127 + 8'(top) - fraction_bits, aligned[62:40]} + 31'(up)} : '0;
  endfunction

  // c / (2^bits - 1) in binary is c's bits repeated for ever: these are the first 63, and a sticky bit.
  function automatic logic [63:0] repeating_fraction(logic [31:0] c, logic [5:0] bits);
    logic [63:0] pattern;
    pattern = 64'(c) << (7'd64 - 7'(bits));
    for (int i = 0; i < 6; i++) pattern = pattern | pattern >> (12'(bits) << i);
    repeating_fraction = pattern | 64'(c != 0);
  endfunction

  function automatic int sign_extend(logic [31:0] raw, logic [5:0] bits);
    sign_extend = $signed(raw << (6'd32 - bits)) >>> (6'd32 - bits);
  endfunction

  // An integer of 1 to 32 bits as a float. Normalized, it is c / (2^bits - 1), or if signed (2c + 1) / (2^bits - 1).
  function automatic logic [31:0] integer_to_float(logic [31:0] raw, logic [5:0] bits, logic is_signed,
                                                   logic normalized);
    logic [31:0] c;
    logic negative;
    logic [63:0] magnitude;
    c = is_signed ? sign_extend(raw, bits) : raw;
    negative = is_signed && c[31];
    c = negative ? ~c : c;
    if (normalized) magnitude = repeating_fraction(is_signed ? c << 1 | 32'd1 : c, bits);
    else magnitude = 64'(c) + 64'(negative);
    integer_to_float = to_float(negative, magnitude, normalized ? 8'd64 : 8'd0);
  endfunction

  // The exact product of two floats in transfer format, cut toward zero and saturated to just under 2^24. Denormals
  // count as 0; infinities and NaNs as the large numbers that their bits would be if finite.
  function automatic logic signed [63:0] transfer_product(logic [31:0] a, logic [31:0] b);
    logic [63:0] magnitude;
    int shift;
    magnitude = 64'({1'b1, a[22:0]}) * 64'({1'b1, b[22:0]});
    shift = 32'(a[30:23]) + 32'(b[30:23]) - 268;
    magnitude = shift < 0 ? magnitude >> 9'(-shift) : magnitude << 4'(fixed::min(shift, 10));
    if (magnitude[63:56] != '0) magnitude = {8'd0, {56{1'b1}}};
    if (a[30:23] == '0 || b[30:23] == '0) magnitude = '0;
    transfer_product = a[31] != b[31] ? -magnitude : magnitude;
  endfunction

  // value * largest, rounded to nearest, for a value in transfer format within [-1, 1].
  function automatic logic [23:0] quantize(logic signed [33:0] value, logic [23:0] largest);
    quantize = 24'((64'(value) * $signed(64'(largest)) + 64'sh80000000) >>> 32);
  endfunction

  // Rounds to 8 less `dropped` bits, and repeats those until there are eight.
  function automatic logic [7:0] to_byte(logic signed [33:0] value, logic [2:0] dropped);
    logic [7:0] bits;
    bits = 8'(quantize(value, 24'hFF >> dropped)) << dropped;
    for (int i = 0; i < 3; i++) bits = bits | bits >> (6'd8 - 6'(dropped) << i);
    to_byte = bits;
  endfunction
endpackage
