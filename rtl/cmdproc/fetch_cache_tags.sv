// The last stage of the vertex fetcher's first half: looks one line up each cycle, asks for it if it misses, and makes
// the entry of the prefetch queue. The cache is fully associative, and a miss replaces its oldest line. Entries read
// the data in the same order, so a line is never replaced too early.
module fetch_cache_tags #(
    parameter int Lines = 32
) (
    input  logic                                 clk_i,
    input  logic                                 rst_ni,
    input  logic                                 start_i,
    input  logic                                 valid_i,
    input  fetch::access_t                       access_i,
    output logic                                 ready_o,
    input  logic                                 entry_room_i,
    output logic                                 entry_push_o,
    output fetch::entry_t                        entry_o,
    input  logic                                 miss_room_i,
    input  logic                                 port_room_i,
    output logic                                 ask_o,
    output logic           [fetch::LineBits-1:0] line_o,
    output logic                                 works_o
);
  localparam int PlaceBits = $clog2(Lines);

  // An element in two lines is looked up twice.
  logic second_part_q;
  logic [fetch::LineBits-1:0] second_line_q;
  logic gathers, first_part;
  assign gathers = !access_i.asks_indices && !access_i.reuses;
  assign first_part = access_i.straddles && !second_part_q;
  assign line_o = second_part_q ? second_line_q : access_i.line;

  // The lookup.
  logic [fetch::LineBits:0] tags_q[Lines];
  logic [fetch::LineBits:0] tag;
  logic [Lines-1:0] filled_q;
  logic [PlaceBits-1:0] victim_q, found;
  logic hits, misses;
  assign tag = {access_i.in_host, line_o};
  assign misses = gathers && !hits;

  always_comb begin
    hits  = 1'b0;
    found = '0;
    if (valid_i) begin
      for (int i = 0; i < Lines; i++) begin
        if (filled_q[i] && tags_q[i] == tag) begin
          hits  = 1'b1;
          found = found | PlaceBits'(i);
        end
      end
    end
  end

  // The step.
  logic can_ask;
  assign can_ask = access_i.in_host || port_room_i;
  assign works_o = valid_i && (access_i.asks_indices ? can_ask : entry_room_i && (!misses || miss_room_i && can_ask));
  assign ready_o = works_o && !first_part;
  assign ask_o = works_o && (access_i.asks_indices || misses);
  assign entry_push_o = works_o && !access_i.asks_indices;

  always_comb begin
    entry_o.gathers = gathers;
    entry_o.misses = misses;
    entry_o.in_host = access_i.in_host;
    entry_o.first_part = first_part;
    entry_o.second_part = second_part_q;
    entry_o.slot = hits ? fetch::SlotBits'(found) : fetch::SlotBits'(victim_q);
    entry_o.offset = access_i.offset;
    entry_o.item = gathers ? {flat_token::KindAttribute, 12'(access_i.layout), 128'd0} :
        {flat_token::KindControl, hw::RegVertexReuse, 128'(access_i.offset)};
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) second_part_q <= 1'b0;
    else if (works_o) second_part_q <= first_part;
    if (works_o) second_line_q <= access_i.line + 1'b1;
    if (start_i) begin
      filled_q <= '0;
      victim_q <= '0;
    end else if (works_o && misses) begin
      filled_q[victim_q] <= 1'b1;
      tags_q[victim_q] <= tag;
      victim_q <= victim_q + 1'b1;
    end
  end
endmodule
