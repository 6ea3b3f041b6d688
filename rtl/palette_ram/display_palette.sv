// The display's 256 colors: a RAM with a write port, and a read port with a cycle of latency.
module display_palette (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        write_i,
    input  hw::display_palette_t        value_i,
    input  logic                        read_i,
    input  logic                 [ 7:0] index_i,
    output logic                 [23:0] color_o
);
  logic [23:0] colors_q[256];
  logic [255:0] written_q;  // The other entries read 0, since reset cannot clear a RAM.
  logic [23:0] color_q;
  logic color_written_q;

  assign color_o = color_written_q ? color_q : '0;

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      color_q <= colors_q[index_i];
      color_written_q <= written_q[index_i];
    end
    if (write_i) colors_q[value_i.entry] <= value_i.color;
    if (!rst_ni) written_q <= '0;
    else if (write_i) written_q <= written_q | 256'd1 << value_i.entry;
  end
endmodule
