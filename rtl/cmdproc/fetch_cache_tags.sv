// The last stage of the vertex fetcher's first half: looks one line up each cycle, asks for it if it misses, and makes
// the entry of the prefetch queue. The cache is fully associative, and a miss replaces its oldest line. Entries read
// the data in the same order, so a line is never replaced too early.
module fetch_cache_tags
  import fetch::*;
#(
    parameter int Lines = 32
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic                 start_i,
    input  logic                 valid_i,
    input  access_t              access_i,
    output logic                 ready_o,
    input  logic                 entry_room_i,
    output logic                 entry_push_o,
    output entry_t               entry_o,
    input  logic                 miss_room_i,
    input  logic                 port_room_i,
    output logic                 ask_o,
    output token::line_address_t line_o,
    output logic                 works_o
);
  // ---- An element in two lines is looked up twice

  logic second_part_q;
  token::line_address_t second_line_q;
  logic first_part;
  assign first_part = access_i.straddles && !second_part_q;
  assign line_o = second_part_q ? second_line_q : access_i.address.line;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) second_part_q <= 1'b0;
    else if (works_o) second_part_q <= first_part;
    if (valid_i) second_line_q <= access_i.address.line + 1'b1;
  end

  // ---- The lookup

  typedef logic [$clog2(Lines)-1:0] place_t;
  typedef struct packed {
    logic in_host;
    token::line_address_t line;
  } tag_t;

  tag_t tags_q[Lines];
  logic [Lines-1:0] filled_q;
  place_t victim_q;
  tag_t tag;
  place_t found;
  logic hits;
  logic misses;
  assign tag = '{in_host: access_i.in_host, line: line_o};
  assign misses = access_i.job == Gather && !hits;

  always_comb begin
    hits  = 1'b0;
    found = '0;
    if (valid_i) begin
      for (int i = 0; i < Lines; i++) begin
        if (filled_q[i] && tags_q[i] == tag) begin
          hits = 1'b1;
          found |= place_t'(i);
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      filled_q <= '0;
      victim_q <= '0;
    end else if (works_o && misses) begin
      filled_q[victim_q] <= 1'b1;
      victim_q <= victim_q + 1'b1;
    end
    if (works_o && misses) tags_q[victim_q] <= tag;
  end

  // ---- The step

  logic asks_indices;
  logic can_ask;
  assign asks_indices = access_i.job == AskIndices;
  assign can_ask = access_i.in_host || port_room_i;
  assign works_o = valid_i && (asks_indices ? can_ask : entry_room_i && (!misses || miss_room_i && can_ask));
  assign ready_o = works_o && !first_part;
  assign ask_o = works_o && (asks_indices || misses);
  assign entry_push_o = works_o && !asks_indices;

  always_comb begin
    entry_o.gathers = access_i.job == Gather;
    entry_o.misses = misses;
    entry_o.in_host = access_i.in_host;
    entry_o.first_part = first_part;
    entry_o.second_part = second_part_q;
    entry_o.slot = hits ? slot_t'(found) : slot_t'(victim_q);
    entry_o.offset = access_i.address.offset;
    entry_o.item = '{kind: token::KindAttribute, address: token::address_t'(access_i.layout), words: '0};
    if (access_i.job == Reuse) begin
      entry_o.item.kind = token::KindControl;
      entry_o.item.address = hw::RegVertexReuse;
      entry_o.item.words[0] = token::word_t'(access_i.address.offset);
    end
  end
endmodule
