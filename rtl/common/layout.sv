// How surfaces lie in device memory: rows of 1 KiB blocks, with pixels in Morton order inside a block.
package layout;
  function automatic logic [1:0] bytes_log2(logic [4:0] format);
    case (format)
      hw::FormatL8, hw::FormatA8, hw::FormatIndex8: bytes_log2 = 2'd0;
      hw::FormatRgb565, hw::FormatRgba4444, hw::FormatRgba5551, hw::FormatLa88, hw::FormatIndex16,
      hw::FormatDepth16: bytes_log2 = 2'd1;
      default: bytes_log2 = 2'd2;
    endcase
  endfunction

  // The bits that a stored pixel has.
  function automatic logic [31:0] pixel_bits(logic [1:0] size_log2);
    pixel_bits = size_log2 == 2'd0 ? 32'hFF : size_log2 == 2'd1 ? 32'hFFFF : 32'hFFFFFFFF;
  endfunction

  // The least pitch, in blocks, that holds `width` pixels.
  function automatic logic [8:0] pitch_for(logic [12:0] width, logic [1:0] size_log2);
    pitch_for = size_log2 == 2'd2 ? 9'((width + 13'd15) >> 4) : 9'((width + 13'd31) >> 5);
  endfunction

  function automatic logic [9:0] spread_bits(logic [4:0] value);
    logic [9:0] bits;
    bits = (10'(value) | 10'(value) << 4) & 10'h10F;
    bits = (bits | bits << 2) & 10'h133;
    spread_bits = (bits | bits << 1) & 10'h155;
  endfunction

  function automatic logic [31:0] column_offset(logic [11:0] x, logic [1:0] size_log2);
    column_offset = {22'(x) >> (size_log2 == 2'd2 ? 4 : 5), spread_bits(x[4:0]) << size_log2};
  endfunction

  function automatic logic [31:0] row_offset(logic [11:0] y, logic [8:0] pitch, logic [1:0] size_log2);
    row_offset = {(22'(y) >> (size_log2 == 2'd0 ? 5 : 4)) * 22'(pitch), spread_bits(y[4:0]) << size_log2 << 1};
  endfunction

  // `block` is the surface's address divided by 1024.
  function automatic logic [31:0] pixel_address(logic [21:0] block, logic [11:0] x, logic [11:0] y, logic [8:0] pitch,
                                                logic [1:0] size_log2);
    pixel_address = {block, 10'd0} + column_offset(x, size_log2) + row_offset(y, pitch, size_log2);
  endfunction

  function automatic logic [31:0] pixel_in_line(logic [511:0] line, logic [5:0] offset, logic [1:0] size_log2);
    pixel_in_line = line[32*offset[5:2]+:32] >> 8 * offset[1:0] & pixel_bits(size_log2);
  endfunction
endpackage
