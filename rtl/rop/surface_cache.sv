// The write-back cache of one half of the ROP. Its tags run a prefetch queue ahead of its data, and a miss takes a
// cycle of its own in both stages. A line is fetched only when a quad needs its old pixels; otherwise it is taken empty
// and written back with byte enables. A fetch waits while an older copy of its line is still on the way out.
`include "assert.svh"

module surface_cache #(
    parameter int Kib           = 8,
    parameter int Ways          = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32
) (
    input  logic                                   clk_i,
    input  logic                                   rst_ni,
    input  logic            [                 1:0] size_log2_i,
    input  logic                                   reads_i,          // Quads need the pixels that are stored.
    // The tag stage.
    input  logic                                   valid_i,
    input  flat_token::shaded_t                         token_i,
    input  logic                                   touches_i,        // The token needs the quad at address_i.
    input  logic            [                31:0] address_i,
    output logic                                   ready_o,
    // The data stage. A sync or swap comes out once every line that it found dirty is in memory.
    output logic                                   valid_o,
    output flat_token::shaded_t                         token_o,
    output logic            [               127:0] pixels_o,
    input  logic                                   done_i,
    input  logic            [               127:0] pixels_i,
    input  logic            [                15:0] bytes_i,
    output flat_token::request_t                        read_request_o,
    input  flat_token::reply_t                          read_reply_i,
    input  logic            [               511:0] answer_i,
    output flat_token::request_t                        write_request_o,
    output logic            [flat_token::WriteBits-1:0] write_o,
    input  logic                                   write_grant_i,
    output logic            [                 1:0] works_o,          // The tags, then the data, but for done_i.
    output logic                                   holds_o,
    output logic                                   empty_o
);
  localparam int Slots = Kib * 1024 / 64;
  localparam int SlotBits = $clog2(Slots);
  localparam int AccessBits = 3 + SlotBits + 32;

  logic [Slots-1:0] filled_q;  // As the tags see each slot.
  logic [SlotBits-1:0] slot;
  logic [25:0] evicted, unused_evicted;
  logic looks, hit, evicts, lacks, misses, flushes, room, miss_room, request_room, being_evicted, being_written;

  assign looks = valid_i && touches_i;
  assign lacks = looks && (!hit || reads_i && !filled_q[slot]);
  assign misses = lacks && room && miss_room && (!reads_i || request_room && !being_evicted && !being_written);
  assign ready_o = valid_i && !lacks && room;
  assign flushes = token_i.is_control && (token_i.x == hw::RegEventSync || token_i.x == hw::RegEventSwap);

  always_ff @(posedge clk_i) begin
    if (misses) filled_q <= filled_q & ~(Slots'(1) << slot) | Slots'(reads_i) << slot;
  end

  // The data stage holds the head of the prefetch queue, whose line was read as it left the queue.
  logic [AccessBits-1:0] queued, head_q;
  logic [flat_token::ShadedBits-1:0] queued_token;
  logic queue_valid, head_valid_q, head_takes, head_fills, head_flushes, unused_room, unused_valid;
  logic [SlotBits-1:0] head_slot, flushed_q, read_slot;
  logic [31:0] head_address;
  logic [Slots-1:0] dirty_q;
  logic is_miss, evicts_dirty, serves, cleans, writes, writes_back, loads, seeks;
  logic arrived, write_room, write_valid, miss_valid, unused_write_room, unused_write_valid;
  logic [511:0] arriving;
  logic [25:0] number, write_line;
  logic [flat_token::WriteBits-1:0] line;

  // The lowest slot that will be dirty in the next cycle.
  function automatic logic [SlotBits-1:0] next_dirty();
    logic [Slots-1:0] dirty;
    dirty = (dirty_q | Slots'(writes) << head_slot) & ~(Slots'(cleans) << flushed_q);
    next_dirty = '0;
    for (int i = Slots - 16; i >= 0; i -= 16) begin
      if (dirty[i+:16] != '0) next_dirty = SlotBits'(i) | SlotBits'(fixed::first_bit(dirty[i+:16]));
    end
  endfunction

  assign {head_takes, head_fills, head_flushes, head_slot, head_address} = head_q;
  assign is_miss = head_takes || head_fills;
  assign evicts_dirty = head_takes && dirty_q[head_slot];
  assign serves = head_valid_q && is_miss && (!head_fills || arrived) && (!evicts_dirty || write_room);
  assign cleans = head_valid_q && head_flushes && dirty_q != '0 && write_room;
  assign valid_o = head_valid_q && !is_miss && (!head_flushes || dirty_q == '0 && !write_valid);
  assign writes = done_i && bytes_i != '0;
  assign writes_back = serves && evicts_dirty || cleans;
  assign loads = queue_valid && (!head_valid_q || serves || done_i);
  assign seeks = cleans || loads && queued[AccessBits-3];
  assign write_request_o = {write_valid, write_line};
  assign works_o = {serves || cleans, misses || ready_o};
  assign holds_o = head_valid_q;
  assign empty_o = !queue_valid && !head_valid_q;

  always_comb begin
    read_slot = queued[32+:SlotBits];
    if (seeks) read_slot = next_dirty();
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) dirty_q <= '0;
    else if (cleans) dirty_q <= dirty_q & ~(Slots'(1) << flushed_q);
    else if (writes) dirty_q <= dirty_q | Slots'(1) << head_slot;
    else if (serves && head_takes) dirty_q <= dirty_q & ~(Slots'(1) << head_slot);
    if (seeks) flushed_q <= read_slot;
    if (loads) begin
      head_q  <= queued;
      token_o <= queued_token;
    end
    head_valid_q <= rst_ni && (loads || head_valid_q && !serves && !done_i);
  end

  cache_tags #(.Slots(Slots), .Ways(Ways)) u_tags (
      .clk_i, .rst_ni, .look_i(looks), .line_i(address_i[31:6]), .hit_o(hit), .slot_o(slot), .evicts_o(evicts),
      .evicted_o(evicted), .insert_i(misses && !hit), .clear_i(ready_o && flushes));

  fifo #(.Width(AccessBits), .Depth(PrefetchDepth)) u_prefetch (
      .clk_i, .rst_ni, .push_i(misses || ready_o), .data_i({lacks && !hit, lacks && reads_i, flushes, slot, address_i}),
      .room_o(room), .valid_o(queue_valid), .data_o(queued), .pop_i(loads));

  fifo #(.Width(flat_token::ShadedBits), .Depth(PrefetchDepth)) u_tokens (
      .clk_i, .rst_ni, .push_i(misses || ready_o), .data_i(token_i), .room_o(unused_room),
      .valid_o(unused_valid), .data_o(queued_token), .pop_i(loads));

  line_queue #(.Depth(MaxMisses)) u_misses (
      .clk_i, .rst_ni, .push_i(misses), .is_line_i(evicts), .line_i(evicted), .room_o(miss_room),
      .pop_i(serves), .valid_o(miss_valid), .line_o(unused_evicted),
      .search_i(lacks), .sought_i(address_i[31:6]), .found_o(being_evicted));

  surface_lines #(.Slots(Slots)) u_lines (
      .clk_i, .read_i(loads || cleans), .read_slot_i(read_slot), .number_o(number), .line_o(line),
      .size_log2_i, .offset_i(head_address[5:0]), .pixels_o, .take_i(serves && head_takes),
      .number_i(head_address[31:6]), .fill_i(serves && head_fills), .memory_i(arriving),
      .write_i(writes), .pixels_i, .bytes_i);

  read_port #(.Lines(MaxMisses)) u_reads (
      .clk_i, .rst_ni, .ask_i(misses && reads_i), .line_i(address_i[31:6]), .room_o(request_room),
      .arrived_o(arrived), .data_o(arriving), .take_i(serves && head_fills),
      .request_o(read_request_o), .reply_i(read_reply_i), .answer_i);

  line_queue #(.Depth(flat_token::PortDepth)) u_writes (
      .clk_i, .rst_ni, .push_i(writes_back), .is_line_i(1'b1), .line_i(number), .room_o(write_room),
      .pop_i(write_grant_i), .valid_o(write_valid), .line_o(write_line),
      .search_i(lacks), .sought_i(address_i[31:6]), .found_o(being_written));

  fifo #(.Width(flat_token::WriteBits), .Depth(flat_token::PortDepth)) u_write_data (
      .clk_i, .rst_ni, .push_i(writes_back), .data_i(line), .room_o(unused_write_room),
      .valid_o(unused_write_valid), .data_o(write_o), .pop_i(write_grant_i));

  `ASSERT(every_miss_was_announced, !serves || miss_valid)
  `ASSERT(only_an_offered_token_is_done, !done_i || valid_o)
endmodule
