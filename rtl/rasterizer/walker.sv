// Finds a primitive's quads, one each cycle. It visits the 16x16-pixel blocks of the bounding box row by row, and in
// each the 4x4 tiles that touch the box and that no single edge rules out.
//
//   stage   holds                       passes on, one each cycle
//   block   a primitive                 its blocks
//   tile    a block's candidate tiles   those tiles
//   corner  the edges at a tile         that tile
//   pixel   a tile's covered pixels     its quads
//
// Every stage passes on at least one thing for each that it takes: a block without a candidate, and a job that is not
// walked, go on as a tile without pixels. So only the pixel stage wastes cycles, one for each such tile, and it is
// never starved while a job is in the stages before it.
module walker
  import raster::*;
(
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic               clear_i,
    input  logic               valid_i,
    input  job_t               job_i,
    input  edge_t [Edges-1:0]  edges_i,
    output logic               take_o,
    input  logic               room_i,
    output logic               send_o,
    output tag_t               tag_o,
    output token::coordinate_t x_o,      // Or a control token's address.
    output token::coordinate_t y_o,
    output token::lane_mask_t  mask_o,
    output logic               done_o,   // With a job.
    output logic               holds_o,  // These three are of the pixel stage.
    output logic               works_o,
    output logic               wastes_o
);
  localparam int StippleSide = $bits(token::word_t);

  typedef logic [Side-1:0] line_t;

  // Where a stage is within its job.
  typedef struct packed {
    place_t x;
    place_t y;
    logic last;
  } cursor_t;

  // Which of the four cells of `size` pixels from `origin` on touch a span.
  function automatic line_t touched(span_t span, place_t origin, int size);
    line_t cells;
    for (int i = 0; i < Side; i++) begin
      cells[i] = (bound_t'(origin) | bound_t'(size * i + size - 1)) >= span.first &&
          (bound_t'(origin) | bound_t'(size * i)) < span.beyond;
    end
    return cells;
  endfunction

  function automatic grid_t in_box(box_t box, place_t x, place_t y, int size);
    line_t columns = touched(box.x, x, size);
    line_t rows = touched(box.y, y, size);
    grid_t cells;
    for (int row = 0; row < Side; row++) cells[Side*row+:Side] = rows[row] ? columns : '0;
    return cells;
  endfunction

  logic load_tiles, load_corner, load_pixels;  // Each stage loads when it is empty or done.
  grid_t edge_tiles[Edges];
  grid_t edge_pixels[Edges];

  // ---- Block stage

  logic block_valid_q;
  job_t block_job_q;
  place_t block_x_q, block_y_q;
  logic ends_row, ends_box;

  function automatic logic reaches(place_t block, bound_t beyond);
    return bound_t'(block) + bound_t'(Side * Side) >= beyond;
  endfunction

  assign ends_row = reaches(block_x_q, block_job_q.box.x.beyond);
  assign ends_box = block_job_q.kind != JobWalk || ends_row && reaches(block_y_q, block_job_q.box.y.beyond);
  assign take_o = valid_i && (!block_valid_q || load_tiles && ends_box);

  always_ff @(posedge clk_i) begin
    block_valid_q <= rst_ni && (take_o || block_valid_q && !(load_tiles && ends_box));
    if (take_o) begin
      block_x_q <= first_block(job_i.box.x);
      block_y_q <= first_block(job_i.box.y);
      block_job_q <= job_i;
    end else if (load_tiles && ends_row) begin
      block_x_q <= first_block(block_job_q.box.x);
      block_y_q.block <= block_y_q.block + 1'b1;
    end else if (load_tiles) begin
      block_x_q.block <= block_x_q.block + 1'b1;
    end
  end

  // ---- Tile stage

  logic tiles_valid_q;
  job_t tiles_job_q;
  cursor_t tiles_at_q;
  grid_t unvisited_q;  // And in the box.
  grid_t candidates, later_candidates;
  cell_t tile;
  logic ends_block;

  always_comb begin
    candidates = unvisited_q;
    for (int i = 0; i < Edges; i++) candidates &= edge_tiles[i];
  end

  assign tile = fixed::first_bit(candidates);
  assign later_candidates = candidates & candidates - 1'b1;
  assign ends_block = later_candidates == '0;
  assign load_tiles = block_valid_q && (!tiles_valid_q || load_corner && ends_block);

  always_ff @(posedge clk_i) begin
    tiles_valid_q <= rst_ni && (load_tiles || tiles_valid_q && !(load_corner && ends_block));
    if (load_tiles) begin
      tiles_job_q <= block_job_q;
      tiles_at_q  <= '{x: block_x_q, y: block_y_q, last: ends_box};
      unvisited_q <= block_job_q.kind == JobWalk ? in_box(block_job_q.box, block_x_q, block_y_q, Side) : '0;
    end else if (load_corner) begin
      unvisited_q <= later_candidates;
    end
  end

  // ---- Corner stage

  logic corner_valid_q;
  job_t corner_job_q;
  cursor_t corner_at_q;
  logic corner_is_tile_q;

  assign load_corner = tiles_valid_q && (!corner_valid_q || load_pixels);

  always_ff @(posedge clk_i) begin
    corner_valid_q <= rst_ni && (load_corner || corner_valid_q && !load_pixels);
    if (load_corner) begin
      corner_job_q <= tiles_job_q;
      corner_at_q.x <= '{block: tiles_at_q.x.block, tile: tile.column, pixel: '0};
      corner_at_q.y <= '{block: tiles_at_q.y.block, tile: tile.row, pixel: '0};
      corner_at_q.last <= tiles_at_q.last && ends_block;
      corner_is_tile_q <= candidates != '0;
    end
  end

  // ---- The polygon stipple, which is written and read as jobs leave the corner stage

  typedef logic [$clog2(StippleSide)-1:0] stipple_row_t;
  typedef logic [$clog2(StippleSide / Side)-1:0] stipple_tile_t;

  line_t [StippleSide-1:0][StippleSide/Side-1:0] stipple_q;  // By row, then by tile.

  function automatic grid_t stipple_at(place_t x, place_t y);
    stipple_tile_t tile_x = stipple_tile_t'(x >> $bits(x.pixel));
    stipple_tile_t tile_y = stipple_tile_t'(y >> $bits(y.pixel));
    grid_t pixels;
    for (int row = 0; row < Side; row++) pixels[Side*row+:Side] = stipple_q[{tile_y, 2'(row)}][tile_x];
    return pixels;
  endfunction

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      stipple_q <= '0;
    end else if (load_pixels && corner_job_q.kind == JobSetStipple) begin
      stipple_q[stipple_row_t'(corner_job_q.control.address-hw::RegPolygonStipple)] <= corner_job_q.control.value;
    end
  end

  // ---- Pixel stage

  job_e kind_q;
  cursor_t pixels_at_q;
  grid_t allowed_q;  // By the box and the stipple.
  logic [3:0] unsent_q;  // Quads are numbered as the lanes of one are.
  grid_t covered;
  token::lane_mask_t [3:0] masks;
  logic [3:0] quads, later_quads;
  logic [1:0] quad;
  logic ends_tile;

  always_comb begin
    covered = allowed_q;
    for (int i = 0; i < Edges; i++) covered &= edge_pixels[i];
    for (int i = 0; i < 4; i++) begin
      masks[i] = {covered[Side*(i/2*2+1)+i%2*2+:2], covered[Side*(i/2*2)+i%2*2+:2]};
      quads[i] = unsent_q[i] && masks[i] != '0;
    end
    if (kind_q == JobForward) quads = 4'd1;
  end

  assign quad = 2'(fixed::first_bit(16'(quads)));
  assign later_quads = quads & quads - 1'b1;
  assign works_o = holds_o && (quads == '0 || room_i);
  assign send_o = holds_o && quads != '0 && room_i;
  assign wastes_o = holds_o && quads == '0 && kind_q == JobWalk;
  assign ends_tile = works_o && later_quads == '0;
  assign done_o = ends_tile && pixels_at_q.last;
  assign load_pixels = corner_valid_q && (!holds_o || ends_tile);

  assign x_o = pixels_at_q.x | token::coordinate_t'({quad[0], 1'b0});
  assign y_o = pixels_at_q.y | token::coordinate_t'({quad[1], 1'b0});
  assign mask_o = masks[quad];

  always_ff @(posedge clk_i) begin
    holds_o <= rst_ni && (load_pixels || holds_o && !ends_tile);
    if (load_pixels) begin
      kind_q <= corner_job_q.kind;
      tag_o <= corner_job_q.tag;
      pixels_at_q <= corner_at_q;
      if (corner_job_q.kind == JobForward) pixels_at_q.x <= corner_job_q.control.address;
      unsent_q <= '1;
      allowed_q <= (corner_is_tile_q ? in_box(corner_job_q.box, corner_at_q.x, corner_at_q.y, 1) : '0) &
          (corner_job_q.stippled ? stipple_at(corner_at_q.x, corner_at_q.y) : '1);
    end else if (send_o) begin
      unsent_q <= later_quads;
    end
  end

  // ---- The edges

  for (genvar i = 0; i < Edges; i++) begin : g_edge
    walker_edge u_edge (
        .clk_i, .start_i(take_o), .used_i(!job_i.tag.flat && !(job_i.tag.triangle && i == Edges - 1)),
        .edge_i(edges_i[i]), .next_column_i(load_tiles), .next_row_i(load_tiles && ends_row),
        .load_tiles_i(load_tiles), .tiles_o(edge_tiles[i]), .load_corner_i(load_corner), .tile_i(tile),
        .load_pixels_i(load_pixels), .pixels_o(edge_pixels[i]));
  end
endmodule
