// Finds a primitive's quads, one each cycle. It visits the 16x16-pixel blocks of the bounding box row by row, and in
// each the 4x4 tiles that touch the box and that no single edge rules out. A block without such a tile, and a tile
// without a covered pixel, each waste a cycle. The next block's tiles are found during the last cycle of the block
// before.
module walker (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  raster::setup_t          setup_i,      // The rest is for the interpolator.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                    rectangle_i,
    input  logic                    stippled_i,
    input  logic           [1023:0] stipple_i,
    input  logic                    room_i,
    output logic                    send_o,
    output logic           [  11:0] x_o,
    output logic           [  11:0] y_o,
    output logic           [   3:0] mask_o,
    output logic                    works_o,
    output logic                    done_o
);
  logic started_q;
  logic [7:0] block_x_q, block_y_q, block_x, block_y, next_x, next_y;
  logic [127:0] corners_q, corners;
  logic [15:0] tiles_q, tiles, later_tiles, covered;
  logic [3:0] sent_q, quads, tile;
  logic [1:0] quad;
  logic ends_tile, ends_block, ends_row;
  logic [103:0] a, b;
  logic [175:0] c;

  function automatic logic [3:0] quad_mask(logic [15:0] pixels, logic [1:0] number);
    quad_mask = {pixels[{number[1], 1'b1, number[0], 1'b0}+:2], pixels[{number[1], 1'b0, number[0], 1'b0}+:2]};
  endfunction

  function automatic logic [15:0] tile_pixels(logic [9:0] column, logic [9:0] row);
    logic [15:0] pixels;
    int step_x, step_y;
    pixels = raster::grid(raster::span(setup_i.box.x0, setup_i.box.x1, 13'(column) << 2),
                          raster::span(setup_i.box.y0, setup_i.box.y1, 13'(row) << 2));
    if (!rectangle_i) begin
      for (int i = 0; i < 4; i++) begin
        step_x = 32'($signed(a[26*i+:26]));
        step_y = 32'($signed(b[26*i+:26]));
        pixels = pixels & raster::inside_edge(
            corners[32*i+:32] + 4 * (step_x * 32'(column[1:0]) + step_y * 32'(row[1:0])), step_x, step_y);
      end
    end
    if (stippled_i) begin
      for (int i = 0; i < 4; i++) pixels[4*i+:4] = pixels[4*i+:4] & stipple_i[{row[2:0], 2'(i), column[2:0], 2'd0}+:4];
    end
    tile_pixels = pixels;
  endfunction

  // The next block's tiles, above the edges at its corner.
  function automatic logic [143:0] next_block(logic [7:0] column, logic [7:0] row);
    logic [15:0] candidates;
    next_block = '0;
    candidates = raster::box_tiles(setup_i.box, column, row);
    if (!rectangle_i) begin
      for (int i = 0; i < 4; i++) begin
        next_block[32*i+:32] = raster::at_block(a[26*i+:26], b[26*i+:26], c[44*i+:44], column, row);
        candidates = candidates & raster::edge_tiles(next_block[32*i+:32], a[26*i+:26], b[26*i+:26]);
      end
    end
    next_block[143:128] = candidates;
  endfunction

  assign a = setup_i.a;
  assign b = setup_i.b;
  assign c = setup_i.c;
  assign block_x = started_q ? block_x_q : setup_i.box.x0[11:4];
  assign block_y = started_q ? block_y_q : setup_i.box.y0[11:4];
  assign corners = started_q ? corners_q : setup_i.corners;
  assign tiles = started_q ? tiles_q : setup_i.tiles;

  always_comb begin
    {tile, covered, quads, quad, mask_o, later_tiles, next_x, next_y} = '0;
    {ends_tile, ends_block, ends_row, works_o, send_o, done_o} = '0;
    if (valid_i) begin
      tile = fixed::first_bit(tiles);
      if (tiles != '0 && !setup_i.empty) covered = tile_pixels({block_x, tile[1:0]}, {block_y, tile[3:2]});
      quads = {|(covered & 16'hCC00), |(covered & 16'h3300), |(covered & 16'h00CC), |(covered & 16'h0033)} & ~sent_q;
      quad = 2'(fixed::first_bit(16'(quads)));
      mask_o = quad_mask(covered, quad);
      later_tiles = tiles & (tiles - 1'b1);
      ends_tile = (quads & (quads - 1'b1)) == '0;
      ends_block = ends_tile && later_tiles == '0;
      ends_row = {1'b0, block_x, 4'hF} + 13'd1 >= setup_i.box.x1;
      next_x = ends_row ? setup_i.box.x0[11:4] : block_x + 1'b1;
      next_y = block_y + 8'(ends_row);
      works_o = quads == '0 || room_i;
      send_o = quads != '0 && room_i;
      done_o = setup_i.empty || works_o && ends_block && ends_row && {1'b0, block_y, 4'hF} + 13'd1 >= setup_i.box.y1;
    end
  end

  assign x_o = {block_x, tile[1:0], quad[0], 1'b0};
  assign y_o = {block_y, tile[3:2], quad[1], 1'b0};

  always_ff @(posedge clk_i) begin
    if (!rst_ni || done_o) {started_q, sent_q} <= '0;
    else if (works_o) begin
      started_q <= 1'b1;
      sent_q <= ends_tile ? '0 : sent_q | 4'd1 << quad;
      if (ends_block) begin
        {block_x_q, block_y_q} <= {next_x, next_y};
        {tiles_q, corners_q} <= next_block(next_x, next_y);
      end else begin
        {block_x_q, block_y_q} <= {block_x, block_y};
        tiles_q <= ends_tile ? later_tiles : tiles;
        corners_q <= corners;
      end
    end
  end
endmodule
