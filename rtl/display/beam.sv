// What the modules of the display share. A line of memory is a tile of 4x4, 8x4 or 8x8 pixels, and a row of lines is a
// strip.
package beam;
  localparam int MostPixels = 4096;  // On a side of a surface.
  localparam int MostLines = MostPixels / 4;

  typedef logic [21:0] block_t;  // A device address, divided by the 1024 bytes of a block.
  typedef logic [$clog2(MostLines)-1:0] line_number_t;  // A column of lines, or a strip.

  // The shape of the shown surface, with all that follows from it. That is worked out once, at the swap.
  typedef struct packed {
    hw::display_size_t size;
    hw::format_e format;
    logic [1:0] size_log2;  // Of a pixel, in bytes.
    logic [8:0] pitch;
    line_number_t last_column;
    line_number_t last_strip;
    logic [2*$clog2(MostLines):0] lines;
  } shape_t;

  typedef struct packed {
    logic ends_strip;
    line_number_t strip;
    line_number_t column;
  } place_t;

  function automatic logic [1:0] line_width_log2(logic [1:0] size_log2);
    return size_log2 == 2'd2 ? 2'd2 : 2'd3;
  endfunction

  function automatic logic [1:0] line_height_log2(logic [1:0] size_log2);
    return size_log2 == 2'd0 ? 2'd3 : 2'd2;
  endfunction

  function automatic shape_t shape_of(hw::display_size_t size, hw::format_e format);
    shape_t shape;
    shape.size = size;
    shape.format = format;
    shape.size_log2 = layout::bytes_log2(format);
    shape.pitch = layout::pitch_for(size.width, shape.size_log2);
    shape.last_column = line_number_t'(size.width - 1'b1 >> line_width_log2(shape.size_log2));
    shape.last_strip = line_number_t'(size.height - 1'b1 >> line_height_log2(shape.size_log2));
    shape.lines = ($bits(shape.lines)'(shape.last_column) + 1'b1) * ($bits(shape.lines)'(shape.last_strip) + 1'b1);
    return shape;
  endfunction
endpackage
