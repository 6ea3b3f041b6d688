// One of a sample's sixteen texels. Its register takes the stored bits from the lines of the gather that serves it; in
// the cycle after the sample's last gather they are turned into a color. An index stays an index.
module texel_decoder
  import sampling::*;
(
    input  logic                            clk_i,
    input  logic                            load_i,
    input  token::word_t [4*Banks-1:0][3:0] chunks_i,
    input  place_t                          place_i,
    // verilator lint_off UNUSEDSIGNAL
    input  encoding_t                       stored_as_i,     // Each stage needs a few of its fields.
    // A cycle later.
    input  encoding_t                       encoding_i,
    // verilator lint_on UNUSEDSIGNAL
    input  logic                            decode_i,
    input  logic                            outside_i,
    input  rgba_t                           border_color_i,
    input  reference_t                      reference_i,
    output rgba_t                           texel_o
);
  token::word_t stored_q;
  s3tc::codes_t codes_q;

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      token::word_t [3:0] chunk;

      chunk = chunks_i[place_i.chunk];
      stored_q <= chunk[place_i.offset[3:2]] >> 8 * place_i.offset[1:0] & layout::pixel_bits(stored_as_i.size_log2);
      if (stored_as_i.compressed) begin
        codes_q <= s3tc::codes_of(stored_as_i.format, chunk[{place_i.offset[3], 1'b1}], chunk[1:0], place_i.in_block);
      end
    end
  end

  // A 24-bit depth is compared with r at r's 20 fraction bits, and a 16-bit one with r's top 16.
  function automatic logic passes(token::depth_t depth);
    reference_t reference, stored;

    if (encoding_i.format == hw::FormatDepth16) begin
      reference = reference_i[FractionBits] ? reference_t'(16'hFFFF) : reference_i >> (FractionBits - 16);
      stored = reference_t'(depth[23:8]);
    end else begin
      reference = reference_i;
      stored = reference_t'((25'(depth) + 25'd8) >> 4);
    end
    return ({reference > stored, reference == stored, reference < stored} & encoding_i.compare_func) != '0;
  endfunction

  // All four channels read the same.
  function automatic logic [7:0] depth_texel();
    token::depth_t depth;

    depth = encoding_i.format == hw::FormatDepth16 ? {stored_q[15:0], stored_q[15:8]} : token::depth_t'(stored_q);
    if (outside_i) depth = {3{border_color_i[0]}};
    return encoding_i.compares ? {8{passes(depth)}} : 8'((depth - (depth >> 8) + 24'h8000) >> 16);
  endfunction

  always_comb begin
    texel_o = '0;
    if (decode_i) begin
      texel_o = pixel::unpack(encoding_i.format, stored_q);
      if (encoding_i.compressed) texel_o = s3tc::decoded(encoding_i.format, stored_q, codes_q);
      if (outside_i) texel_o = border_color_i;
      if (encoding_i.depth) texel_o = {4{depth_texel()}};
    end
  end
endmodule
