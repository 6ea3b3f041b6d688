// Works out a primitive's bounds, edges and constants of interpolation, while the primitive waits at the input. A
// rectangle or a control token takes one cycle. Other shapes take `Cycles`, and one edge unit serves all their edges.
module triangle_setup #(
    parameter int Cycles = 12
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  raster::box_t      scissor_i,
    input  logic              valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  flat_token::primitive_t in_i,       // Its attributes go round setup.
    // verilator lint_on UNUSEDSIGNAL
    output logic              done_o,
    output raster::setup_t    setup_o,
    input  logic              take_i
);
  localparam int LeastCycles = 10;
  localparam int StepBits = $clog2(Cycles);
  localparam int LastStep = Cycles - 1;

  if (Cycles < LeastCycles) begin : g_too_fast
    $error("rasterizer.setup_cycles is too small: the RTL's setup takes at least 10 cycles");
  end

  logic [StepBits-1:0] step_q;
  logic simple;
  logic [71:0] xs, ys;
  logic [95:0] zs;
  raster::box_t box;
  logic box_empty;

  logic signed [25:0] dx1_q, dy1_q, dx2_q, dy2_q;
  logic signed [63:0] area_q;
  logic [103:0] a_q, b_q;
  logic [175:0] c_q;
  logic [127:0] corners_q;
  logic [15:0] tiles_q;
  logic [4:0] shift_left_q, shift_right_q, unused_top;
  logic [26:0] scaled_area_q;
  logic [30:0] first_inverse, inverse_q;
  int residual_q;
  logic [63:0] slopes_q;

  function automatic int vertex(logic [71:0] coordinates, int i);
    vertex = 32'($signed(coordinates[24*i+:24]));
  endfunction

  // Whether no pixel center is left along one axis; the first that is; the one after the last.
  function automatic logic [26:0] extent(logic [71:0] v, logic [12:0] least, logic [12:0] most);
    int low, high, fourth;
    low  = vertex(v, 0);
    high = vertex(v, 1);
    if (in_i.shape != flat_token::ShapeRectangle) begin
      fourth = in_i.shape == flat_token::ShapeParallelogram ? high + vertex(v, 2) - low : low;
      low = fixed::min(fixed::min(vertex(v, 0), vertex(v, 1)), fixed::min(vertex(v, 2), fourth));
      high = fixed::max(fixed::max(vertex(v, 0), vertex(v, 1)), fixed::max(vertex(v, 2), fourth));
    end
    low = fixed::max((low + 127) >>> 8, 32'(least));
    high = fixed::min((high + 127) >>> 8, 32'(most));
    extent = {low >= high, 13'(low), 13'(high)};
  endfunction

  // One coefficient of all four edges, from those of the first two. A triangle's fourth edge holds every pixel.
  function automatic logic [103:0] coefficients(logic [25:0] first, logic [25:0] second);
    logic [25:0] p, q;
    p = area_q < 0 ? -first : first;
    q = area_q < 0 ? -second : second;
    coefficients = in_i.shape == flat_token::ShapeTriangle ? {26'd0, -p - q, q, p} : {-q, -p, q, p};
  endfunction

  // A center exactly on an edge is inside only if it is a left edge, or the level edge of the shape's first row.
  function automatic logic [43:0] edge_constant(logic [1:0] i);
    int a, b;
    logic signed [63:0] value;
    a = 32'($signed(a_q[26*i+:26]));
    b = 32'($signed(b_q[26*i+:26]));
    value = fixed::product(a, 128 - vertex(xs, 0)) + fixed::product(b, 128 - vertex(ys, 0)) + (i[1] ? area_q : 64'sd0);
    edge_constant = 44'((a > 0 || a == 0 && b > 0 ? value : value - 64'sd1) >>> 8);
  endfunction

  function automatic logic [36:0] normalize(logic [63:0] area);
    logic [5:0] top;
    top = fixed::top_bit_wide(area);
    normalize = top < 6'd26 ? {5'(6'd26 - top), 5'd0, 27'(area << (6'd26 - top))} :
        {5'd0, 5'(top - 6'd26), 27'(area >> (top - 6'd26))};
  endfunction

  assign {xs, ys, zs} = {in_i.x, in_i.y, in_i.z};
  assign simple = in_i.is_control || in_i.shape == flat_token::ShapeRectangle;
  assign done_o = simple || step_q == StepBits'(LastStep);

  logic empty_x, empty_y;
  logic [15:0] tiles;
  always_comb begin
    {box, empty_x, empty_y, tiles} = '0;
    if (valid_i) begin
      {empty_x, box.x0, box.x1} = extent(xs, scissor_i.x0, scissor_i.x1);
      {empty_y, box.y0, box.y1} = extent(ys, scissor_i.y0, scissor_i.y1);
      if (done_o) tiles = raster::box_tiles(box, box.x0[11:4], box.y0[11:4]) & (simple ? 16'hFFFF : tiles_q);
    end
  end

  assign box_empty = empty_x || empty_y || !simple && area_q == 0;
  assign setup_o = {box_empty, box, tiles, shift_left_q, shift_right_q, scaled_area_q, inverse_q, slopes_q, corners_q,
                    c_q, b_q, a_q};

  // Each edge passes three steps: its constant, its value at the first block, and that block's tiles.
  logic [1:0] constant_edge, corner_edge, tiles_edge;
  logic slope;
  assign constant_edge = step_q[1:0] - 2'd3;
  assign corner_edge = step_q[1:0];
  assign tiles_edge = step_q[1:0] - 2'd1;
  assign slope = !step_q[0];

  always_ff @(posedge clk_i) begin
    if (!rst_ni || take_i) step_q <= '0;
    else if (valid_i && !done_o) begin
      step_q <= step_q + 1'b1;
      if (step_q == 7 || step_q == 8) begin
        slopes_q[32*slope+:32] <= 32'(fixed::product(zs[32+32*slope+:32] - zs[31:0], 32'(inverse_q)) >>> 30);
      end
      if (step_q >= 5 && step_q <= 8) begin
        tiles_q <= tiles_q &
            raster::edge_tiles(corners_q[32*tiles_edge+:32], a_q[26*tiles_edge+:26], b_q[26*tiles_edge+:26]);
      end
      if (step_q >= 4 && step_q <= 7) begin
        corners_q[32*corner_edge+:32] <= raster::at_block(
            a_q[26*corner_edge+:26], b_q[26*corner_edge+:26], c_q[44*corner_edge+:44], box.x0[11:4], box.y0[11:4]);
      end
      if (step_q >= 3 && step_q <= 6) c_q[44*constant_edge+:44] <= edge_constant(constant_edge);
      case (32'(step_q))
        0: begin
          {dx1_q, dx2_q} <= {26'(vertex(xs, 1) - vertex(xs, 0)), 26'(vertex(xs, 2) - vertex(xs, 0))};
          {dy1_q, dy2_q} <= {26'(vertex(ys, 1) - vertex(ys, 0)), 26'(vertex(ys, 2) - vertex(ys, 0))};
          tiles_q <= '1;
        end
        1: area_q <= fixed::product(32'(dx1_q), 32'(dy2_q)) - fixed::product(32'(dy1_q), 32'(dx2_q));
        2: begin
          a_q <= coefficients(dy2_q, -dy1_q);
          b_q <= coefficients(-dx2_q, dx1_q);
          area_q <= area_q < 0 ? -area_q : area_q;
        end
        3: {shift_left_q, shift_right_q, scaled_area_q} <= normalize(area_q);
        // A second Newton step makes the reciprocal good to 28 bits.
        5: residual_q <= 32'(((64'sd1 <<< 60) - fixed::product(32'(scaled_area_q) << 4, 32'(first_inverse))) >>> 20);
        6: inverse_q <= first_inverse + 31'(fixed::product(residual_q, 32'(first_inverse)) >>> 40);
        default: ;
      endcase
    end
  end

  reciprocal u_reciprocal (
      .clk_i, .load_i(step_q == 4), .value_i({scaled_area_q, 4'd0}), .top_o(unused_top), .inverse_o(first_inverse));
endmodule
