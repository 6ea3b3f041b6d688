// How surfaces lie in device memory: rows of 1 KiB blocks, with pixels in Morton order inside a block.
package layout;
  typedef logic [21:0] block_t;  // An address divided by 1024,
  typedef logic [9:0] block_offset_t;  // and the rest of it.
  typedef logic [8:0] pitch_t;  // In blocks.
  typedef logic [1:0] size_log2_t;  // Of a pixel, in bytes.

  function automatic block_t block_of(token::word_t address);
    return block_t'(address >> $bits(block_offset_t));
  endfunction

  function automatic size_log2_t bytes_log2(logic [4:0] format);
    case (format)
      hw::FormatL8, hw::FormatA8, hw::FormatIndex8: return 2'd0;
      hw::FormatRgb565, hw::FormatRgba4444, hw::FormatRgba5551, hw::FormatLa88, hw::FormatIndex16, hw::FormatDepth16:
        return 2'd1;
      default: return 2'd2;
    endcase
  endfunction

  // The bits that a stored pixel has.
  function automatic token::word_t pixel_bits(size_log2_t size_log2);
    return size_log2 == 2'd0 ? 32'hFF : size_log2 == 2'd1 ? 32'hFFFF : 32'hFFFFFFFF;
  endfunction

  // The least pitch that holds `width` pixels.
  function automatic pitch_t pitch_for(logic [12:0] width, size_log2_t size_log2);
    return size_log2 == 2'd2 ? pitch_t'((width + 13'd15) >> 4) : pitch_t'((width + 13'd31) >> 5);
  endfunction

  // Moves bit i to bit 2i.
  function automatic block_offset_t spread_bits(logic [4:0] value);
    block_offset_t bits = (10'(value) | 10'(value) << 4) & 10'h10F;
    bits = (bits | bits << 2) & 10'h133;
    return (bits | bits << 1) & 10'h155;
  endfunction

  // A pixel's offset in bytes is the sum of these two. Inside a block they have no bit in common.
  function automatic token::word_t column_offset(token::coordinate_t x, size_log2_t size_log2);
    return {block_t'(x) >> (size_log2 == 2'd2 ? 4 : 5), spread_bits(x[4:0]) << size_log2};
  endfunction

  function automatic token::word_t row_offset(token::coordinate_t y, pitch_t pitch, size_log2_t size_log2);
    logic [7:0] row = size_log2 == 2'd0 ? 8'(y >> 5) : 8'(y >> 4);
    return {block_t'(row) * block_t'(pitch), spread_bits(y[4:0]) << size_log2 << 1};
  endfunction

  function automatic token::word_t pixel_address(block_t base, token::coordinate_t x, token::coordinate_t y,
                                                 pitch_t pitch, size_log2_t size_log2);
    token::word_t column = column_offset(x, size_log2);
    token::word_t row = row_offset(y, pitch, size_log2);
    return {base + block_of(column) + block_of(row), block_offset_t'(column | row)};
  endfunction

  function automatic token::word_t pixel_in_line(logic [511:0] line, logic [5:0] offset, size_log2_t size_log2);
    return line[32*offset[5:2]+:32] >> 8 * offset[1:0] & pixel_bits(size_log2);
  endfunction
endpackage
