// The registers that say where each level of each unit is. Two neighboring levels are read at once.
module level_bases
  import sampling::*;
(
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         write_valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  write_t       write_i,        // A base has no bits below a block's.
    // verilator lint_on UNUSEDSIGNAL
    input  unit_t        unit_i,
    input  level_t       level_i,
    output block_t [1:0] base_o
);
  localparam int Levels = MaxSizeLog2 + 1;

  block_t [Levels-1:0] bases_q[Units];
  token::address_t written;
  level_t coarser;

  assign written = write_i.address - hw::RegTextureLevelBase;
  assign coarser = level_i == level_t'(MaxSizeLog2) ? level_i : level_i + 1'b1;
  assign base_o  = {bases_q[unit_i][coarser], bases_q[unit_i][level_i]};

  for (genvar i = 0; i < Units; i++) begin : g_unit
    always_ff @(posedge clk_i) begin
      if (!rst_ni) bases_q[i] <= '0;
      else if (write_valid_i && write_i.unit == unit_t'(i)) begin
        for (int level = 0; level < Levels; level++) begin
          if (written == token::address_t'(level)) bases_q[i][level] <= write_i.value[31-:$bits(block_t)];
        end
      end
    end
  end
endmodule
