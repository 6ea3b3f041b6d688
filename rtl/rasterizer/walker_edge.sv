// One edge's part of the walker's four stages. An edge that the shape lacks holds everything, and stays still.
module walker_edge
  import raster::*;
(
    input  logic  clk_i,
    input  logic  start_i,        // The block stage takes a primitive,
    input  logic  used_i,
    input  edge_t edge_i,
    input  logic  next_column_i,  // or moves on.
    input  logic  next_row_i,
    input  logic  load_tiles_i,
    output grid_t tiles_o,        // Those that the edge does not rule out.
    input  logic  load_corner_i,
    input  cell_t tile_i,
    input  logic  load_pixels_i,
    output grid_t pixels_o
);
  // An edge changes by less than 2^ReachBits across a block, so saturating there keeps every sign in the block.
  localparam int ReachBits = $bits(delta_t) + 4;

  typedef logic signed [ReachBits+1:0] near_t;

  // The cells at which an edge is not negative, from its value at the first and its gain to the next column and row.
  function automatic grid_t not_negative(near_t first, near_t column_gain, near_t row_gain);
    grid_t cells;
    for (int row = 0; row < Side; row++) begin
      for (int column = 0; column < Side; column++) begin
        cells[Side*row+column] = first + column_gain * near_t'(column) + row_gain * near_t'(row) >= 0;
      end
    end
    return cells;
  endfunction

  // ---- Block stage: steps from block to block

  logic block_used_q;
  vector_t block_gradient_q;
  distance_t at_block_q, at_row_q;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      block_used_q <= used_i;
      if (used_i) begin
        block_gradient_q <= edge_i.gradient;
        at_block_q <= edge_i.at_first_block;
        at_row_q <= edge_i.at_first_block;
      end
    end else if (block_used_q && next_row_i) begin
      at_block_q <= at_row_q + (distance_t'(block_gradient_q.y) <<< 4);
      at_row_q   <= at_row_q + (distance_t'(block_gradient_q.y) <<< 4);
    end else if (block_used_q && next_column_i) begin
      at_block_q <= at_block_q + (distance_t'(block_gradient_q.x) <<< 4);
    end
  end

  // ---- Tile stage: tests each tile at the pixel that is furthest inside

  logic tiles_used_q;
  vector_t tiles_gradient_q;
  near_t at_tiles_q;

  function automatic near_t saturate(distance_t value);
    distance_t excess = value >>> ReachBits;
    near_t least = '1 << ReachBits;
    return excess == '0 || excess == '1 ? near_t'(value) : value < 0 ? least : ~least;
  endfunction

  // The most that it gains within a tile, along one axis.
  function automatic near_t rise(delta_t gradient);
    return gradient < 0 ? '0 : near_t'(gradient) * near_t'(Side - 1);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_tiles_i) begin
      tiles_used_q <= block_used_q;
      if (block_used_q) begin : test_tiles
        automatic near_t at_block = saturate(at_block_q);
        tiles_gradient_q <= block_gradient_q;
        at_tiles_q <= at_block;
        tiles_o <= not_negative(at_block + rise(block_gradient_q.x) + rise(block_gradient_q.y),
                                near_t'(block_gradient_q.x) <<< 2, near_t'(block_gradient_q.y) <<< 2);
      end else begin
        tiles_o <= '1;
      end
    end
  end

  // ---- Corner stage: moves to the chosen tile

  logic corner_used_q;
  vector_t corner_gradient_q;
  near_t at_corner_q;

  function automatic near_t gain(delta_t gradient, logic [1:0] tiles);
    return near_t'(gradient) * near_t'({tiles, 2'd0});
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_corner_i) begin
      corner_used_q <= tiles_used_q;
      if (tiles_used_q) begin
        corner_gradient_q <= tiles_gradient_q;
        at_corner_q <= at_tiles_q + gain(tiles_gradient_q.x, tile_i.column) + gain(tiles_gradient_q.y, tile_i.row);
      end
    end
  end

  // ---- Pixel stage

  always_ff @(posedge clk_i) begin
    if (load_pixels_i) begin
      pixels_o <= '1;
      if (corner_used_q) begin
        pixels_o <= not_negative(at_corner_q, near_t'(corner_gradient_q.x), near_t'(corner_gradient_q.y));
      end
    end
  end
endmodule
