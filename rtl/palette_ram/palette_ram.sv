// Replaces the needed texels of a sample by their palette entries. Pages are served in the order of their first texel,
// and an index's low bits choose its bank. The sample's entries come out in the cycle after ready_o.
`include "assert.svh"

module palette_ram #(
    parameter int Slots = 4,
    parameter int Banks = 4,
    parameter int Ports = 2
) (
    input  logic                         clk_i,
    input  logic                         rst_ni,
    input  logic                         valid_i,
    input  logic                 [ 15:0] needed_i,
    input  logic                 [511:0] texels_i,
    input  hw::texture_palette_t         palette_i,
    input  logic                         room_i,
    output logic                         ready_o,
    output logic                 [511:0] entries_o,
    input  logic                         invalidate_i,
    input  hw::palette_changed_t         changed_i,
    output flat_token::request_t              request_o,
    input  flat_token::reply_t                reply_i,
    input  logic                 [511:0] answer_i,
    output logic                         works_o
);
  localparam int SlotBits = Slots > 1 ? $clog2(Slots) : 1;

  logic [15:0] served_q, waiting, in_page, serves, index_mask;
  logic [15:0] rest_of_page_q;
  logic [7:0] page;
  logic [127:0] indices;
  logic [16*Banks-1:0] in_bank;
  logic [16*Ports*Banks-1:0] port_serves, port_served_q;
  logic [32*Ports*Banks-1:0] port_entries;
  logic [511:0] partial_q, loaded;
  logic [SlotBits-1:0] slot;
  logic [4:0] lines;
  logic [3:0] write_line;
  logic resident, write, reads, read_q, last;

  assign waiting = valid_i ? needed_i & ~served_q : '0;
  assign index_mask = ~(16'hFFFF << palette_i.entries_log2);
  assign lines = 5'(index_mask[7:4]) + 5'd1;

  always_comb begin
    {page, in_page} = '0;
    indices = '0;
    in_bank = '0;
    if (waiting != '0) begin
      page = texels_i[32*fixed::first_bit(rest_of_page_q != '0 ? rest_of_page_q : waiting)+8+:8] & index_mask[15:8];
      for (int i = 0; i < 16; i++) begin
        indices[8*i+:8] = texels_i[32*i+:8] & index_mask[7:0];
        in_page[i] = waiting[i] && (texels_i[32*i+8+:8] & index_mask[15:8]) == page;
        for (int bank = 0; bank < Banks; bank++) begin
          in_bank[16*bank+i] = in_page[i] && 32'(indices[8*i+:4]) % Banks == bank;
        end
      end
    end
  end

  always_comb begin
    serves = '0;
    for (int port = 0; port < Ports * Banks; port++) serves = serves | port_serves[16*port+:16];
  end

  assign last = serves == waiting;
  assign reads = valid_i && (waiting == '0 || resident) && (!last || room_i);
  assign ready_o = reads && last;
  assign works_o = reads || waiting != '0 && !resident;

  always_comb begin
    entries_o = partial_q;
    if (read_q) begin
      for (int port = 0; port < Ports * Banks; port++) begin
        for (int i = 0; i < 16; i++) if (port_served_q[16*port+i]) entries_o[32*i+:32] = port_entries[32*port+:32];
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (reads) begin
      partial_q <= served_q == '0 ? texels_i : entries_o;
      port_served_q <= port_serves;
    end else if (read_q) partial_q <= entries_o;
    read_q <= reads;
    if (!rst_ni || ready_o) {served_q, rest_of_page_q} <= '0;
    else if (reads) {served_q, rest_of_page_q} <= {served_q | serves, in_page & ~serves};
  end

  palette_pages #(.Slots(Slots)) u_pages (
      .clk_i, .rst_ni, .wanted_i(waiting != '0), .page_i(palette_i.first_page + 22'(page)), .lines_i(lines),
      .resident_o(resident), .slot_o(slot), .write_o(write), .write_line_o(write_line), .entries_o(loaded),
      .invalidate_i, .changed_i, .request_o, .reply_i, .answer_i);

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    logic [512/Banks-1:0] share;

    for (genvar i = 0; i < 16 / Banks; i++) begin : g_entry
      assign share[32*i+:32] = loaded[32*(Banks*i+bank)+:32];
    end

    palette_bank #(.Slots(Slots), .Banks(Banks), .Ports(Ports)) u_bank (
        .clk_i, .slot_i(slot), .write_i(write), .write_line_i(write_line), .entries_i(share),
        .waiting_i(in_bank[16*bank+:16]), .indices_i(indices), .serves_o(port_serves[16*Ports*bank+:16*Ports]),
        .read_i(reads), .entries_o(port_entries[32*Ports*bank+:32*Ports]));
  end

  `ASSERT(a_sample_waits_until_taken, valid_i || served_q == '0)
  `ASSERT(no_lookup_during_invalidation, !invalidate_i || !valid_i)
endmodule
