// Splits a sample into gathers, one each cycle. In a gather each bank serves the line of its first waiting texel, to
// every texel that waits for that line. A sample that needs no texel is one empty gather.
module gather_planner
  import sampling::*;
  import token::Lanes;
#(
    parameter int Depth = 2  // Of its output queue.
) (
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         valid_i,
    input  texel_mask_t  needed_i,
    input  cache_lines_t lines_i,
    input  logic         ends_job_i,
    output logic         starts_o,    // The sample's first gather is planned.
    output logic         ready_o,
    output logic         valid_o,
    output gather_t      gather_o,
    input  logic         ready_i
);
  texel_mask_t served_q;
  gather_t gather;
  logic room;
  logic plans;

  function automatic gather_t planned(texel_mask_t waiting);
    cache_line_t lines[Texels];
    cache_line_t chosen[Banks];
    texel_mask_t low, high;  // The two bits of each texel's bank.
    texel_mask_t serves;
    bank_mask_t banks;

    for (int i = 0; i < Texels; i++) begin
      lines[i] = lines_i[i%Lanes][i/Lanes];
      {high[i], low[i]} = lines[i].bank;
    end
    for (int bank = 0; bank < Banks; bank++) begin
      texel_mask_t in_bank;
      in_bank = waiting & (bank % 2 != 0 ? low : ~low) & (bank / 2 != 0 ? high : ~high);
      banks[bank] = in_bank != '0;
      chosen[bank] = {lines[fixed::first_bit(in_bank)].tag, bank_t'(bank)};
    end
    for (int i = 0; i < Texels; i++) serves[i] = waiting[i] && lines[i].tag == chosen[lines[i].bank].tag;
    return '{
        ends_sample: serves == waiting,
        ends_job: serves == waiting && ends_job_i,
        banks: banks,
        serves: serves,
        lines: {chosen[3], chosen[2], chosen[1], chosen[0]}
    };
  endfunction

  assign plans = valid_i && room;
  assign starts_o = plans && served_q == '0;
  assign ready_o = plans && gather.ends_sample;

  always_comb begin
    gather = '0;
    if (plans) gather = planned(needed_i & ~served_q);
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || ready_o) served_q <= '0;
    else if (plans) served_q <= served_q | gather.serves;
  end

  fifo #(.Width($bits(gather_t)), .Depth(Depth)) u_gathers (
      .clk_i, .rst_ni, .push_i(plans), .data_i(gather), .room_o(room), .valid_o, .data_o(gather_o), .pop_i(ready_i));
endmodule
