// Seven stages that give a quad its attributes. The constants of the first stages travel with the quad. The vertices'
// attributes wait in a RAM, which has an entry for each primitive that can be in the pipeline.
module interpolator (
    input  logic                       clk_i,
    input  logic                       rst_ni,
    input  logic                [ 7:0] load_i,
    // verilator lint_off UNUSEDSIGNAL
    input  hw::raster_control_t        control_i,    // Stipple, bounds and edges are for the walker.
    input  flat_token::primitive_t          primitive_i,
    input  raster::setup_t             setup_i,
    // verilator lint_on UNUSEDSIGNAL
    input  logic                       first_i,      // No quad of this primitive came before.
    input  logic                [11:0] x_i,
    input  logic                [11:0] y_i,
    input  logic                [ 3:0] mask_i,
    output flat_token::quad_t               quad_o
);
  localparam int HeaderBits = 31;
  localparam int ConstantBits = 27 + 31 + 84 + 64;
  localparam int ShapeBits = 1 + 2 + 48;
  localparam int Units = flat_token::TextureUnits;
  localparam int AttributeBits = 1 + 336 + 32 + 32 + flat_token::CornersBits + flat_token::ExponentBits;
  localparam int MappingBits = 1 + flat_token::UnitCornersBits + flat_token::UnitExponentsBits;

  // A rectangle or control token is flat: it has vertex 0's attributes throughout, and the first stages stay still.
  logic flat;
  logic [4:0] flat_q;
  logic [4:0] barycentric_load;
  logic [HeaderBits-1:0] header_q[7];
  logic [2:0] entry, entry_q, entries_q[4];
  logic [9:0] shifts_q;
  logic [ConstantBits-1:0] constants0_q, constants1_q;
  logic [ShapeBits-1:0] shape0_q, shape1_q, shape2_q;
  logic [AttributeBits-1:0] attributes_q[8];
  logic [AttributeBits-1:0] read_q;
  logic [24:0] dx, dy;
  logic [51:0] gradients_x, gradients_y;
  logic [Units-1:0] st_on, r_on;
  logic index_mode, secondary_on, fog_on;

  assign flat = primitive_i.is_control || primitive_i.shape == flat_token::ShapeRectangle;
  assign barycentric_load = load_i[4:0] & ~{flat_q[3:0], flat};
  assign entry = entry_q + 3'(first_i);
  assign dx = {5'd0, x_i, 8'd128} - {primitive_i.x[23], primitive_i.x[23:0]};
  assign dy = {5'd0, y_i, 8'd128} - {primitive_i.y[23], primitive_i.y[23:0]};
  assign gradients_x = setup_i.a[51:0];
  assign gradients_y = setup_i.b[51:0];
  assign {index_mode, secondary_on, fog_on} = {control_i.index_mode, control_i.secondary_color, control_i.fog};
  assign st_on = {control_i.upper_texcoords, control_i.texcoords};
  assign r_on = st_on & control_i.r_coordinates;

  // What stage 4 has read of its primitive.
  logic literal;  // The color is `word` as it stands.
  logic [335:0] colors;
  logic [31:0] word, z0;
  logic [flat_token::CornersBits-1:0] corner_fog;
  logic [flat_token::ExponentBits-1:0] fog_exponent;

  assign {literal, colors, word, z0, corner_fog, fog_exponent} = read_q;

  always_ff @(posedge clk_i) begin
    if (load_i[4]) read_q <= attributes_q[entries_q[3]];
    if (load_i[0] && first_i) begin
      attributes_q[entry] <= {primitive_i.is_control || flat && primitive_i.image, primitive_i.colors,
                              primitive_i.value, primitive_i.z[31:0], primitive_i.fog,
                              primitive_i.fog_exponent & {flat_token::ExponentBits{!flat}}};
    end
  end

  always_ff @(posedge clk_i) begin
    if (load_i != '0) begin
      for (int i = 6; i > 0; i--) if (load_i[i]) header_q[i] <= header_q[i-1];
      for (int i = 3; i > 0; i--) if (load_i[i]) entries_q[i] <= entries_q[i-1];
      flat_q <= {flat_q[3:0], flat} & load_i[4:0] | flat_q & ~load_i[4:0];
    end
    if (barycentric_load[2]) shape2_q <= shape1_q;
    if (barycentric_load[1]) begin
      shape1_q <= shape0_q;
      constants1_q <= constants0_q;
    end
    if (barycentric_load[0]) begin
      shifts_q <= {setup_i.shift_left, setup_i.shift_right};
      shape0_q <= {primitive_i.shape == flat_token::ShapeTriangle, primitive_i.smoothing, primitive_i.ramp};
      constants0_q <= {setup_i.area, setup_i.inverse_area, primitive_i.weight, setup_i.depth_slopes};
    end
    if (load_i[0]) begin
      entries_q[0] <= entry;
      header_q[0] <= {primitive_i.is_control, primitive_i.is_control ? primitive_i.address : x_i, y_i, mask_i,
                      primitive_i.smoothing != flat_token::SmoothingNone, primitive_i.image};
    end
    if (!rst_ni) entry_q <= '0;
    else if (load_i[0]) entry_q <= entry;
  end

  logic [127:0] color, secondary, fog;
  logic [95:0] depth;
  logic [Units*flat_token::LanesBits-1:0] s, t, r;
  logic [4*30-1:0] lanes_b1, lanes_b2;

  assign quad_o = {header_q[6], depth, color, secondary, fog, s, t, r};

  for (genvar i = 0; i < 4; i++) begin : g_lane
    logic [29:0] lane_b1, lane_b2, b1, b2;
    logic [31:0] depth_step;
    logic [7:0] coverage;

    assign b1 = flat_q[4] ? '0 : lane_b1;
    assign b2 = flat_q[4] ? '0 : lane_b2;
    assign lanes_b1[30*i+:30] = b1;
    assign lanes_b2[30*i+:30] = b2;

    barycentric_lane u_barycentric (
        .clk_i, .load_i(barycentric_load), .dx0_i(dx + 25'(i % 2 * 256)), .dy0_i(dy + 25'(i / 2 * 256)),
        .gradients_x0_i(gradients_x), .gradients_y0_i(gradients_y),
        .shift_left1_i(shifts_q[9:5]), .shift_right1_i(shifts_q[4:0]),
        .area2_i(constants1_q[205:179]), .inverse_area2_i(constants1_q[178:148]), .weights2_i(constants1_q[147:64]),
        .depth_slopes2_i(constants1_q[63:0]), .smooth2_i(shape1_q[49:48] != flat_token::SmoothingNone),
        .triangle3_i(shape2_q[50]), .smoothing3_i(shape2_q[49:48]), .ramps3_i(shape2_q[47:0]),
        .b1_o(lane_b1), .b2_o(lane_b2), .depth_step_o(depth_step), .coverage_o(coverage));

    color_lane u_color (
        .clk_i, .load_i(load_i[6:5]), .index_mode_i(index_mode), .secondary_on_i(secondary_on), .fog_on_i(fog_on),
        .literal_i(literal), .colors_i(colors), .word_i(word), .z0_i(z0),
        .fog_i(corner_fog), .fog_exponent_i(fog_exponent),
        .b1_i(b1), .b2_i(b2), .depth_step_i(flat_q[4] ? '0 : depth_step), .coverage_i(coverage),
        .color_o(color[32*i+:32]), .depth_o(depth[24*i+:24]), .secondary_o(secondary[32*i+:32]), .fog_o(fog[32*i+:32]));
  end

  // Each texture unit has a RAM of its own for its part of the primitive, which is idle while the unit is off.
  logic [Units-1:0] projective;
  logic [Units*flat_token::UnitCornersBits-1:0] texcoords;
  logic [Units*flat_token::UnitExponentsBits-1:0] exponents;

  assign projective = flat ? '0 : primitive_i.projective;
  assign texcoords = primitive_i.texcoords;
  assign exponents = flat ? '0 : primitive_i.texcoord_exponents;

  for (genvar unit = 0; unit < Units; unit++) begin : g_unit
    logic [MappingBits-1:0] mappings_q[8];
    logic projective_q;
    logic [flat_token::UnitCornersBits-1:0] corners_q;
    logic [flat_token::UnitExponentsBits-1:0] exponents_q;

    always_ff @(posedge clk_i) begin
      if (st_on[unit] && load_i[4]) {projective_q, exponents_q, corners_q} <= mappings_q[entries_q[3]];
      if (st_on[unit] && load_i[0] && first_i) begin
        mappings_q[entry] <= {projective[unit], exponents[flat_token::UnitExponentsBits*unit+:flat_token::UnitExponentsBits],
                              texcoords[flat_token::UnitCornersBits*unit+:flat_token::UnitCornersBits]};
      end
    end

    for (genvar i = 0; i < 4; i++) begin : g_lane
      localparam int Place = flat_token::LanesBits * unit + 32 * i;

      texcoord_lane u_texcoord (
          .clk_i, .load_i(load_i[7:5]), .st_on_i(st_on[unit]), .r_on_i(r_on[unit]),
          .b1_i(lanes_b1[30*i+:30]), .b2_i(lanes_b2[30*i+:30]),
          .corners_i(corners_q), .projective_i(projective_q), .exponents_i(exponents_q),
          .s_o(s[Place+:32]), .t_o(t[Place+:32]), .r_o(r[Place+:32]));
    end
  end
endmodule
