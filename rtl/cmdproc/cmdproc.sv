// The command processor: a command FIFO for the ring and one for indirect buffers, the decoder, the reader of
// device memory and the vertex fetcher. Host reads are answered in order, each with one beat.
`include "assert.svh"

module cmdproc
  import packet::*;
  import token::item_t;
  import token::word_t;
#(
    parameter int FifoWords          = 256,
    parameter int QueueDepth         = 8,
    parameter int VertexCacheEntries = 16,
    parameter int FetchCacheLines    = 32,
    parameter int PrefetchDepth      = 64
) (
    input  logic                  clk_i,
    input  logic                  rst_ni,
    input  logic                  clear_i,               // Reset by the host. Like rewind_i, it comes only when idle.
    input  logic                  rewind_i,              // The ring starts again from word 0.
    input  logic                  halt_i,                // Start no packet.
    input  word_t                 memory_bytes_i,
    input  word_t                 ring_base_i,
    input  word_t                 ring_words_i,
    input  word_t                 ring_write_i,
    output word_t                 ring_read_o,
    output hw::fault_e            fault_o,
    output word_t                 fault_address_o,       // It means something only with a fault.
    output logic                  host_read_o,
    output word_t                 host_read_address_o,
    output burst_length_t         host_read_words_o,
    input  logic                  host_answer_i,
    input  burst_t                host_burst_i,
    output logic                  host_write_o,
    output word_t                 host_write_address_o,
    output token::line_t          host_line_o,
    input  logic                  host_written_i,
    input  logic                  host_write_refused_i,
    output token::request_t       request_o,
    input  token::reply_t         reply_i,
    output token::request_t       vertex_request_o,
    input  token::reply_t         vertex_reply_i,
    input  token::line_t          answer_i,
    output logic                  out_valid_o,
    output item_t                 out_o,
    input  logic                  out_ready_i,
    input  logic                  released_valid_i,      // The sync or swap has left the pipeline.
    output logic                  released_ready_o,
    output logic            [1:0] works_o,               // The gather stage, above the decoder.
    output logic            [1:0] holds_o,
    output logic                  idle_o
);
  localparam int WordBytesLog2 = 2;

  logic restart;
  assign restart = clear_i || rewind_i;

  // ---- Reads of host memory: the vertex fetcher comes first, then the ring

  typedef enum logic [1:0] {ForRing, ForIndirect, ForIndices, ForArrays} reader_e;

  logic fetcher_reads, fetcher_reads_indices;
  token::line_address_t fetcher_line;
  logic ring_wants, indirect_wants;
  word_t ring_fetch, indirect_fetch;
  burst_length_t ring_fetch_words, indirect_fetch_words;
  logic between_packets;
  logic commands_read;
  reader_e asker;
  assign commands_read = (ring_wants || indirect_wants) && !fetcher_reads && !restart && !(halt_i && between_packets) &&
      fault_o == hw::FaultNone;
  assign host_read_o = fetcher_reads || commands_read;

  always_comb begin
    if (fetcher_reads) begin
      asker = fetcher_reads_indices ? ForIndices : ForArrays;
      host_read_address_o = {fetcher_line, OffsetBits'(0)};
      host_read_words_o = burst_length_t'(structure::BurstWords);
    end else if (ring_wants) begin
      asker = ForRing;
      host_read_address_o = ring_base_i + (ring_fetch << WordBytesLog2);
      host_read_words_o = ring_fetch_words;
    end else begin
      asker = ForIndirect;
      host_read_address_o = indirect_fetch << WordBytesLog2;
      host_read_words_o = indirect_fetch_words;
    end
  end

  localparam int MostReads = 2 * FifoWords / structure::BurstWords + structure::IndexLines + structure::FetchMisses;

  logic order_room;
  logic fetching;
  logic [$bits(reader_e)-1:0] answered;

  fifo #(.Width($bits(reader_e)), .Depth(MostReads)) u_order (
      .clk_i, .rst_ni, .push_i(host_read_o), .data_i(asker), .room_o(order_room),
      .valid_o(fetching), .data_o(answered), .pop_i(host_answer_i));

  // ---- The command FIFOs

  head_t ring_head, indirect_head, head;
  logic indirect;
  word_t head_address;
  word_t ring_mask;
  word_t indirect_start, indirect_end_q;
  payload_t payload;
  hw::call_payload_t called;
  logic call;
  logic take;
  logic ends_step;
  assign ring_mask = ring_words_i - 1;
  assign indirect = indirect_head.position != indirect_end_q;
  assign head = indirect ? indirect_head : ring_head;
  assign head_address =
      indirect ? indirect_head.position << WordBytesLog2 : ring_base_i + (ring_head.position << WordBytesLog2);
  assign called = $bits(called)'(payload);
  assign indirect_start = called.address >> WordBytesLog2;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || restart) begin
      indirect_end_q <= '0;
      ring_read_o <= '0;
    end else begin
      if (call) indirect_end_q <= indirect_start + called.words;
      if (ends_step && !indirect) ring_read_o <= take ? (ring_head.position + 1) & ring_mask : ring_head.position;
    end
  end

  command_fifo #(.Words(FifoWords)) u_ring (
      .clk_i, .rst_ni, .restart_i(restart), .start_i('0), .end_i(ring_write_i), .mask_i(ring_mask),
      .wants_o(ring_wants), .fetch_position_o(ring_fetch), .fetch_words_o(ring_fetch_words),
      .asked_i(commands_read && ring_wants), .arrives_i(host_answer_i && answered == ForRing), .burst_i(host_burst_i),
      .head_o(ring_head), .take_i(take && !indirect));

  command_fifo #(.Words(FifoWords)) u_indirect (
      .clk_i, .rst_ni(rst_ni && !restart), .restart_i(call), .start_i(indirect_start), .end_i(indirect_end_q),
      .mask_i('1), .wants_o(indirect_wants), .fetch_position_o(indirect_fetch), .fetch_words_o(indirect_fetch_words),
      .asked_i(commands_read && !ring_wants), .arrives_i(host_answer_i && answered == ForIndirect),
      .burst_i(host_burst_i), .head_o(indirect_head), .take_i(take && indirect));

  // ---- The decoder, and the two units that run packets for it

  hw::header_t header;
  logic room;
  logic decoder_sends, decoder_works, decoder_idle;
  item_t decoded;
  logic copy, download;
  logic draw_load, draw_start;
  token::address_t draw_register;
  logic reader_busy, fetcher_busy;
  hw::fault_e reader_fault;

  packet_decoder u_decoder (
      .clk_i, .rst_ni(rst_ni && !clear_i), .halt_i(halt_i || restart), .memory_bytes_i, .ring_words_i,
      .indirect_i(indirect), .head_i(head), .address_i(head_address),
      .take_o(take), .ends_step_o(ends_step), .room_i(room), .send_o(decoder_sends), .item_o(decoded),
      .released_i(released_valid_i), .release_taken_o(released_ready_o),
      .header_o(header), .payload_o(payload), .call_o(call), .copy_o(copy), .download_o(download),
      .draw_load_o(draw_load), .draw_register_o(draw_register), .draw_start_o(draw_start),
      .helper_busy_i(reader_busy || fetcher_busy), .helper_fault_i(reader_fault), .fault_o, .fault_address_o,
      .between_packets_o(between_packets), .works_o(decoder_works), .idle_o(decoder_idle));

  logic reader_sends, reader_works;
  word_t copied;
  item_t item;
  assign item = reader_busy ? '{kind: token::KindPixel, address: '0, words: $bits(payload_t)'(copied)} : decoded;

  memory_reader u_reader (
      .clk_i, .rst_ni, .memory_bytes_i, .copy_i(copy), .download_i(download), .header_i(header), .payload_i(payload),
      .room_i(room), .send_o(reader_sends), .pixel_o(copied),
      .host_write_o, .host_address_o(host_write_address_o), .host_line_o, .host_written_i, .host_write_refused_i,
      .request_o, .reply_i, .answer_i, .fault_o(reader_fault), .works_o(reader_works), .busy_o(reader_busy));

  token::line_t answered_line;  // A line with a refused word is all zeros to a draw.
  logic fetcher_works, fetcher_idle;
  logic out_push, out_room;
  item_t sent;
  assign answered_line = host_burst_i.refused == '0 ? host_burst_i.words : '0;

  vertex_fetcher #(
      .VertexCacheEntries(VertexCacheEntries), .FetchCacheLines(FetchCacheLines), .PrefetchDepth(PrefetchDepth)
  ) u_fetcher (
      .clk_i, .rst_ni, .draw_i(hw::unpack_draw_packet(header)), .load_i(draw_load), .register_i(draw_register),
      .word_i(head.word), .start_i(draw_start), .busy_o(fetcher_busy), .drained_i(released_ready_o || restart),
      .token_push_i(decoder_sends || reader_sends), .token_i(item), .token_room_o(room),
      .out_push_o(out_push), .out_o(sent), .out_room_i(out_room),
      .host_read_o(fetcher_reads), .host_read_indices_o(fetcher_reads_indices), .host_read_line_o(fetcher_line),
      .host_indices_i(host_answer_i && answered == ForIndices), .host_array_i(host_answer_i && answered == ForArrays),
      .host_line_i(answered_line), .request_o(vertex_request_o), .reply_i(vertex_reply_i), .answer_i,
      .looks_up_o(fetcher_works), .gathers_o(works_o[1]), .holds_entry_o(holds_o[1]), .idle_o(fetcher_idle));

  fifo #(.Width($bits(item_t)), .Depth(QueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(out_push), .data_i(sent), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));

  assign works_o[0] = decoder_works || reader_works || fetcher_works;
  assign holds_o[0] = !decoder_idle && head.valid || reader_busy || fetcher_busy;
  assign idle_o = decoder_idle && fetcher_idle && !fetching && !host_read_o && !out_valid_o;

  `ASSERT(every_read_is_tracked, !host_read_o || order_room)
  `ASSERT(restarts_only_when_quiet, !restart || !fetching)
endmodule
