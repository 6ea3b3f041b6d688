// A job's coordinates and their steps from pixel to pixel, after six stages that never stall. In the first five, the
// directions of a cube map are projected; other coordinates only wait.
module quad_steps
  import sampling::*;
  import token::Lanes;
(
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         valid_i,
    input  logic         cube_i,
    input  coordinates_t at_i,
    output coordinates_t at_o,
    output steps_t       steps_o
);
  // ---- Stages 1 to 5

  logic [5:1] cube_q;
  logic valid4;
  logic planar5_q;
  coordinates_t at4, at5_q;
  cube_map::point_t points5[Lanes];

  delay_line #(.Width($bits(coordinates_t)), .Stages(4)) u_coordinates (
      .clk_i, .rst_ni, .valid_i, .data_i(at_i), .valid_o(valid4), .data_o(at4));

  always_ff @(posedge clk_i) begin
    cube_q <= rst_ni ? {cube_q[4:1], valid_i && cube_i} : '0;
    planar5_q <= valid4 && !cube_q[4];
    if (valid4) at5_q <= at4;
  end

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    cube_lane u_cube (
        .clk_i, .load_i({cube_q[4:1], valid_i && cube_i}), .direction_i({at_i[R][i], at_i[T][i], at_i[S][i]}),
        .direction4_i({at4[R][i], at4[T][i], at4[S][i]}), .point_o(points5[i]));
  end

  // ---- Stage 6

  always_ff @(posedge clk_i) begin
    if (planar5_q) begin
      at_o <= at5_q;
      for (int axis = 0; axis < Axes; axis++) begin
        for (int i = 0; i < 2; i++) steps_o[i][axis] <= at5_q[axis][1+i] - at5_q[axis][0];
      end
    end else if (cube_q[5]) begin
      for (int i = 0; i < Lanes; i++) begin
        cube_map::place_t [T:S] on_face;
        on_face = $bits(on_face)'(cube_map::in_axes_of(points5[i].face, points5[i].place));
        for (int axis = S; axis <= T; axis++) at_o[axis][i] <= 32'($signed(on_face[axis])) + 32'(cube_map::Reach);
        at_o[R][i] <= 32'(points5[i].face);
      end
      for (int i = 0; i < 2; i++) begin
        cube_map::place_t [T:S] step;
        step = cube_map::step(points5[0], points5[1+i]);
        for (int axis = S; axis <= T; axis++) steps_o[i][axis] <= 32'($signed(step[axis]));
      end
    end
  end
endmodule
