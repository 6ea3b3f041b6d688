// The texture cache: four banks, chosen by a line's low bits. Tags are looked up a whole prefetch queue ahead of the
// data, so that a miss has come back from memory by the time its texels are gathered.
//
// A gather takes a cycle at the tags and one at the data, and before it so does each line that it misses.
`include "assert.svh"

module texture_cache
  import sampling::*;
#(
    parameter int Kib       = 16,
    parameter int Ways      = 4,
    parameter int MaxMisses = 16,
    parameter int Places    = 33   // For accesses between the tags and the data.
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    // The tags.
    input  logic                        clear_i,
    input  logic                        valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  gather_t                     gather_i,       // The end of a job is nothing to the cache.
    // verilator lint_on UNUSEDSIGNAL
    output logic                        ready_o,
    output logic                        asks_o,
    // The data. The oldest access is a fill or a read.
    output logic                        holds_o,
    input  logic                        may_fill_i,
    output logic                        fills_o,
    output logic                        readable_o,
    output logic                        ends_sample_o,
    output texel_mask_t                 serves_o,
    input  logic                        read_i,
    output token::line_t    [Banks-1:0] lines_o,        // In the cycle after read_i.
    output token::request_t             request_o,
    input  token::reply_t               reply_i,
    input  token::line_t                answer_i
);
  localparam int Slots = Kib * 1024 / token::LineBytes / Banks;

  typedef logic [$clog2(Slots)-1:0] slot_t;

  typedef struct packed {
    logic fill;
    logic ends_sample;
    bank_mask_t banks;  // A fill has one.
    texel_mask_t serves;
    slot_t [Banks-1:0] slots;
  } access_t;

  // ---- Tags

  bank_mask_t hits, misses, first_miss, inserts;
  slot_t [Banks-1:0] slots;
  logic [31:0] queued, in_flight;
  logic request_room;
  logic room;

  assign room = queued < Places;
  assign misses = gather_i.banks & ~hits;
  assign first_miss = misses & -misses;
  assign inserts = valid_i && room && request_room && in_flight < MaxMisses ? first_miss : '0;
  assign asks_o = inserts != '0;
  assign ready_o = valid_i && room && misses == '0;

  for (genvar bank = 0; bank < Banks; bank++) begin : g_tags
    // verilator lint_off PINCONNECTEMPTY
    cache_tags #(.LineBits($bits(gather_i.lines[0].tag)), .Slots(Slots), .Ways(Ways)) u_tags (
        .clk_i, .rst_ni, .look_i(valid_i && gather_i.banks[bank]), .line_i(gather_i.lines[bank].tag),
        .hit_o(hits[bank]), .slot_o(slots[bank]), .evicts_o(), .evicted_o(), .insert_i(inserts[bank]), .clear_i);
    // verilator lint_on PINCONNECTEMPTY
  end

  access_t access_q;
  logic access_valid_q;

  always_ff @(posedge clk_i) begin
    access_valid_q <= rst_ni && (asks_o || ready_o);
    if (valid_i) begin
      access_q <= '{
          fill: misses != '0,
          ends_sample: gather_i.ends_sample,
          banks: misses != '0 ? first_miss : gather_i.banks,
          serves: gather_i.serves,
          slots: slots
      };
    end
  end

  // ---- The prefetch queue, and memory

  access_t head;
  token::line_t arriving;
  logic arrived;
  logic queue_room;

  credits #(.Places(Places)) u_places (
      .clk_i, .rst_ni, .take_i(asks_o || ready_o), .give_i(fills_o || read_i), .taken_o(queued));

  fifo #(.Width($bits(access_t)), .Depth(Places)) u_prefetch (
      .clk_i, .rst_ni, .push_i(access_valid_q), .data_i(access_q), .room_o(queue_room),
      .valid_o(holds_o), .data_o(head), .pop_i(fills_o || read_i));

  credits #(.Places(MaxMisses)) u_misses (.clk_i, .rst_ni, .take_i(asks_o), .give_i(fills_o), .taken_o(in_flight));

  read_port #(.Lines(MaxMisses)) u_port (
      .clk_i, .rst_ni, .ask_i(asks_o), .line_i(gather_i.lines[bank_t'(fixed::first_bit(16'(misses)))]),
      .room_o(request_room), .arrived_o(arrived), .data_o(arriving), .take_i(fills_o), .request_o, .reply_i, .answer_i);

  // ---- Data

  assign fills_o = may_fill_i && holds_o && head.fill && arrived;
  assign readable_o = holds_o && !head.fill;
  assign ends_sample_o = head.ends_sample;
  assign serves_o = head.serves;

  for (genvar bank = 0; bank < Banks; bank++) begin : g_data
    token::line_t lines_q[Slots];

    always_ff @(posedge clk_i) begin
      if (read_i && head.banks[bank]) lines_o[bank] <= lines_q[head.slots[bank]];
      if (fills_o && head.banks[bank]) lines_q[head.slots[bank]] <= arriving;
    end
  end

  `ASSERT(every_access_has_its_place, !access_valid_q || queue_room)
  `ASSERT(only_a_gather_is_read, !read_i || readable_o)
  `ASSERT(tags_are_emptied_between_jobs, !clear_i || !valid_i)
endmodule
