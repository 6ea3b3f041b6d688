// The write-back cache of one half of the ROP. Its tag stage runs a prefetch queue ahead of its data stage, and a miss
// takes a cycle of its own in both. A line is fetched only when a quad needs its old pixels; otherwise it is taken
// empty and written back with byte enables.
//
// A fetch must not overtake a write of its line. So it waits while an older copy of the line is on the way out, and a
// token that flushes keeps the tag stage until it has left the data stage.
`include "assert.svh"

module surface_cache #(
    parameter int Kib           = 8,
    parameter int Ways          = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32,
    parameter bit LateWrite     = 0,   // See surface_lines.
    parameter bit FastClear     = 0
) (
    input  logic                         clk_i,
    input  logic                         rst_ni,
    // Into the tag stage.
    input  logic                         valid_i,
    input  token::shaded_t               token_i,
    input  surface::access_t             access_i,
    output logic                         ready_o,
    input  logic                         hold_i,           // A token that waits does so for this to end as well.
    // The data stage. A token that flushes comes out once memory has every line that it found dirty.
    output logic                         valid_o,
    output token::shaded_t               token_o,
    output surface::address_t            address_o,
    output logic                         fills_o,          // It takes in the line of the quad that comes next.
    input  layout::size_log2_t           size_log2_i,
    output surface::pixels_t             pixels_o,
    output logic                         flushes_o,
    // verilator lint_off UNUSEDSIGNAL
    input  surface::clear_t              fast_clear_i,     // What follows the flush. Only with FastClear.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                         done_i,
    input  logic                         draw_i,
    // The write of a quad: with draw_i, or with LateWrite a cycle after it.
    output surface::pixels_t             old_pixels_o,
    input  surface::pixels_t             pixels_i,
    input  surface::byte_enables_t       bytes_i,
    // Memory.
    output token::request_t              read_request_o,
    input  token::reply_t                read_reply_i,
    input  token::line_t                 answer_i,
    output token::request_t              write_request_o,
    output token::write_t                write_o,
    input  logic                         write_grant_i,
    output logic                         has_misses_o,
    output logic                   [1:0] works_o,          // The tags, then the data, but for done_i.
    output logic                   [1:0] holds_o,
    output logic                         idle_o
);
  localparam int Slots = Kib * 1024 / token::LineBytes;

  typedef logic [$clog2(Slots)-1:0] slot_t;

  // What the data stage is to do: a miss, which takes or fills a slot or both, or else a token.
  typedef struct packed {
    logic takes;
    logic fills;
    logic flushes;
    slot_t slot;
    surface::address_t address;
    token::shaded_t shaded;
  } step_t;

  // ---- The tag stage

  logic tag_valid_q;
  token::shaded_t tag_token_q;
  surface::access_t access_q;
  logic sent_q;  // Its token waits, and is on its way.

  logic looks;
  logic hit;
  logic fetched;
  logic evicts;
  slot_t slot;
  token::line_address_t evicted;

  logic room;
  logic miss_room;
  logic request_room;
  logic being_evicted;
  logic being_written;
  logic drained;

  logic lacks;
  logic misses;
  logic sends;
  logic repeats;
  logic releases;
  surface::address_t second_address;

  assign looks = tag_valid_q && access_q.touches;
  assign lacks = looks && !(access_q.reads ? fetched : hit);
  assign misses = lacks && room && miss_room && (!access_q.reads || request_room && !being_evicted && !being_written);
  assign sends = tag_valid_q && !sent_q && !lacks && room;
  assign repeats = sends && access_q.twice;
  assign releases = sent_q && drained && !hold_i;
  assign ready_o = valid_i && (!tag_valid_q || releases || sends && !access_q.twice && !access_q.waits);
  assign second_address = {access_q.second_block, layout::block_offset_t'(access_q.address)};

  always_ff @(posedge clk_i) begin
    tag_valid_q <= rst_ni && (valid_i || tag_valid_q && !releases && (!sends || access_q.twice || access_q.waits));
    sent_q <= rst_ni && (sends && access_q.waits || sent_q && !releases);
    if (ready_o) begin
      tag_token_q <= token_i;
      access_q <= access_i;
    end else if (repeats) begin
      access_q.twice <= 1'b0;
      access_q.address <= second_address;
    end
  end

  surface_tags #(.Slots(Slots), .Ways(Ways)) u_tags (
      .clk_i, .rst_ni, .load_i(ready_o || repeats),
      .next_line_i(tag_valid_q && access_q.twice ? second_address.line : access_i.address.line),
      .look_i(looks), .line_i(access_q.address.line), .hit_o(hit), .fetched_o(fetched), .slot_o(slot),
      .evicts_o(evicts), .evicted_o(evicted), .miss_i(misses), .fetches_i(access_q.reads), .clear_i(sent_q));

  // ---- The prefetch queue. A step's line is read as the step goes on to the data stage.

  step_t planned;
  step_t queued;
  logic queued_valid;
  logic advances;

  assign planned = '{takes: lacks && !hit, fills: lacks && access_q.reads, flushes: access_q.flushes, slot: slot,
                     address: access_q.address, shaded: tag_token_q};

  fifo #(.Width($bits(step_t)), .Depth(PrefetchDepth)) u_prefetch (
      .clk_i, .rst_ni, .push_i(misses || sends), .data_i(planned), .room_o(room),
      .valid_o(queued_valid), .data_o(queued), .pop_i(advances));

  // ---- The data stage

  logic step_valid_q;
  step_t step_q;
  logic [Slots-1:0] dirty_q;

  logic arrived;
  logic write_room;
  logic write_valid;
  logic is_miss;
  logic evicts_dirty;
  logic serves;  // The miss is done.

  assign is_miss = step_q.takes || step_q.fills;
  assign evicts_dirty = step_q.takes && dirty_q[step_q.slot];
  assign serves = step_valid_q && is_miss && (!step_q.fills || arrived) && (!evicts_dirty || write_room);
  assign fills_o = serves && step_q.fills;
  assign advances = queued_valid && (!step_valid_q || serves || done_i);
  assign drained = !queued_valid && !step_valid_q;
  assign token_o = step_q.shaded;
  assign address_o = step_q.address;
  assign flushes_o = step_q.flushes;

  always_ff @(posedge clk_i) begin
    step_valid_q <= rst_ni && (queued_valid || step_valid_q && !serves && !done_i);
    if (advances) step_q <= queued;
  end

  // ---- A flush. Each of its cycles reads the lowest dirty line, and writes back the one that was read before. A fast
  // clear comes after that.

  typedef enum logic [1:0] {FlushStarts, FlushHasLine, FlushClears, FlushWaits} flush_e;

  flush_e flush_q;
  logic flush_steps;
  logic seeks;
  slot_t first_dirty;
  logic writes_back;

  logic clears;
  logic clear_sends;
  logic has_more_to_clear;
  token::line_address_t clear_line;
  token::write_t clear_write;

  if (FastClear) begin : g_clear
    logic clear_ends;

    assign clears = flush_q == FlushClears;
    assign has_more_to_clear = clears ? !clear_ends : fast_clear_i.valid;

    clear_walker u_walker (
        .clk_i, .clear_i(fast_clear_i), .start_i(flush_steps && !clears), .walks_i(clears), .step_i(flush_steps),
        .sends_o(clear_sends), .line_o(clear_line), .write_o(clear_write), .last_o(clear_ends));
  end else begin : g_no_clear
    assign clears = 1'b0;
    assign clear_sends = 1'b0;
    assign has_more_to_clear = 1'b0;
    assign clear_line = '0;
    assign clear_write = '0;
  end

  assign flush_steps = step_valid_q && step_q.flushes && flush_q != FlushWaits && write_room;
  assign seeks = flush_steps && dirty_q != '0;
  assign writes_back = serves && evicts_dirty || flush_steps && flush_q == FlushHasLine;
  assign valid_o = step_valid_q && !is_miss && (!step_q.flushes || flush_q == FlushWaits && !write_valid);

  always_comb begin
    first_dirty = '0;
    if (flush_steps) begin
      for (int i = Slots - 16; i >= 0; i -= 16) begin
        if (dirty_q[i+:16] != '0) first_dirty = slot_t'(i) | slot_t'(fixed::first_bit(dirty_q[i+:16]));
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!step_valid_q) flush_q <= FlushStarts;
    else if (seeks) flush_q <= FlushHasLine;
    else if (flush_steps) flush_q <= has_more_to_clear ? FlushClears : FlushWaits;

    if (!rst_ni) dirty_q <= '0;
    else if (seeks) dirty_q[first_dirty] <= 1'b0;
    else if (draw_i || serves && step_q.takes) dirty_q[step_q.slot] <= !step_q.takes;
  end

  // ---- The lines, and their ways from and to memory

  token::line_t arriving;
  token::line_address_t number;
  token::write_t line;
  logic writes;
  token::line_address_t write_line;
  token::line_address_t unused_evicted;
  logic unused_write_room;
  logic unused_write_valid;

  assign writes = writes_back || flush_steps && clear_sends;

  surface_lines #(.Slots(Slots), .LateWrite(LateWrite)) u_lines (
      .clk_i, .read_i(advances || seeks), .read_slot_i(flush_steps ? first_dirty : queued.slot),
      .number_o(number), .line_o(line), .size_log2_i, .address_i(step_q.address), .pixels_o,
      .take_i(serves && step_q.takes), .fill_i(fills_o), .memory_i(arriving), .draw_i,
      .old_pixels_o, .pixels_i, .bytes_i);

  line_queue #(.Depth(MaxMisses)) u_misses (
      .clk_i, .rst_ni, .push_i(misses), .is_line_i(evicts), .line_i(evicted), .room_o(miss_room),
      .pop_i(serves), .valid_o(has_misses_o), .line_o(unused_evicted),
      .search_i(lacks), .sought_i(access_q.address.line), .found_o(being_evicted));

  read_port #(.Lines(MaxMisses)) u_reads (
      .clk_i, .rst_ni, .ask_i(misses && access_q.reads), .line_i(access_q.address.line), .room_o(request_room),
      .arrived_o(arrived), .data_o(arriving), .take_i(fills_o),
      .request_o(read_request_o), .reply_i(read_reply_i), .answer_i);

  line_queue #(.Depth(structure::PortDepth)) u_writes (
      .clk_i, .rst_ni, .push_i(writes), .is_line_i(1'b1), .line_i(clears ? clear_line : number), .room_o(write_room),
      .pop_i(write_grant_i), .valid_o(write_valid), .line_o(write_line),
      .search_i(lacks), .sought_i(access_q.address.line), .found_o(being_written));

  fifo #(.Width($bits(token::write_t)), .Depth(structure::PortDepth)) u_write_data (
      .clk_i, .rst_ni, .push_i(writes), .data_i(clears ? clear_write : line), .room_o(unused_write_room),
      .valid_o(unused_write_valid), .data_o(write_o), .pop_i(write_grant_i));

  assign write_request_o = '{valid: write_valid, line: write_line};
  assign works_o = {serves || flush_steps, misses || sends || releases};
  assign holds_o = {step_valid_q, tag_valid_q};
  assign idle_o = !tag_valid_q && drained && !write_valid;

  if (structure::RopTagLatency != 2 || structure::RopDataLatency != 2) begin : g_latency
    $error("each of a cache's stages is one register behind its queue");
  end

  `ASSERT(every_miss_was_announced, !serves || has_misses_o)
  `ASSERT(only_an_offered_token_is_done, !done_i || valid_o)
  `ASSERT(nothing_follows_a_flush, !(step_valid_q && step_q.flushes && queued_valid))
endmodule
