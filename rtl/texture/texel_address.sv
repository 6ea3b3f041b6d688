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
      block_t slice_base;
      token::word_t across[2], up[2];

      slice_base = surface_i.base + block_t'(slice_i) * block_t'(surface_i.slice_blocks);
      for (int i = 0; i < 2; i++) begin
        size_t x, y;
        x = columns_i[i];
        y = rows_i[i];
        if (surface_i.compressed) begin
          x = x >> 2 << 1;
          y = surface_i.has_alpha_row ? y >> 1 | size_t'(1) : y >> 2;
        end
        across[i] = layout::column_offset(x, surface_i.size_log2);
        up[i] = layout::row_offset(y, layout::pitch_t'(surface_i.pitch), surface_i.size_log2);
      end
      for (int corner = 0; corner < Corners; corner++) begin
        block_t block;
        layout::block_offset_t offset;  // The column and the row have different bits of it.

        block  = slice_base + layout::block_of(across[corner%2]) + layout::block_of(up[corner/2]);
        offset = layout::block_offset_t'(across[corner%2] | up[corner/2]);
        lines_o[corner]  <= {block, offset[9:6]};
        places_o[corner] <= {rows_i[corner/2][1:0], columns_i[corner%2][1:0], offset[7:0]};
      end
    end
  end
endmodule
