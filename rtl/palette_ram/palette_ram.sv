// Replaces the needed texels of a sample by their palette entries. A sample stays at the input for as many cycles as
// its reads take, and its entries come out in the cycle after ready_o.
//
//   Stage 1  picks the reads (palette_picker), and finds their page or loads it (palette_pages)
//   Stage 2  has the banks' entries, and merges them with those of the sample's earlier cycles
`include "assert.svh"

module palette_ram
  import palette::*;
#(
    parameter int Slots = 4,
    parameter int Banks = 4,
    parameter int Ports = 2
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic                 valid_i,
    input  texel_set_t           needed_i,
    input  texels_t              texels_i,
    input  hw::texture_palette_t palette_i,
    input  logic                 room_i,
    output logic                 ready_o,
    output texels_t              entries_o,
    input  logic                 invalidate_i,
    input  hw::palette_changed_t changed_i,
    output token::request_t      request_o,
    input  token::reply_t        reply_i,
    input  token::line_t         answer_i,
    output logic                 works_o
);
  typedef logic [(Slots > 1 ? $clog2(Slots) : 1)-1:0] slot_t;
  typedef logic [(Banks > 1 ? $clog2(Banks) : 1)-1:0] bank_t;

  // ---- Stage 1: the reads of this cycle

  texel_set_t served_q;
  texel_set_t rest_of_page_q;
  texel_set_t waiting;
  index_t index_mask;
  index_t [Texels-1:0] indices;
  assign waiting = valid_i ? needed_i & ~served_q : '0;
  assign index_mask = ~(~index_t'(0) << palette_i.entries_log2);

  always_comb begin
    indices = '0;
    if (valid_i) for (int i = 0; i < Texels; i++) indices[i] = index_t'(texels_i[i]) & index_mask;
  end

  logic [$bits(index_mask.page)-1:0] page;
  texel_set_t in_page;
  place_t [Banks-1:0][Ports-1:0] places;
  texel_set_t [Ports-1:0] serves;
  logic last;

  palette_picker #(.Banks(Banks), .Ports(Ports)) u_picker (
      .waiting_i(waiting), .rest_of_page_i(rest_of_page_q), .indices_i(indices), .page_o(page), .in_page_o(in_page),
      .places_o(places), .serves_o(serves), .last_o(last));

  logic resident;
  slot_t slot;
  logic write;
  logic [$bits(index_mask.place.line)-1:0] write_line;
  line_t loaded_line;

  palette_pages #(.Slots(Slots)) u_pages (
      .clk_i, .rst_ni, .wanted_i(waiting != '0), .page_i(palette_i.first_page + page_address_t'(page)),
      .last_line_i(index_mask.place.line), .resident_o(resident), .slot_o(slot), .write_o(write),
      .write_line_o(write_line), .entries_o(loaded_line), .invalidate_i, .changed_i, .request_o, .reply_i, .answer_i);

  logic can_read;
  logic reads;
  texel_set_t served;
  assign can_read = valid_i && (waiting == '0 || resident);
  assign reads = can_read && (!last || room_i);
  assign ready_o = can_read && last && room_i;
  assign works_o = reads || valid_i && !can_read;

  always_comb begin
    served = '0;
    for (int port = 0; port < Ports; port++) served |= serves[port];
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || ready_o) begin
      served_q <= '0;
      rest_of_page_q <= '0;
    end else if (reads) begin
      served_q <= served_q | served;
      rest_of_page_q <= in_page & ~served;
    end
  end

  // ---- Stage 2: the entries

  // The banks read whenever there is a sample, since `reads` comes late. What was not to be read is left unused.
  token::color_t [Banks-1:0][Ports-1:0] read2;

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    token::color_t [LineEntries/Banks-1:0] share;

    for (genvar i = 0; i < LineEntries / Banks; i++) begin : g_entry
      assign share[i] = loaded_line[Banks*i+bank];
    end

    palette_bank #(.Slots(Slots), .Banks(Banks), .Ports(Ports)) u_bank (
        .clk_i, .slot_i(slot), .write_i(write), .write_line_i(write_line), .entries_i(share), .read_i(valid_i),
        .places_i(places[bank]), .entries_o(read2[bank]));
  end

  texels_t known2_q;  // The texels as they came, but for the entries of earlier cycles.
  texel_set_t [Ports-1:0] serves2_q;
  bank_t [Texels-1:0] banks2_q;

  always_comb begin
    entries_o = known2_q;
    if (serves2_q != '0) begin
      for (int i = 0; i < Texels; i++) begin
        for (int port = 0; port < Ports; port++) if (serves2_q[port][i]) entries_o[i] = read2[banks2_q[i]][port];
      end
    end
  end

  always_ff @(posedge clk_i) begin
    serves2_q <= reads ? serves : '0;
    if (valid_i) begin
      known2_q <= served_q == '0 ? texels_i : entries_o;
      for (int i = 0; i < Texels; i++) banks2_q[i] <= bank_t'(int'(indices[i].place.column) % Banks);
    end
  end

  `ASSERT(a_sample_waits_until_taken, valid_i || served_q == '0)
  `ASSERT(no_lookup_during_invalidation, !invalidate_i || !valid_i)
endmodule
