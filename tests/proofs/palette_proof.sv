// A page of a palette is never read stale after its sync. One entry in memory changes at any time. Once a sync has
// named its page, lookups give what is there now, until it changes again. Lookups of other pages, which take slots, and
// syncs for other pages come in between at will.
`include "assert.svh"

module palette_proof
  import palette::*;
#(
    parameter int Slots    = 2,
    parameter int LastLine = 1   // Of a page: 0 or 1.
) (
    input logic       clk_i,
    input logic       reset_i,
    input logic       changes_i,
    input logic       wants_sync_i,
    input logic [1:0] sync_page_i,
    input logic       sync_pages_log2_i,
    input logic       wants_lookup_i,
    input logic [1:0] page_i,
    input logic       line_i,
    input logic       room_i,
    input logic       may_grant_i,
    input logic       may_answer_i,
    input logic       junk_i,            // The entries that are not watched.
    input logic [1:0] page_to_watch_i,
    input logic       line_to_watch_i
);
  logic rst_ni;
  logic looks_up_q;
  logic [1:0] page_q;
  logic line_q;
  logic ready;
  token::color_t entry;
  logic syncs;
  token::request_t request;
  token::reply_t reply;
  logic answer_q;
  logic resident;
  logic [(Slots > 1 ? $clog2(Slots) : 1)-1:0] slot;
  logic write;
  logic [3:0] write_line;
  line_t loaded;
  assign ready = looks_up_q && resident && room_i;

  power_on u_power (.clk_i, .reset_i, .rst_no(rst_ni));

  palette_pages #(.Slots(Slots), .MostLines(LastLine + 1)) u_pages (
      .clk_i, .rst_ni, .wanted_i(looks_up_q), .page_i(page_address_t'(page_q)), .last_line_i(4'(LastLine)),
      .resident_o(resident), .slot_o(slot), .write_o(write), .write_line_o(write_line), .entries_o(loaded),
      .invalidate_i(syncs), .changed_i('{first_page: 22'(sync_page_i), pages_log2: 4'(sync_pages_log2_i)}),
      .request_o(request), .reply_i(reply), .answer_i(token::line_t'(answer_q)));

  // The bank that has the first entry of each line.
  palette_bank #(.Slots(Slots), .Banks(LineEntries), .Ports(1)) u_bank (
      .clk_i, .slot_i(slot), .write_i(write), .write_line_i(write_line), .entries_i(loaded[0]), .read_i(looks_up_q),
      .places_i(place_t'{line: 4'(line_q), column: '0}), .entries_o(entry));

  // ---- Texture, which holds a sample until it is taken, and passes a sync on only when it has none

  assign syncs = wants_sync_i && !looks_up_q;

  always_ff @(posedge clk_i) begin
    looks_up_q <= rst_ni && (looks_up_q && !ready || wants_lookup_i);
    if (!looks_up_q || ready) begin
      page_q <= page_i;
      line_q <= line_i && LastLine != 0;
    end
  end

  // ---- Memory, which reads a line when it grants the request

  logic [1:0] watched_page_q;
  logic watched_line_q;
  logic entry_q;  // One bit of the first entry of that line.
  logic unsynced_q;
  logic answer_due_q;
  logic names_the_page;
  assign reply = '{grant: may_grant_i && request.valid && !answer_due_q, answer: may_answer_i && answer_due_q};
  assign names_the_page =
      watched_page_q == sync_page_i || sync_pages_log2_i && 3'(watched_page_q) == 3'(sync_page_i) + 3'd1;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) {watched_page_q, watched_line_q} <= {page_to_watch_i, line_to_watch_i};
    if (changes_i) entry_q <= !entry_q;
    unsynced_q <= rst_ni && (changes_i || unsynced_q && !(syncs && names_the_page));
    answer_due_q <= rst_ni && (reply.grant || answer_due_q && !reply.answer);
    if (reply.grant) answer_q <= request.line == {22'(watched_page_q), 4'(watched_line_q)} ? entry_q : junk_i;
  end

  // ---- The entry comes in the cycle after the sample is taken

  logic checks_q;
  logic expected_q;

  always_ff @(posedge clk_i) begin
    checks_q <= rst_ni && ready && !unsynced_q && page_q == watched_page_q && line_q == watched_line_q;
    expected_q <= entry_q;
  end

  `ASSERT(no_entry_is_stale, !checks_q || entry[0] == expected_q)
endmodule
