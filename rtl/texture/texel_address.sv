// Where the four texels of one pixel are in memory. A compressed slice lies there as a surface of words: two by one for
// each S3TC block, or two by two with the alpha in the first row.
module texel_address
  import sampling::*;
(
    input  logic                      clk_i,
    input  logic                      load_i,
    input  surface_t                  surface_i,
    input  size_t       [        1:0] columns_i,
    input  size_t       [        1:0] rows_i,
    input  logic        [        8:0] slice_i,
    output cache_line_t [Corners-1:0] lines_o,
    output place_t      [Corners-1:0] places_o
);
  always_ff @(posedge clk_i) begin
    if (load_i) begin
      logic [1:0] size_log2;
      block_t slice_base;
      token::word_t [1:0] across, up;

      size_log2  = layout::bytes_log2(surface_i.format);
      slice_base = surface_i.base + block_t'(slice_i) * block_t'(surface_i.slice_blocks);
      for (int i = 0; i < 2; i++) begin
        size_t x, y;
        {x, y} = {columns_i[i], rows_i[i]};
        if (s3tc::is_compressed(surface_i.format)) begin
          x = x >> 2 << 1;
          y = s3tc::has_alpha_row(surface_i.format) ? y >> 1 | size_t'(1) : y >> 2;
        end
        across[i] = layout::column_offset(x, size_log2);
        up[i] = layout::row_offset(y, 9'(surface_i.pitch), size_log2);
      end
      for (int corner = 0; corner < Corners; corner++) begin
        block_t block;
        logic [9:0] offset;  // The column and the row have different bits of it.

        block  = slice_base + across[corner%2][31:10] + up[corner/2][31:10];
        offset = across[corner%2][9:0] | up[corner/2][9:0];
        lines_o[corner]  <= {block, offset[9:6]};
        places_o[corner] <= {rows_i[corner/2][1:0], columns_i[corner%2][1:0], offset[7:0]};
      end
    end
  end
endmodule
