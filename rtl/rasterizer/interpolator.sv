// Gives each quad its attributes, in a pipeline that never stalls. Here and in the modules below, the number in an
// input's name is the stage that uses it, and that in a register's or an output's is the stage that made it.
//
//   stage  barycentrics            depth        coverage     colors, fog    texture coordinates
//   0      read the planes
//   1      at the quad
//   2      at each pixel, scaled   read
//   3      weigh by 1/w            interpolate  in [0, 1]
//   4      reciprocal of the sum   clamp        distances
//   5      reciprocal              queue        ramps
//   6      reciprocal                           product
//   7      divide                               queue        read           read
//   8                                                        interpolate    interpolate
//   9                                                        clamp, scale   reciprocal of q
//   10                                                       queue          reciprocal
//   11                                                                      reciprocal
//   12                                                                      divide
//   13                                                                      scale, queue
//
// A primitive's values do not travel: they wait in RAMs, and each stage reads the entry that the quad's tag names. Nor
// do results: the output queue is a FIFO for each column, which takes its part when that is ready. All are popped
// together, and the sender must keep to `Quads` between valid_i and pop_i.
module interpolator
  import raster::*;
#(
    parameter int Quads = 2
) (
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic               write_primitive_i,
    input  tag_t               primitive_tag_i,
    input  token::primitive_t  primitive_i,
    input  logic               write_constants_i,
    input  entry_t             constants_entry_i,
    input  constants_t         constants_i,
    input  logic               valid_i,
    input  tag_t               tag_i,
    input  token::coordinate_t x_i,
    input  token::coordinate_t y_i,
    input  token::lane_mask_t  mask_i,
    output logic               valid_o,
    output token::quad_t       quad_o,
    input  logic               pop_i
);
  localparam int Lanes = token::Lanes;

  if (structure::WalkLatency != 14) begin : g_wrong_latency
    $error("walk_latency in spec/structure is not that of the stages");
  end

  // ---- Which stages load, and with what quad. A register of stage n feeds stage n + 1.

  typedef struct packed {
    token::coordinate_t x;
    token::coordinate_t y;
    token::lane_mask_t mask;
  } position_t;

  logic [7:0] valid, varies;  // A quad that varies is not flat.
  logic [7:1] valid_q, varies_q;
  logic [6:3] smooth;
  logic [6:4] smooth_q;
  tag_t [6:0] tags_q;
  position_t [4:0] positions_q;

  assign valid  = {valid_q, valid_i};
  assign varies = {varies_q, valid_i && !tag_i.flat};
  assign smooth = {smooth_q, valid[3] && tags_q[2].smoothing != token::SmoothingNone};

  always_ff @(posedge clk_i) begin
    valid_q  <= rst_ni ? valid[6:0] : '0;
    varies_q <= varies[6:0];
    smooth_q <= smooth[5:3];
    if (valid[6:0] != '0) begin
      tags_q <= {tags_q[5:0], tag_i};
      positions_q <= {positions_q[3:0], position_t'{x: x_i, y: y_i, mask: mask_i}};
    end
  end

  // ---- Stages 0 to 2: barycentrics in the window

  typedef struct packed {
    place_t first_block_x;
    place_t first_block_y;
    shifts_t shifts;
    scaled_area_t area;
  } frame_t;

  frame_t frames_q[Entries];
  frame_t frame0_q;
  shifts_t shifts1_q;
  scaled_area_t area1_q, area2_q;
  barycentric_t window2[2:1][Lanes];

  always_ff @(posedge clk_i) begin
    if (varies[2]) area2_q <= area1_q;
    if (varies[1]) {shifts1_q, area1_q} <= {frame0_q.shifts, frame0_q.area};
    if (varies[0]) frame0_q <= frames_q[tag_i.entry];
    if (write_constants_i) begin
      frames_q[constants_entry_i] <= '{
          first_block_x: constants_i.first_block_x,
          first_block_y: constants_i.first_block_y,
          shifts: constants_i.shifts,
          area: constants_i.area
      };
    end
  end

  for (genvar i = 1; i <= 2; i++) begin : g_window
    window_barycentric u_barycentric (
        .clk_i, .write_i(write_constants_i), .write_entry_i(constants_entry_i), .plane_i(constants_i.planes[i]),
        .load_i(varies[2:0]), .entry0_i(tag_i.entry),
        .x1_i(positions_q[0].x - frame0_q.first_block_x), .y1_i(positions_q[0].y - frame0_q.first_block_y),
        .flat2_i(valid[2] && !varies[2]), .shifts2_i(shifts1_q), .lanes2_o(window2[i]));
  end

  // ---- What stages 2 and 4 read for the lanes

  typedef struct packed {
    inverse_t inverse_area;
    value_t [2:1] depth;
  } slopes_t;

  typedef struct packed {
    weight_t [token::Vertices-1:0] weights;
    value_t depth;  // Of vertex 0.
  } vertices_t;

  typedef logic [token::Vertices-1:0][15:0] ramps_t;

  slopes_t slopes_q[Entries];
  vertices_t vertices_q[Entries];
  ramps_t ramps_q[Entries];
  slopes_t slopes2_q;
  vertices_t vertices2_q;
  ramps_t ramps4_q;

  always_ff @(posedge clk_i) begin
    if (varies[2]) slopes2_q <= slopes_q[tags_q[1].entry];
    if (valid[2]) vertices2_q <= vertices_q[tags_q[1].entry];
    if (smooth[4]) ramps4_q <= ramps_q[tags_q[3].entry];
    if (write_constants_i) begin
      slopes_q[constants_entry_i] <= '{inverse_area: constants_i.inverse_area, depth: constants_i.depth_slopes};
    end
    if (write_primitive_i) begin
      vertices_q[primitive_tag_i.entry] <= '{weights: primitive_i.weight, depth: primitive_i.z[0]};
      ramps_q[primitive_tag_i.entry] <=
          primitive_tag_i.smoothing == token::SmoothingDisc ? ramps_t'(primitive_i.ramp[0]) : primitive_i.ramp;
    end
  end

  // ---- Stages 3 to 7 of each pixel

  localparam int DepthFractionBits = 4;

  attribute_t depth2;
  token::depth_t [Lanes-1:0] depths4_q;
  logic [Lanes-1:0][7:0] coverages6;
  barycentrics_t corrected7[Lanes];

  assign depth2 = '{base: vertices2_q.depth, gain1: slopes2_q.depth[1], gain2: slopes2_q.depth[2]};

  function automatic token::depth_t to_depth(value_t z);
    logic signed [$bits(z):0] rounded = 33'(z) + 33'sd8 >>> DepthFractionBits;
    return rounded < 0 ? '0 : rounded >>> $bits(token::depth_t) != 0 ? '1 : token::depth_t'(rounded);
  endfunction

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
    barycentrics_t window;
    value_t z3;

    assign window = '{b1: window2[1][lane], b2: window2[2][lane]};

    perspective_lane u_perspective (
        .clk_i, .load_i(valid[7:3]), .divides_i(varies[7:4]), .window3_i(window), .area3_i(area2_q),
        .weights3_i(vertices2_q.weights), .corrected7_o(corrected7[lane]));

    attribute_lane u_depth (.clk_i, .load_i(valid[3]), .attribute_i(depth2), .at_i(window), .value_o(z3));

    always_ff @(posedge clk_i) if (valid[4]) depths4_q[lane] <= to_depth(z3);

    coverage_lane u_coverage (
        .clk_i, .load_i(smooth), .window3_i(window), .inverse_area3_i(slopes2_q.inverse_area),
        .disc4_i(tags_q[3].smoothing == token::SmoothingDisc), .triangle4_i(tags_q[3].triangle), .ramps5_i(ramps4_q),
        .coverage6_o(coverages6[lane]));
  end

  // ---- The queues of headers with depths, and of coverage

  typedef struct packed {
    logic is_control;
    position_t position;
    logic smooth;
    logic image;
    token::depth_t [Lanes-1:0] depth;
  } header_t;

  header_t header;
  logic [Lanes-1:0][7:0] coverages;
  logic [1:0] unused_room, unused_valid;

  fifo #(.Width($bits(header)), .Depth(Quads)) u_headers (
      .clk_i, .rst_ni, .push_i(valid[5]),
      .data_i(header_t'{is_control: tags_q[4].is_control, position: positions_q[4], smooth: smooth[5],
                        image: tags_q[4].image, depth: depths4_q}),
      .room_o(unused_room[0]), .valid_o(unused_valid[0]), .data_o(header), .pop_i);

  fifo #(.Width($bits(coverages)), .Depth(Quads)) u_coverages (
      .clk_i, .rst_ni, .push_i(valid[7]), .data_i(coverages6), .room_o(unused_room[1]), .valid_o(unused_valid[1]),
      .data_o(coverages), .pop_i);

  // ---- From stage 7 on

  token::color_t [Lanes-1:0] color, secondary;
  unit_mask_t unit_valid;

  color_interpolator #(.Quads(Quads)) u_colors (
      .clk_i, .rst_ni, .write_i(write_primitive_i), .write_tag_i(primitive_tag_i), .primitive_i,
      .valid7_i(valid[7]), .tag7_i(tags_q[6]), .at8_i(corrected7),
      .color_o(color), .secondary_o(secondary), .fog_o(quad_o.fog), .pop_i);

  for (genvar unit = 0; unit < token::TextureUnits; unit++) begin : g_unit
    texcoord_interpolator #(.Quads(Quads)) u_texcoords (
        .clk_i, .rst_ni,
        .write_st_i(write_primitive_i && primitive_tag_i.has_st[unit]),
        .write_r_i(write_primitive_i && primitive_tag_i.has_r[unit]),
        .write_q_i(write_primitive_i && primitive_tag_i.projective[unit]),
        .write_entry_i(primitive_tag_i.entry), .corners_i(primitive_i.texcoords[unit]),
        .exponents_i(primitive_tag_i.flat ? '0 : primitive_i.texcoord_exponents[unit]),
        .valid7_i(valid[7]), .entry7_i(tags_q[6].entry), .has_st7_i(tags_q[6].has_st[unit]),
        .has_r7_i(tags_q[6].has_r[unit]), .projective7_i(tags_q[6].projective[unit]), .at8_i(corrected7),
        .valid_o(unit_valid[unit]), .s_o(quad_o.s[unit]), .t_o(quad_o.t[unit]), .r_o(quad_o.r[unit]), .pop_i);
  end

  // ---- The quad. A control token has its address for x and its value for a color, which is where they belong.

  assign valid_o = &unit_valid;
  assign quad_o.base.quad = '{
          is_control: header.is_control,
          x: header.position.x,
          y: header.position.y,
          mask: header.position.mask,
          smooth: header.smooth,
          image: header.image,
          depth: header.depth,
          color: color
      };

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_secondary
    assign quad_o.secondary[lane] = secondary[lane] | token::color_t'{alpha: coverages[lane], default: '0};
  end
endmodule
