// Stages that load as pipeline_control says lose and reorder nothing, and refuse a token only when all are held up.
`include "assert.svh"

module pipeline_proof #(
    parameter int Stages = 3
) (
    input logic clk_i,
    input logic reset_i,
    input logic wants_push_i,
    input logic out_room_i,
    input logic data_i,
    input logic follow_i
);
  logic rst_ni;
  logic room;
  logic empty;
  logic [Stages:0] load;
  logic [Stages-1:0] stages_q;
  logic [$clog2(Stages + 2)-1:0] count;
  assign load[0] = wants_push_i && room;

  power_on u_power (.clk_i, .reset_i, .rst_no(rst_ni));

  pipeline_control #(.Stages(Stages)) u_control (
      .clk_i, .rst_ni, .push_i(load[0]), .room_o(room), .out_room_i, .load_o(load[Stages:1]), .empty_o(empty));

  always_ff @(posedge clk_i) begin
    if (load[0]) stages_q[0] <= data_i;
    for (int i = 1; i < Stages; i++) if (load[i]) stages_q[i] <= stages_q[i-1];
  end

  order_checker #(.Capacity(Stages)) u_order (
      .clk_i, .rst_ni, .follow_i, .push_i(load[0]), .pushed_i(data_i), .pop_i(load[Stages]),
      .popped_i(stages_q[Stages-1]), .count_o(count));

  `ASSERT(sends_only_with_room, !load[Stages] || out_room_i)
  `ASSERT(flags_are_exact, room == (out_room_i || int'(count) < Stages) && empty == (count == '0))
endmodule
