// The texture cache: four banks, chosen by a line's low bits. Tags are looked up a whole prefetch queue ahead of the
// data, so that a miss has come back from memory by the time its texels are gathered.
//
// A gather reads one line from each bank: that of the bank's first waiting texel. It takes a cycle in each stage, and
// so does each line that it misses. A sample's texels come out in the cycle after its last gather.
module texture_cache #(
    parameter int Kib           = 16,
    parameter int Ways          = 4,
    parameter int MaxMisses     = 16,
    parameter int PrefetchDepth = 32
) (
    input  logic                      clk_i,
    input  logic                      rst_ni,
    input  logic                      clear_i,
    input  logic                      valid_i,
    input  sampling::sample_t         sample_i,
    input  logic              [511:0] addresses_i,
    input  logic              [  1:0] size_log2_i,
    output logic                      ready_o,
    input  logic                      sample_room_i,  // The next sample may be finished,
    input  logic                      quad_room_i,    // even if it ends its quad.
    output logic                      ends_sample_o,
    output logic                      ends_quad_o,
    output logic                      valid_o,
    output sampling::sample_t         sample_o,
    output logic              [511:0] texels_o,
    output flat_token::request_t           request_o,
    input  flat_token::reply_t             reply_i,
    input  logic              [511:0] answer_i,
    output logic              [  1:0] works_o,        // The tags, then the gather.
    output logic                      holds_o,
    output logic                      empty_o
);
  localparam int Slots = Kib * 1024 / 64 / 4;
  localparam int SlotBits = $clog2(Slots);
  localparam int AccessBits = 6 + 16 + 4 * SlotBits + sampling::SampleBits + 128;

  logic [15:0] served_q, waiting, serves, in_bank;
  logic [3:0] banks, hits, misses, inserts;
  logic [1:0] miss_bank;
  logic [25:0] lines[4];
  logic [4*SlotBits-1:0] slots;
  logic [127:0] places;  // For each texel, its bank above its offset in the line.
  logic [31:0] in_flight;
  logic room, request_room, asks, gathers, ends_sample;

  function automatic logic [31:0] address_of(logic [3:0] texel);
    address_of = addresses_i[{texel[1:0], texel[3:2], 5'd0}+:32];
  endfunction

  always_comb begin
    {waiting, serves, in_bank, banks} = '0;
    places = '0;
    for (int bank = 0; bank < 4; bank++) lines[bank] = '0;
    if (valid_i) begin
      waiting = sample_i.needed & ~served_q;
      for (int i = 0; i < 16; i++) places[8*i+:8] = 8'(address_of(4'(i)));
      for (int bank = 0; bank < 4; bank++) begin
        for (int i = 0; i < 16; i++) in_bank[i] = places[8*i+6+:2] == 2'(bank);
        banks[bank] = (in_bank & waiting) != '0;
        lines[bank] = 26'(address_of(fixed::first_bit(in_bank & waiting)) >> 6);
      end
      for (int i = 0; i < 16; i++) serves[i] = waiting[i] && 26'(address_of(4'(i)) >> 6) == lines[places[8*i+6+:2]];
    end
  end

  assign misses = banks & ~hits;
  assign miss_bank = misses[0] ? 2'd0 : misses[1] ? 2'd1 : misses[2] ? 2'd2 : 2'd3;
  assign asks = misses != '0 && room && request_room && in_flight < MaxMisses;
  assign inserts = 4'(asks) << miss_bank;
  assign gathers = valid_i && misses == '0 && room;
  assign ends_sample = serves == waiting;
  assign ready_o = gathers && ends_sample;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || ready_o) served_q <= '0;
    else if (gathers) served_q <= served_q | serves;
  end

  // The access at the head of the prefetch queue, and then the gather whose lines have been read.
  logic [AccessBits-1:0] queued, head_q;
  logic queue_valid, head_valid_q, head_fills, head_ends, fills, reads, loads, arrived;
  logic [1:0] head_bank, head_size_log2, read_size_log2_q;
  logic [15:0] head_serves, read_serves_q;
  logic [4*SlotBits-1:0] head_slots;
  logic [127:0] head_places, read_places_q;
  sampling::sample_t head_sample;
  logic [511:0] arriving, partial_q;
  logic [511:0] read_lines_q[4];
  logic read_q;

  assign {head_fills, head_bank, head_ends, head_size_log2, head_serves, head_slots, head_sample, head_places} = head_q;
  assign fills = head_valid_q && head_fills && arrived;
  assign reads = head_valid_q && !head_fills &&
      (!head_ends || sample_room_i && (quad_room_i || !head_sample.ends_quad));
  assign loads = queue_valid && (!head_valid_q || fills || reads);
  assign ends_sample_o = reads && head_ends;
  assign ends_quad_o = ends_sample_o && head_sample.ends_quad;
  assign works_o = {fills || reads, asks || gathers};
  assign holds_o = head_valid_q;
  assign empty_o = !queue_valid && !head_valid_q;

  always_comb begin
    texels_o = partial_q;
    if (read_q) begin
      for (int i = 0; i < 16; i++) begin
        if (read_serves_q[i]) begin
          texels_o[32*i+:32] = read_lines_q[read_places_q[8*i+6+:2]][32*read_places_q[8*i+2+:4]+:32] >>
              8 * read_places_q[8*i+:2] & layout::pixel_bits(read_size_log2_q);
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (read_q && !valid_o) partial_q <= texels_o;
    if (reads) begin
      {read_serves_q, read_size_log2_q} <= {head_serves, head_size_log2};
      read_places_q <= head_places;
      sample_o <= head_sample;
    end
    if (loads) head_q <= queued;
    read_q <= reads;
    valid_o <= rst_ni && ends_sample_o;
    head_valid_q <= rst_ni && (loads || head_valid_q && !fills && !reads);
  end

  for (genvar bank = 0; bank < 4; bank++) begin : g_bank
    logic [511:0] data_q[Slots];
    logic [SlotBits-1:0] slot;
    logic unused_evicts;
    logic [23:0] unused_evicted;

    assign slot = head_slots[SlotBits*bank+:SlotBits];

    always_ff @(posedge clk_i) begin
      if (reads) read_lines_q[bank] <= data_q[slot];
      if (fills && head_bank == 2'(bank)) data_q[slot] <= arriving;
    end

    cache_tags #(.LineBits(24), .Slots(Slots), .Ways(Ways)) u_tags (
        .clk_i, .rst_ni, .look_i(banks[bank]), .line_i(lines[bank][25:2]), .hit_o(hits[bank]),
        .slot_o(slots[SlotBits*bank+:SlotBits]), .evicts_o(unused_evicts), .evicted_o(unused_evicted),
        .insert_i(inserts[bank]), .clear_i);
  end

  fifo #(.Width(AccessBits), .Depth(PrefetchDepth)) u_prefetch (
      .clk_i, .rst_ni, .push_i(asks || gathers),
      .data_i({asks, miss_bank, ends_sample, size_log2_i, serves, slots, sample_i, places}), .room_o(room),
      .valid_o(queue_valid), .data_o(queued), .pop_i(loads));

  credits #(.Places(MaxMisses)) u_misses (.clk_i, .rst_ni, .take_i(asks), .give_i(fills), .taken_o(in_flight));

  read_port #(.Lines(MaxMisses)) u_port (
      .clk_i, .rst_ni, .ask_i(asks), .line_i(lines[miss_bank]), .room_o(request_room),
      .arrived_o(arrived), .data_o(arriving), .take_i(fills), .request_o, .reply_i, .answer_i);
endmodule
