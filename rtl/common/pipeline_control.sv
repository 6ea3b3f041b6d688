// The valid bits of an elastic pipeline. A stage moves on if any later one is empty or the pipeline's output has room.
// load_o[i] loads stage i, and load_o[Stages] sends the last stage's token out.
`include "assert.svh"

module pipeline_control #(
    parameter int Stages = 3
) (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            push_i,
    output logic            room_o,
    input  logic            out_room_i,
    output logic [Stages:1] load_o,
    output logic            empty_o
);
  logic [Stages-1:0] valid_q;
  logic [Stages:0] free;

  always_comb begin
    free = {out_room_i, ~valid_q};
    for (int step = 1; step <= Stages; step *= 2) free = free | free >> step;
  end

  assign room_o  = free[0];
  assign load_o  = valid_q & free[Stages:1];
  assign empty_o = valid_q == '0;

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni ? valid_q & ~load_o | {load_o[Stages-1:1], push_i} : '0;
  end

  `ASSERT(no_push_when_full, !push_i || room_o)
endmodule
