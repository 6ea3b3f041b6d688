// The reset of a proof: low in the first cycle, when every other register holds anything, and again at any time.
module power_on (
    input  logic clk_i,
    input  logic reset_i,
    output logic rst_no
);
  logic running_q = 1'b0;
  assign rst_no = running_q;

  always_ff @(posedge clk_i) running_q <= !reset_i;
endmodule
