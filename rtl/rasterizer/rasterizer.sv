// Primitives to quads: setup works on one primitive while the walker traverses those before it. A write to one of the
// block's own registers waits until the walker and the interpolator are empty.
module rasterizer #(
    parameter int SetupCycles = 12,
    parameter int QueueDepth  = 8
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    clear_i,
    input  logic                    in_valid_i,
    input  flat_token::primitive_t       in_i,
    output logic                    in_ready_o,
    output logic                    out_valid_o,
    output flat_token::quad_t            out_o,
    input  logic                    out_ready_i,
    output logic              [1:0] works_o,      // Setup, then the walker.
    output logic              [1:0] holds_o,
    output logic                    wastes_o,     // The walker found nothing.
    output logic                    idle_o
);
  localparam int SetupQueueDepth = 2;

  hw::raster_control_t control_q;
  raster::box_t scissor_q;
  logic [1023:0] stipple_q;

  flat_token::primitive_t walked;
  raster::setup_t set_up, setup;
  flat_token::quad_t quad;
  logic own, write, setup_done, push, setup_room, waiting, pop, unused_room, unused_valid;
  logic room, out_room, empty, walker_sends, walker_works, walker_done, forwards, sent_q;
  logic [7:0] load;
  logic [11:0] x, y;
  logic [3:0] mask;

  // x above y, each at most 4096.
  function automatic logic [25:0] corner(logic [25:0] y_and_x);
    corner = {y_and_x[12] ? 13'd4096 : y_and_x[12:0], y_and_x[25] ? 13'd4096 : y_and_x[25:13]};
  endfunction

  assign own = in_i.is_control && hw::owned_by_rasterizer(in_i.address);
  assign write = in_valid_i && own && !waiting && empty;
  assign push = in_valid_i && !own && setup_done && setup_room;
  assign in_ready_o = write || push;
  assign forwards = waiting && walked.is_control && room;
  assign load[0] = walker_sends || forwards;
  assign pop = walker_done || forwards;
  assign works_o = {walker_works || forwards, in_ready_o || in_valid_i && !setup_done};
  assign holds_o = {waiting, in_valid_i};
  assign wastes_o = walker_works && !walker_sends && !setup.empty;
  assign idle_o = !waiting && empty && !out_valid_o;

  always_ff @(posedge clk_i) begin
    sent_q <= rst_ni && !pop && (sent_q || load[0]);
    if (!rst_ni || clear_i) begin
      {control_q, scissor_q} <= '0;
      stipple_q <= '0;
    end else if (write) begin
      case (in_i.address)
        hw::RegRasterControl: control_q <= hw::unpack_raster_control(in_i.value);
        hw::RegScissorMin: {scissor_q.x0, scissor_q.y0} <= corner(hw::unpack_scissor_min(in_i.value));
        hw::RegScissorMax: {scissor_q.x1, scissor_q.y1} <= corner(hw::unpack_scissor_max(in_i.value));
        default: stipple_q[32*in_i.address[4:0]+:32] <= in_i.value;
      endcase
    end
  end

  triangle_setup #(.Cycles(SetupCycles)) u_setup (
      .clk_i, .rst_ni, .scissor_i(scissor_q), .valid_i(in_valid_i), .in_i, .done_o(setup_done), .setup_o(set_up),
      .take_i(push));

  fifo #(.Width(raster::SetupBits), .Depth(SetupQueueDepth)) u_setups (
      .clk_i, .rst_ni, .push_i(push), .data_i(set_up), .room_o(setup_room),
      .valid_o(waiting), .data_o(setup), .pop_i(pop));

  fifo #(.Width(flat_token::PrimitiveBits), .Depth(SetupQueueDepth)) u_primitives (
      .clk_i, .rst_ni, .push_i(push), .data_i(in_i), .room_o(unused_room),
      .valid_o(unused_valid), .data_o(walked), .pop_i(pop));

  walker u_walker (
      .clk_i, .rst_ni, .valid_i(waiting && !walked.is_control), .setup_i(setup),
      .rectangle_i(walked.shape == flat_token::ShapeRectangle), .stippled_i(walked.stippled && control_q.stipple),
      .stipple_i(stipple_q), .room_i(room), .send_o(walker_sends), .x_o(x), .y_o(y), .mask_o(mask),
      .works_o(walker_works), .done_o(walker_done));

  pipeline_control #(.Stages(7)) u_control (
      .clk_i, .rst_ni, .push_i(load[0]), .room_o(room), .out_room_i(out_room), .load_o(load[7:1]), .empty_o(empty));

  interpolator u_interpolator (
      .clk_i, .rst_ni, .load_i(load), .control_i(control_q), .primitive_i(walked), .setup_i(setup), .first_i(!sent_q),
      .x_i(x), .y_i(y), .mask_i(mask), .quad_o(quad));

  fifo #(.Width(flat_token::QuadBits), .Depth(QueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(load[7]), .data_i(quad), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));
endmodule
