// Assertions for both sides of an AXI4 or AXI4-Lite bus on which every burst is one beat. They are for test benches,
// and no part of the chip.
`include "assert.svh"

module axi_rules #(
    parameter int AwWidth = 1,
    parameter int WWidth  = 1,
    parameter int ArWidth = 1,
    parameter int RWidth  = 1
) (
    input logic               clk_i,
    input logic               rst_ni,
    input logic               awvalid_i,
    input logic               awready_i,
    input logic [AwWidth-1:0] aw_i,
    input logic               wvalid_i,
    input logic               wready_i,
    input logic [ WWidth-1:0] w_i,
    input logic               bvalid_i,
    input logic               bready_i,
    input axi::response_e     b_i,
    input logic               arvalid_i,
    input logic               arready_i,
    input logic [ArWidth-1:0] ar_i,
    input logic               rvalid_i,
    input logic               rready_i,
    input logic [ RWidth-1:0] r_i
);
  axi_channel_rules #(.Width(AwWidth)) u_aw (.clk_i, .rst_ni, .valid_i(awvalid_i), .ready_i(awready_i), .payload_i(aw_i));
  axi_channel_rules #(.Width(WWidth)) u_w (.clk_i, .rst_ni, .valid_i(wvalid_i), .ready_i(wready_i), .payload_i(w_i));
  axi_channel_rules #(.Width(2)) u_b (.clk_i, .rst_ni, .valid_i(bvalid_i), .ready_i(bready_i), .payload_i(b_i));
  axi_channel_rules #(.Width(ArWidth)) u_ar (.clk_i, .rst_ni, .valid_i(arvalid_i), .ready_i(arready_i), .payload_i(ar_i));
  axi_channel_rules #(.Width(RWidth)) u_r (.clk_i, .rst_ni, .valid_i(rvalid_i), .ready_i(rready_i), .payload_i(r_i));

  // Taken in earlier cycles, and not yet answered.
  int addresses_q, data_q, reads_q;

  always_ff @(posedge clk_i) begin
    addresses_q <= addresses_q + int'(awvalid_i && awready_i) - int'(bvalid_i && bready_i);
    data_q <= data_q + int'(wvalid_i && wready_i) - int'(bvalid_i && bready_i);
    reads_q <= reads_q + int'(arvalid_i && arready_i) - int'(rvalid_i && rready_i);
    if (!rst_ni) {addresses_q, data_q, reads_q} <= '0;
  end

  `ASSERT(a_write_is_answered_after_its_address, !bvalid_i || addresses_q != 0)
  `ASSERT(a_write_is_answered_after_its_data, !bvalid_i || data_q != 0)
  `ASSERT(a_read_is_answered_after_its_address, !rvalid_i || reads_q != 0)
  `ASSERT(no_exclusive_answer, !bvalid_i || b_i != axi::ExclusiveOkay)
endmodule
