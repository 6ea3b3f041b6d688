// Runs `draw` packets. The first half goes from an index to a request for a line in five stages, and the second makes
// attributes of the lines. Between them the prefetch queue hides the latency of memory and the bus, across draws too.
// So from a draw to the next sync, the decoder's own tokens go through that queue, and at other times round it.
`include "assert.svh"

module vertex_fetcher
  import fetch::*;
  import token::item_t;
  import token::line_t;
#(
    parameter int VertexCacheEntries = 16,
    parameter int FetchCacheLines    = 32,
    parameter int PrefetchDepth      = 64
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    // From the decoder. A draw starts with the last word of its payload.
    input  hw::draw_packet_t     draw_i,
    input  logic                 load_i,
    input  token::address_t      register_i,
    input  token::word_t         word_i,
    input  logic                 start_i,
    output logic                 busy_o,               // The first half is, and the decoder waits.
    input  logic                 drained_i,            // All that was sent has left the pipeline.
    input  logic                 token_push_i,
    input  item_t                token_i,
    output logic                 token_room_o,
    output logic                 out_push_o,
    output item_t                out_o,
    input  logic                 out_room_i,
    // Reads of host memory are never held up.
    output logic                 host_read_o,
    output logic                 host_read_indices_o,
    output token::line_address_t host_read_line_o,
    input  logic                 host_indices_i,
    input  logic                 host_array_i,
    input  line_t                host_line_i,
    output token::request_t      request_o,
    input  token::reply_t        reply_i,
    input  line_t                answer_i,
    output logic                 looks_up_o,
    output logic                 gathers_o,
    output logic                 holds_entry_o,
    output logic                 idle_o
);
  // ---- The draw's own registers

  index_t count_q;
  index_t last_index_q;
  address_t indices_q;

  always_ff @(posedge clk_i) begin
    if (load_i && register_i == hw::RegDrawCount) count_q <= hw::unpack_draw_count(word_i);
    if (load_i && register_i == hw::RegDrawLastIndex) last_index_q <= hw::unpack_draw_last_index(word_i);
    if (load_i && register_i == hw::RegDrawIndices) indices_q <= word_i;
  end

  // ---- The first half

  vertex_t index, vertex;
  access_t access;
  entry_t looked_up;
  logic index_valid, index_ready, indices_busy;
  logic vertex_valid, vertex_ready, tags_busy;
  logic access_valid, access_ready, addresses_busy;
  logic device_indices, device_array;
  logic entry_room, entry_push;
  logic port_room;
  logic ask;
  token::line_address_t asked_line;
  logic [31:0] misses_in_flight;
  assign busy_o = indices_busy || tags_busy || addresses_busy;

  index_reader u_indices (
      .clk_i, .rst_ni, .start_i, .type_i(draw_i.indices), .count_i(count_q), .address_i(indices_q),
      .arrives_i(host_indices_i || device_indices), .line_i(draw_i.indices_in_host ? host_line_i : answer_i),
      .valid_o(index_valid), .vertex_o(index), .ready_i(index_ready), .busy_o(indices_busy));

  vertex_cache_tags #(.Entries(VertexCacheEntries)) u_vertex_tags (
      .clk_i, .rst_ni, .start_i, .indexed_i(draw_i.indices != hw::IndexTypeNone), .last_index_i(last_index_q),
      .valid_i(index_valid), .vertex_i(index), .ready_o(index_ready),
      .valid_o(vertex_valid), .vertex_o(vertex), .ready_i(vertex_ready), .busy_o(tags_busy));

  array_addresses u_addresses (
      .clk_i, .rst_ni, .load_i, .register_i, .word_i, .arrays_i(draw_i.arrays),
      .indices_in_host_i(draw_i.indices_in_host), .valid_i(vertex_valid), .vertex_i(vertex), .ready_o(vertex_ready),
      .valid_o(access_valid), .access_o(access), .ready_i(access_ready), .busy_o(addresses_busy));

  fetch_cache_tags #(.Lines(FetchCacheLines)) u_line_tags (
      .clk_i, .rst_ni, .start_i, .valid_i(access_valid), .access_i(access), .ready_o(access_ready),
      .entry_room_i(entry_room), .entry_push_o(entry_push), .entry_o(looked_up),
      .miss_room_i(misses_in_flight != structure::FetchMisses), .port_room_i(port_room), .ask_o(ask),
      .line_o(asked_line), .works_o(looks_up_o));

  // ---- Requests, and whose each answer is

  logic asks_device;
  logic asks_indices;
  logic request_valid;
  token::line_address_t request_line;
  logic reader_room, reader_valid;
  logic for_indices;
  assign asks_device = ask && !access.in_host;
  assign asks_indices = access.job == AskIndices;
  assign request_o = '{valid: request_valid, line: request_line};
  assign device_indices = reply_i.answer && for_indices;
  assign device_array = reply_i.answer && !for_indices;

  always_ff @(posedge clk_i) begin
    host_read_o <= rst_ni && ask && access.in_host;
    if (ask) begin
      host_read_indices_o <= asks_indices;
      host_read_line_o <= asked_line;
    end
  end

  fifo #(.Width($bits(request_line)), .Depth(structure::PortDepth)) u_requests (
      .clk_i, .rst_ni, .push_i(asks_device), .data_i(asked_line), .room_o(port_room),
      .valid_o(request_valid), .data_o(request_line), .pop_i(reply_i.grant));

  fifo #(.Width(1), .Depth(structure::IndexLines + structure::FetchMisses)) u_readers (
      .clk_i, .rst_ni, .push_i(asks_device), .data_i(asks_indices), .room_o(reader_room),
      .valid_o(reader_valid), .data_o(for_indices), .pop_i(reply_i.answer));

  // ---- The prefetch queue, and the way round it

  entry_t entry;
  item_t gathered;
  logic behind_draw_q;
  logic gather_sends, gather_busy;
  assign token_room_o = behind_draw_q ? entry_room : out_room_i;
  assign out_push_o = behind_draw_q ? gather_sends : token_push_i;
  assign out_o = behind_draw_q ? gathered : token_i;
  assign idle_o = !busy_o && !holds_entry_o && !gather_busy;

  always_ff @(posedge clk_i) begin
    behind_draw_q <= rst_ni && !drained_i && (behind_draw_q || start_i);
  end

  fifo #(.Width($bits(entry_t)), .Depth(PrefetchDepth)) u_prefetch (
      .clk_i, .rst_ni, .push_i(entry_push || behind_draw_q && token_push_i),
      .data_i(busy_o ? looked_up : entry_t'(token_i)), .room_o(entry_room),
      .valid_o(holds_entry_o), .data_o(entry), .pop_i(gathers_o));

  credits #(.Places(structure::FetchMisses)) u_misses (
      .clk_i, .rst_ni, .take_i(entry_push && looked_up.misses), .give_i(gathers_o && entry.misses),
      .taken_o(misses_in_flight));

  // ---- The second half

  attribute_gather #(.Lines(FetchCacheLines)) u_gather (
      .clk_i, .rst_ni, .valid_i(holds_entry_o), .entry_i(entry), .take_o(gathers_o),
      .host_arrives_i(host_array_i), .host_line_i, .device_arrives_i(device_array), .device_line_i(answer_i),
      .room_i(out_room_i), .send_o(gather_sends), .item_o(gathered), .busy_o(gather_busy));

  `ASSERT(every_read_is_tracked, !asks_device || reader_room)
  `ASSERT(every_answer_has_a_reader, !reply_i.answer || reader_valid)
  `ASSERT(the_decoder_waits_for_a_draw, !busy_o || !token_push_i && !load_i)
  `ASSERT(no_token_is_overtaken, behind_draw_q || idle_o)
endmodule
