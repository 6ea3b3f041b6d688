// The command processor: a command FIFO for the ring and one for indirect buffers, the decoder, the reader of
// device memory and the vertex fetcher. Host reads are answered in order, each with one 64-byte beat that has every
// word at its aligned place.
`include "assert.svh"

module cmdproc #(
    parameter int FifoWords          = 256,
    parameter int QueueDepth         = 8,
    parameter int VertexCacheEntries = 16,
    parameter int FetchCacheLines    = 32,
    parameter int PrefetchDepth      = 64
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    clear_i,               // Reset by the host. Like rewind_i, it comes only when idle.
    input  logic                    rewind_i,              // The ring starts again from word 0.
    input  logic                    halt_i,                // Start no packet.
    input  logic            [ 31:0] memory_bytes_i,
    input  logic            [ 31:0] ring_base_i,
    input  logic            [ 31:0] ring_words_i,
    input  logic            [ 31:0] ring_write_i,
    output logic            [ 31:0] ring_read_o,
    output logic            [  3:0] fault_o,
    output logic            [ 31:0] fault_address_o,
    output logic                    host_read_o,
    output logic            [ 31:0] host_read_address_o,
    output logic            [  4:0] host_read_words_o,
    input  logic                    host_answer_i,
    input  logic            [527:0] host_burst_i,
    output logic                    host_write_o,
    output logic            [ 31:0] host_write_address_o,
    output logic            [511:0] host_line_o,
    input  logic                    host_written_i,
    input  logic                    host_write_refused_i,
    output flat_token::request_t         request_o,
    input  flat_token::reply_t           reply_i,
    output flat_token::request_t         vertex_request_o,
    input  flat_token::reply_t           vertex_reply_i,
    input  logic            [511:0] answer_i,
    output logic                    out_valid_o,
    output flat_token::item_t            out_o,
    input  logic                    out_ready_i,
    input  logic                    released_valid_i,      // The sync or swap has left the pipeline.
    output logic                    released_ready_o,
    output logic            [  1:0] works_o,               // The gather stage, above the decoder.
    output logic            [  1:0] holds_o,
    output logic                    idle_o
);
  logic ring_wants, ring_valid, ring_refused, indirect_wants, indirect_valid, indirect_refused;
  logic [31:0] ring_fetch, ring_position, ring_left, ring_word;
  logic [31:0] indirect_fetch, indirect_position, indirect_left, indirect_word, indirect_end_q, ring_read_q;
  logic [4:0] ring_fetch_words, indirect_fetch_words;
  logic indirect, restart, fetching, order_room;

  flat_token::item_t decoded, item;
  logic take, ends_step, room, decoder_sends, decoder_works, decoder_idle, call, copy, download;
  logic reader_sends, reader_works, reader_busy;
  logic [1:0] copy_size_log2;
  logic [3:0] reader_fault;
  logic [31:0] copied;

  hw::draw_packet_t draw;
  flat_token::item_t sent;
  logic [11:0] draw_register;
  logic draw_load, draw_start, fetcher_busy, fetcher_idle, fetcher_works, out_push, out_room;

  assign restart = clear_i || rewind_i;
  assign indirect = indirect_left != 0;

  // The host bus: the vertex fetcher comes first, then the ring. A line with a refused word is all zeros to a draw.
  logic [fetch::LineBits-1:0] fetcher_line;
  logic [511:0] answered_line;
  logic [1:0] asker, answered;
  logic fetcher_reads, fetcher_reads_indices, commands_read;
  assign commands_read = (ring_wants || indirect_wants) && !fetcher_reads && !restart && !(halt_i && decoder_idle) &&
      fault_o == hw::FaultNone;
  assign asker = fetcher_reads ? (fetcher_reads_indices ? fetch::ForIndices : fetch::ForArrays) :
      ring_wants ? fetch::ForRing : fetch::ForIndirect;
  assign host_read_o = fetcher_reads || commands_read;
  assign host_read_address_o = fetcher_reads ? {fetcher_line, 6'd0} :
      ring_wants ? ring_base_i + (ring_fetch << 2) : indirect_fetch << 2;
  assign host_read_words_o = fetcher_reads ? 5'd16 : ring_wants ? ring_fetch_words : indirect_fetch_words;
  assign answered_line = host_burst_i[527:512] == '0 ? host_burst_i[511:0] : '0;

  logic [31:0] word;
  assign word = indirect ? indirect_word : ring_word;
  assign ring_read_o = ring_read_q;
  assign item = reader_busy ? {flat_token::KindPixel, 12'd0, 96'd0, copied} : decoded;
  assign works_o[0] = decoder_works || reader_works || fetcher_works;
  assign holds_o[0] = !decoder_idle && (indirect ? indirect_valid : ring_valid) || reader_busy || fetcher_busy;
  assign idle_o = decoder_idle && fetcher_idle && !fetching && !host_read_o && !out_valid_o;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || restart) {indirect_end_q, ring_read_q} <= '0;
    else begin
      if (call) indirect_end_q <= 32'(decoded.words[31:2]) + decoded.words[63:32];
      if (ends_step && !indirect) ring_read_q <= (ring_position + 32'(take)) & (ring_words_i - 1);
    end
  end

  fifo #(.Width(2), .Depth(2 * FifoWords / 16 + fetch::IndexLines + fetch::Misses)) u_order (
      .clk_i, .rst_ni, .push_i(host_read_o), .data_i(asker), .room_o(order_room),
      .valid_o(fetching), .data_o(answered), .pop_i(host_answer_i));

  command_fifo #(.Words(FifoWords)) u_ring (
      .clk_i, .rst_ni, .restart_i(restart), .start_i('0), .end_i(ring_write_i), .mask_i(ring_words_i - 1),
      .wants_o(ring_wants), .fetch_position_o(ring_fetch), .fetch_words_o(ring_fetch_words),
      .asked_i(commands_read && ring_wants), .arrives_i(host_answer_i && answered == fetch::ForRing),
      .burst_i(host_burst_i),
      .position_o(ring_position), .left_o(ring_left), .valid_o(ring_valid), .word_o(ring_word),
      .refused_o(ring_refused), .take_i(take && !indirect));

  command_fifo #(.Words(FifoWords)) u_indirect (
      .clk_i, .rst_ni(rst_ni && !restart), .restart_i(call), .start_i(32'(decoded.words[31:2])),
      .end_i(indirect_end_q), .mask_i('1),
      .wants_o(indirect_wants), .fetch_position_o(indirect_fetch), .fetch_words_o(indirect_fetch_words),
      .asked_i(commands_read && !ring_wants), .arrives_i(host_answer_i && answered == fetch::ForIndirect),
      .burst_i(host_burst_i),
      .position_o(indirect_position), .left_o(indirect_left), .valid_o(indirect_valid), .word_o(indirect_word),
      .refused_o(indirect_refused), .take_i(take && indirect));

  packet_decoder u_decoder (
      .clk_i, .rst_ni(rst_ni && !clear_i), .halt_i(halt_i || restart), .memory_bytes_i, .ring_words_i,
      .indirect_i(indirect), .address_i(indirect ? indirect_position << 2 : ring_base_i + (ring_position << 2)),
      .left_i(indirect ? indirect_left : ring_left), .valid_i(indirect ? indirect_valid : ring_valid),
      .word_i(word), .refused_i(indirect ? indirect_refused : ring_refused),
      .take_o(take), .ends_step_o(ends_step), .room_i(room), .send_o(decoder_sends), .item_o(decoded),
      .released_i(released_valid_i), .release_taken_o(released_ready_o),
      .call_o(call), .copy_o(copy), .download_o(download), .copy_size_log2_o(copy_size_log2),
      .draw_o(draw), .draw_load_o(draw_load), .draw_register_o(draw_register), .draw_start_o(draw_start),
      .fetcher_busy_i(fetcher_busy), .reader_busy_i(reader_busy), .reader_fault_i(reader_fault),
      .fault_o, .fault_address_o, .works_o(decoder_works), .idle_o(decoder_idle));

  memory_reader u_reader (
      .clk_i, .rst_ni, .memory_bytes_i, .copy_i(copy), .download_i(download), .size_log2_i(copy_size_log2),
      .payload_i(decoded.words), .room_i(room), .send_o(reader_sends), .pixel_o(copied),
      .host_write_o, .host_address_o(host_write_address_o), .host_line_o, .host_written_i, .host_write_refused_i,
      .request_o, .reply_i, .answer_i, .fault_o(reader_fault), .works_o(reader_works), .busy_o(reader_busy));

  vertex_fetcher #(
      .VertexCacheEntries(VertexCacheEntries), .FetchCacheLines(FetchCacheLines), .PrefetchDepth(PrefetchDepth)
  ) u_fetcher (
      .clk_i, .rst_ni, .draw_i(draw), .load_i(draw_load), .register_i(draw_register), .word_i(word),
      .start_i(draw_start), .busy_o(fetcher_busy), .drained_i(released_ready_o || restart),
      .token_push_i(decoder_sends || reader_sends), .token_i(item), .token_room_o(room),
      .out_push_o(out_push), .out_o(sent), .out_room_i(out_room),
      .host_read_o(fetcher_reads), .host_read_indices_o(fetcher_reads_indices), .host_read_line_o(fetcher_line),
      .host_indices_i(host_answer_i && answered == fetch::ForIndices),
      .host_array_i(host_answer_i && answered == fetch::ForArrays), .host_line_i(answered_line),
      .request_o(vertex_request_o), .reply_i(vertex_reply_i), .answer_i,
      .looks_up_o(fetcher_works), .gathers_o(works_o[1]), .holds_entry_o(holds_o[1]), .idle_o(fetcher_idle));

  fifo #(.Width(flat_token::ItemBits), .Depth(QueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(out_push), .data_i(sent), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));

  `ASSERT(every_read_is_tracked, !host_read_o || order_room)
  `ASSERT(restarts_only_when_quiet, !restart || !fetching)
endmodule
