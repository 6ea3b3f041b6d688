// Splits packets into tokens, a word each cycle. A packet starts only once the host has written all of it. A step,
// which is the words of one token, holds its last word until the token has room. A fault stops the decoder until it is
// cleared.
`include "assert.svh"

module packet_decoder
  import packet::*;
  import token::word_t;
(
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            halt_i,             // Start no packet.
    input  word_t           memory_bytes_i,
    input  word_t           ring_words_i,
    // The words of the ring, or of the indirect buffer if there is one.
    input  logic            indirect_i,
    // verilator lint_off UNUSEDSIGNAL
    input  head_t           head_i,             // address_i stands for its position.
    // verilator lint_on UNUSEDSIGNAL
    input  word_t           address_i,
    output logic            take_o,
    output logic            ends_step_o,
    input  logic            room_i,
    output logic            send_o,
    output token::item_t    item_o,
    input  logic            released_i,
    output logic            release_taken_o,
    // A call, copy or download starts, with its payload.
    output hw::header_t     header_o,
    output payload_t        payload_o,
    output logic            call_o,
    output logic            copy_o,
    output logic            download_o,
    // A word of a draw's payload is for that register. The draw starts with the last.
    output logic            draw_load_o,
    output token::address_t draw_register_o,
    output logic            draw_start_o,
    input  logic            helper_busy_i,      // The vertex fetcher or the memory reader is running a packet.
    input  hw::fault_e      helper_fault_i,
    output hw::fault_e      fault_o,
    output word_t           fault_address_o,
    output logic            between_packets_o,
    output logic            works_o,
    output logic            idle_o
);
  typedef enum logic [2:0] {
    Header,
    Skip,       // The payload of a nop.
    Registers,
    Draw,       // The payload of a draw.
    Gather,     // The words of an attribute, a pixel or a fixed payload.
    Unpack,     // The later pixels of a word that has several.
    Sync        // Waits until the token has left the pipeline.
  } state_e;

  // ---- The packet that is under way

  state_e state_q;
  hw::length_t left_q;  // Words of the payload that are still to take.
  token::address_t register_q;
  word_t [2:0] gathered_q;
  logic [1:0] count_q;  // Words gathered, or pixels unpacked.
  number_t entry_q;  // Of layouts_q, for `vertices`.
  hw::vertex_layout_t [hw::RegVertexLayoutCount-1:0] layouts_q;

  hw::vertices_packet_t vertices;
  hw::pixels_packet_t pixels;
  hw::vertex_layout_t attribute;
  logic ends_vertex;
  logic [2:0] step_words;
  logic [1:0] last_pixel;  // Of the word that is being unpacked. In Gather left_q still counts that word.
  assign vertices = hw::unpack_vertices_packet(header_o);
  assign pixels = hw::unpack_pixels_packet(header_o);
  assign attribute = header_o.opcode == hw::OpVertices ? layouts_q[entry_q] : hw::unpack_set_attribute_packet(header_o);
  assign ends_vertex = entry_q + 1'b1 == vertices.attributes;
  assign last_pixel = last_place(pixels) - (left_q == hw::length_t'(state_q == Gather) ? pixels.unused : '0);

  always_comb begin
    case (header_o.opcode)
      hw::OpSetAttribute, hw::OpVertices: step_words = attribute_words(attribute);
      hw::OpPixels: step_words = pixel_words(pixels);
      default: step_words = 3'(header_o.length);
    endcase
    payload_o = '0;
    for (int i = 0; i < $size(gathered_q); i++) if (2'(i) < count_q) payload_o[i] = gathered_q[i];
    payload_o[count_q] = head_i.word;
  end

  // ---- What this cycle does, unless it has to wait

  typedef struct packed {
    hw::fault_e fault;
    logic sends;
    logic ends_step;
    state_e state;  // The next one.
  } action_t;

  hw::header_t header;
  logic running;
  logic incomplete;  // The host has not written all of the packet that `header` starts.
  logic falls_short;  // The payload ends inside a vertex or a pixel.
  logic has_word;
  assign header = head_i.word;
  assign running = fault_o == hw::FaultNone && !helper_busy_i;
  assign incomplete = state_q == Header && word_t'(header.length) >= head_i.left;
  assign falls_short = running && state_q == Gather && count_q == '0 && left_q < hw::length_t'(step_words);
  assign has_word = running && head_i.valid && !falls_short && !(state_q inside {Unpack, Sync}) &&
      !(halt_i && state_q == Header);

  function automatic action_t on_header();
    action_t next = '{fault: hw::FaultNone, sends: 1'b0, ends_step: header.length == '0, state: Header};
    if (!incomplete) next.fault = header_fault(header);
    else if (indirect_i) next.fault = hw::FaultBadIndirectBuffer;
    else if (word_t'(header.length) + 1 >= ring_words_i) next.fault = hw::FaultBadLength;
    case (header.opcode)
      hw::OpBegin, hw::OpEnd: next.sends = 1'b1;
      hw::OpSync, hw::OpSwap: {next.sends, next.state} = {1'b1, Sync};
      hw::OpDraw: {next.sends, next.ends_step, next.state} = {1'b1, 1'b1, Draw};
      hw::OpNop: if (!next.ends_step) next.state = Skip;
      hw::OpSetRegisters, hw::OpStreamRegister: if (!next.ends_step) next.state = Registers;
      default: if (!next.ends_step) next.state = Gather;
    endcase
    return next;
  endfunction

  function automatic hw::fault_e payload_fault();
    hw::fault_e fault;
    case (header_o.opcode)
      hw::OpCall: fault = call_fault($bits(hw::call_payload_t)'(payload_o), indirect_i);
      hw::OpDownload: fault = download_fault($bits(hw::download_payload_t)'(payload_o), memory_bytes_i);
      default: fault = copy_fault(hw::unpack_copy_pixels_packet(header_o), payload_o);
    endcase
    return fault;
  endfunction

  function automatic action_t on_payload();
    logic ends_packet = left_q == 1;
    action_t next = '{fault: hw::FaultNone, sends: 1'b0, ends_step: ends_packet, state: ends_packet ? Header : state_q};
    case (state_q)
      Registers: begin
        next.fault = register_fault(register_q, head_i.word, memory_bytes_i);
        next.sends = !hw::owned_by_cmdproc(register_q);
        next.ends_step = 1'b1;
      end
      Draw: begin  // It ends with a format and a base for each array.
        if (register_q >= hw::RegArrayFormat && left_q % hw::RegArrayFormatStride == '0) begin
          next.fault = array_fault(hw::unpack_vertex_layout(head_i.word), left_q == hw::RegArrayFormatStride);
        end
      end
      Gather: begin
        next.ends_step = 3'(count_q) + 1'b1 == step_words;
        if (!(header_o.opcode inside {hw::OpCall, hw::OpDownload, hw::OpCopyPixels})) next.sends = next.ends_step;
        else if (next.ends_step) next.fault = payload_fault();
        if (header_o.opcode == hw::OpVertices && !ends_vertex) next.state = Gather;
        if (header_o.opcode == hw::OpPixels && last_pixel != '0) next.state = Unpack;
      end
      default: ;
    endcase
    return next;
  endfunction

  action_t action;

  always_comb begin
    action = '{fault: falls_short ? hw::FaultBadLength : hw::FaultNone, sends: 1'b0, ends_step: 1'b0, state: Header};
    if (has_word) begin
      if (state_q == Header) action = on_header();
      if (state_q != Header) action = on_payload();
      if (head_i.refused) action.fault = hw::FaultBadHostAddress;
    end else if (running && state_q == Unpack) begin
      action.sends = 1'b1;
      action.state = count_q != last_pixel ? Unpack : left_q != '0 ? Gather : Header;
    end
  end

  // ---- Its token

  function automatic word_t small_pixel(word_t word);
    return word >> ({count_q, 3'd0} << pixels.size) & layout::pixel_bits(2'(pixels.size));
  endfunction

  always_comb begin
    item_o = '{kind: token::KindControl, address: register_q, words: payload_o};
    if (state_q == Header) begin
      case (header.opcode)
        hw::OpSync: item_o.address = hw::RegEventSync;
        hw::OpSwap: item_o.address = hw::RegEventSwap;
        hw::OpDraw: item_o.address = hw::RegVertexDraw;
        default: item_o.address = hw::RegVertexRun;
      endcase
      if (header.opcode == hw::OpEnd) item_o.words = '0;
    end else begin
      case (header_o.opcode)
        hw::OpSetAttribute, hw::OpVertices: begin
          item_o.kind = token::KindAttribute;
          item_o.address = token::address_t'(attribute);
        end
        hw::OpPixels: begin
          item_o.kind = token::KindPixel;
          if (pixels.size < OneWordPixels) item_o.words = $bits(payload_t)'(small_pixel(payload_o[0]));
        end
        hw::OpFence: item_o.address = hw::RegEventFence;
        hw::OpMark: item_o.address = hw::RegEventMark;
        default: ;
      endcase
    end
  end

  // ---- Whether it does

  logic starts;  // The packet's fixed payload is whole.
  assign take_o = has_word && action.fault == hw::FaultNone && !incomplete && (!action.sends || room_i);
  assign ends_step_o = state_q == Unpack ? running && room_i : take_o && action.ends_step;
  assign send_o = ends_step_o && action.sends;
  assign release_taken_o = running && state_q == Sync && released_i;
  assign starts = ends_step_o && state_q == Gather;
  assign call_o = starts && header_o.opcode == hw::OpCall;
  assign copy_o = starts && header_o.opcode == hw::OpCopyPixels;
  assign download_o = starts && header_o.opcode == hw::OpDownload;
  assign draw_load_o = has_word && state_q == Draw;
  assign draw_register_o = register_q;
  assign draw_start_o = ends_step_o && state_q == Draw;
  assign between_packets_o = running && state_q == Header;
  assign works_o = take_o || ends_step_o || release_taken_o;
  assign idle_o = fault_o != hw::FaultNone ||
      between_packets_o && (halt_i || head_i.left == '0 || has_word && incomplete && action.fault == hw::FaultNone);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= Header;
      count_q <= '0;
      layouts_q <= '0;
      fault_o <= hw::FaultNone;
    end else if (helper_fault_i != hw::FaultNone) fault_o <= helper_fault_i;
    else if (action.fault != hw::FaultNone) fault_o <= action.fault;
    else if (works_o) begin
      state_q <= action.state;
      if (take_o) left_q <= state_q == Header ? header.length : left_q - 1'b1;
      case (state_q)
        Registers: begin
          if (!action.sends) layouts_q[number_t'(register_q)] <= hw::unpack_vertex_layout(head_i.word);
          if (header_o.opcode == hw::OpSetRegisters) register_q <= register_q + 1'b1;
        end
        Draw: register_q <= register_q + 1'b1;
        Gather: begin
          count_q <= action.ends_step && action.state != Unpack ? '0 : count_q + 1'b1;
          if (action.ends_step) entry_q <= ends_vertex ? '0 : entry_q + 1'b1;
        end
        Unpack: count_q <= action.state == Unpack ? count_q + 1'b1 : '0;
        default: ;
      endcase
    end
    // These need not wait until it is known whether the word is taken.
    if (has_word && state_q == Header) begin
      header_o <= header;
      fault_address_o <= address_i;
      register_q <= header.opcode == hw::OpDraw ? hw::RegDrawCount : hw::unpack_set_registers_packet(header);
      entry_q <= '0;
    end
    if (has_word && state_q == Gather) gathered_q <= payload_o[$size(gathered_q)-1:0];
  end

  if (hw::is_writable('1)) begin : g_check
    $error("set_registers would go on from the last address to the first");
  end

  `ASSERT(only_a_sync_is_released, !released_i || state_q == Sync)
endmodule
