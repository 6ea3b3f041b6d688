// The ring wraps rightly. A host writes words as there is room for them, a bus answers reads after any time, and a
// decoder takes words at any time. The prover chooses which place of the ring to watch, so all holds for each.
`include "assert.svh"

module ring_proof
  import packet::*;
#(
    parameter  int RingWords = 32,
    parameter  int FifoWords = 32,
    localparam int RingBits  = $clog2(RingWords)
) (
    input logic                clk_i,
    input logic                reset_i,
    input logic                host_writes_i,
    input logic                written_i,       // One bit of the word.
    input logic                bus_asks_i,
    input logic                bus_answers_i,
    input logic                junk_i,          // The words of a burst that are not watched.
    input logic                wants_take_i,
    input logic [RingBits-1:0] place_to_watch_i
);
  typedef logic [RingBits-1:0] position_t;

  logic rst_ni;
  logic wants, asked;
  token::word_t fetch_position;
  burst_length_t fetch_words;
  logic arrives;
  burst_t burst;
  head_t head;
  logic take;
  position_t write_q, read_q;

  power_on u_power (.clk_i, .reset_i, .rst_no(rst_ni));

  command_fifo #(.Words(FifoWords)) u_fifo (
      .clk_i, .rst_ni, .restart_i(1'b0), .start_i('0), .end_i(32'(write_q)), .mask_i(RingWords - 1), .wants_o(wants),
      .fetch_position_o(fetch_position), .fetch_words_o(fetch_words), .asked_i(asked), .arrives_i(arrives),
      .burst_i(burst), .head_o(head), .take_i(take));

  // ---- The host, which leaves one word free, and the decoder

  position_t watched_q;
  logic watched_word_q;
  assign take = wants_take_i && head.valid;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      write_q <= '0;
      read_q <= '0;
      watched_q <= place_to_watch_i;
    end else begin
      if (host_writes_i && position_t'(write_q + 1'b1) != read_q) begin
        write_q <= write_q + 1'b1;
        if (write_q == watched_q) watched_word_q <= written_i;
      end
      if (take) read_q <= read_q + 1'b1;
    end
  end

  // ---- The bus. It reads memory when it is asked, which is when a word is most likely to be an old one.

  typedef struct packed {
    logic covers;  // The watched place.
    logic word;
  } answer_t;

  answer_t answer;
  logic covers;
  logic answer_due;
  assign asked = bus_asks_i && wants;
  assign covers = 32'(watched_q) - fetch_position < 32'(fetch_words);
  assign arrives = bus_answers_i && answer_due;

  fifo #(.Width($bits(answer_t)), .Depth(FifoWords / structure::BurstWords)) u_bus (
      .clk_i, .rst_ni, .push_i(asked), .data_i({covers, watched_word_q}), .room_o(), .valid_o(answer_due),
      .data_o(answer), .pop_i(arrives));

  always_comb begin
    burst = '0;
    for (int i = 0; i < structure::BurstWords; i++) begin
      burst.words[i][0] = answer.covers && burst_place_t'(watched_q) == burst_place_t'(i) ? answer.word : junk_i;
    end
  end

  `ASSERT(reads_stay_in_the_ring, !asked || fetch_words != '0 && fetch_position < RingWords &&
          32'(burst_place_t'(fetch_position)) + 32'(fetch_words) <= structure::BurstWords)
  `ASSERT(positions_wrap, head.position == 32'(read_q) && head.left == 32'(position_t'(write_q - read_q)))
  `ASSERT(only_written_words_come, !head.valid || read_q != write_q)
  `ASSERT(no_word_is_left_behind, read_q == write_q || wants || answer_due || head.valid)
  `ASSERT(words_come_as_written, !head.valid || read_q != watched_q || head.word[0] == watched_word_q)
endmodule
