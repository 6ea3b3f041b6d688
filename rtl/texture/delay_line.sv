// Hands a word on after a fixed number of cycles. It never stalls.
module delay_line #(
    parameter int Width  = 1,
    parameter int Stages = 1
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             valid_i,
    input  logic [Width-1:0] data_i,
    output logic             valid_o,
    output logic [Width-1:0] data_o
);
  logic [Stages:1] valid_q;

  always_ff @(posedge clk_i) valid_q <= rst_ni ? Stages'({valid_q, valid_i}) : '0;

  for (genvar i = 1; i <= Stages; i++) begin : g_stage
    logic [Width-1:0] data_q;

    if (i == 1) begin : g_first
      always_ff @(posedge clk_i) if (valid_i) data_q <= data_i;
    end else begin : g_later
      always_ff @(posedge clk_i) if (valid_q[i-1]) data_q <= g_stage[i-1].data_q;
    end
  end

  assign valid_o = valid_q[Stages];
  assign data_o  = g_stage[Stages].data_q;
endmodule
