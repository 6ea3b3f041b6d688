// The end of color_conv for pixels: rounds the channels, or takes the index, and makes the word that geometry gets.
module pixel_packer
  import convert::*;
(
    input  logic                         valid_i,
    input  hw::pixel_kind_e              kind_i,
    input  logic                         mapped_i,
    input  logic     [        15:0]      index_mask_i,
    input  logic     [Channels-1:0][2:0] dropped_bits_i,
    input  clamped_t [Channels-1:0]      values_i,
    input  entry_t   [Channels-1:0]      entries_i,
    input  index_t                       index_i,
    output token::word_t                 word_o
);
  localparam int DepthBits = $bits(token::depth_t);
  localparam int AccumBits = 16;

  // value * (2^bits - 1), rounded to nearest.
  function automatic token::depth_t quantize(clamped_t value, logic [4:0] bits);
    logic signed [FractionBits+DepthBits-1:0] wide;
    wide = $bits(wide)'(value);
    return DepthBits'((wide << bits) - wide + $bits(wide)'(Half) >> FractionBits);
  endfunction

  // Rounds to 8 less `dropped` bits, and repeats those until there are eight.
  function automatic logic [7:0] to_byte(clamped_t value, logic [2:0] dropped);
    logic [3:0] kept;
    logic [7:0] bits;
    kept = 4'd8 - 4'(dropped);
    bits = 8'(quantize(value, 5'(kept))) << dropped;
    for (int i = 0; i < 3; i++) bits |= bits >> (6'(kept) << i);
    return bits;
  endfunction

  // A color in a map is a fraction of 65535, and so its bits repeated.
  function automatic token::word_t color_word();
    logic [Channels-1:0][7:0] bytes;
    for (int i = 0; i < Channels; i++) begin
      bytes[i] = to_byte(mapped_i ? clamped_t'({2{entries_i[i]}}) : values_i[i], dropped_bits_i[i]);
    end
    return bytes;
  endfunction

  function automatic token::word_t index_word(entry_t entry);
    index_t index;
    index = mapped_i ? '{whole: 24'(entry), fraction: '0} : index_i;
    index.whole &= 24'(index_mask_i);
    return index;
  endfunction

  function automatic token::word_t accum_word(clamped_t high, clamped_t low);
    return {AccumBits'(quantize(high, 5'(AccumBits - 1))), AccumBits'(quantize(low, 5'(AccumBits - 1)))};
  endfunction

  always_comb begin
    word_o = '0;
    if (valid_i) begin
      case (kind_i)
        hw::PixelKindColor, hw::PixelKindIndexToColor: word_o = color_word();
        hw::PixelKindIndex: word_o = index_word(entries_i[0]);
        hw::PixelKindStencil: word_o = index_word(entries_i[1]);
        hw::PixelKindDepth: word_o = 32'(quantize(values_i[0], 5'(DepthBits)));
        hw::PixelKindAccumRg: word_o = accum_word(values_i[1], values_i[0]);
        default: word_o = accum_word(values_i[3], values_i[2]);
      endcase
    end
  end
endmodule
