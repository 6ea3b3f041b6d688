// The number formats of color_conv, and the conversions that several of its stages use.
package convert;
  localparam int Channels = 4;

  typedef struct packed {
    logic negative;
    logic [7:0] exponent;
    logic [22:0] fraction;
  } float_t;

  localparam int ExponentBias = 127;
  localparam float_t FloatOne = '{negative: 1'b0, exponent: 8'(ExponentBias), fraction: '0};

  typedef logic [5:0] width_t;  // Of an integer: 0 to 32 bits.

  // A component of an attribute, or a channel of a pixel, as it is stored.
  typedef struct packed {
    logic is_float;  // Or any other word that is to pass unchanged.
    logic is_signed;
    logic normalized;
    width_t width;
    token::word_t bits;  // 0 above `width`.
  } field_t;

  function automatic token::word_t low_bits(width_t width);
    return ~(~token::word_t'(0) << width);
  endfunction

  // Of a field's bits, which are 0 above `width`.
  function automatic logic top_is_set(token::word_t bits, width_t width);
    return (bits & ~(low_bits(width) >> 1)) != '0;
  endfunction

  // ---- Pixel transfer works in fixed point

  localparam int FractionBits = 32;
  localparam int MagnitudeBits = 24 + FractionBits;

  typedef logic signed [MagnitudeBits:0] transfer_t;
  typedef logic signed [FractionBits+1:0] clamped_t;  // Within [-1, 1].
  localparam clamped_t One = clamped_t'(1) << FractionBits;
  localparam clamped_t Half = One >> 1;

  // The exact product of two floats. Denormals count as 0; infinities and NaNs as the large numbers that their bits
  // would be if finite.
  typedef struct packed {
    logic negative;
    logic zero;
    logic [8:0] exponent;  // With twice the bias.
    logic [47:0] mantissa;  // With 46 fraction bits.
  } product_t;

  function automatic product_t multiply(float_t a, float_t b);
    return '{
        negative: a.negative != b.negative,
        zero: a.exponent == '0 || b.exponent == '0,
        exponent: 9'(a.exponent) + 9'(b.exponent),
        mantissa: 48'({1'b1, a.fraction}) * 48'({1'b1, b.fraction})
    };
  endfunction

  // Cut toward zero, and saturated to just under 2^24.
  function automatic transfer_t to_transfer(product_t product);
    localparam int Headroom = 10;  // Shifted this far to the left, every mantissa saturates.
    localparam logic [8:0] Saturating = 9'(2 * ExponentBias + 46 - FractionBits + Headroom);
    logic [8:0] shift;
    logic [47+Headroom:0] shifted;
    transfer_t magnitude;
    shift = product.exponent < Saturating ? Saturating - product.exponent : '0;
    shifted = product.zero ? '0 : {product.mantissa, Headroom'(0)} >> shift;
    magnitude = {1'b0, shifted >> MagnitudeBits != '0 ? {MagnitudeBits{1'b1}} : shifted[MagnitudeBits-1:0]};
    return product.negative ? -magnitude : magnitude;
  endfunction

  // ---- Indices

  typedef struct packed {
    logic [23:0] whole;
    logic [7:0]  fraction;
  } index_t;

  // ---- Pixel maps

  // A channel's maps, by the high bits of a pixel_map. The low bits are the channel, so the index maps are i_to_i in
  // channel 0 and s_to_s in channel 1.
  typedef enum logic [1:0] {MapColor, MapIndexToColor, MapIndex} map_e;
  typedef logic [15:0] entry_t;
endpackage
