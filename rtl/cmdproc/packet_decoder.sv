// Splits packets into tokens, a word each cycle. A packet starts only once the host has written all of it. A step,
// which is the words of one token, holds its last word until the token has room. A fault stops the decoder until it is
// cleared.
`include "assert.svh"

module packet_decoder (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic                 halt_i,           // Start no packet.
    input  logic         [ 31:0] memory_bytes_i,
    input  logic         [ 31:0] ring_words_i,
    // The words of the ring, or of the indirect buffer if there is one.
    input  logic                 indirect_i,
    input  logic         [ 31:0] address_i,
    input  logic         [ 31:0] left_i,
    input  logic                 valid_i,
    input  logic         [ 31:0] word_i,
    input  logic                 refused_i,
    output logic                 take_o,
    output logic                 ends_step_o,
    input  logic                 room_i,
    output logic                 send_o,
    output flat_token::item_t         item_o,
    input  logic                 released_i,
    output logic                 release_taken_o,
    // A call, copy or download starts. Its payload is in item_o.words.
    output logic                 call_o,
    output logic                 copy_o,
    output logic                 download_o,
    output logic         [  1:0] copy_size_log2_o,
    // A word of a draw's payload, word_i, is for that register. The draw starts with the last.
    output hw::draw_packet_t     draw_o,
    output logic                 draw_load_o,
    output logic         [ 11:0] draw_register_o,
    output logic                 draw_start_o,
    input  logic                 fetcher_busy_i,
    input  logic                 reader_busy_i,
    input  logic         [  3:0] reader_fault_i,
    output logic         [  3:0] fault_o,
    output logic         [ 31:0] fault_address_o,
    output logic                 works_o,
    output logic                 idle_o
);
  localparam logic [2:0] Header = 3'd0;
  localparam logic [2:0] Skip = 3'd1;
  localparam logic [2:0] Registers = 3'd2;
  localparam logic [2:0] Gather = 3'd3;  // The words of an attribute, a pixel or a fixed payload.
  localparam logic [2:0] Unpack = 3'd4;  // The later pixels of a word that has several.
  localparam logic [2:0] Sync = 3'd5;
  localparam logic [2:0] Draw = 3'd6;

  logic [2:0] state_d, state_q;
  logic [3:0] fault_d, fault_q;
  logic [31:0] address_q;
  logic [7:0] opcode_q;
  logic [11:0] fields_q, left_q;  // Header bits 23:12; payload words to come.
  logic [12:0] register_q;
  logic [95:0] gathered_q;
  logic [1:0] count_q;  // Words gathered, or pixels unpacked.
  logic [3:0] entry_q;
  logic [hw::RegVertexLayoutCount*hw::VertexLayoutBits-1:0] layouts_q;

  hw::pixels_packet_t pixels;
  logic [8:0] attribute;
  logic [2:0] needed;
  logic [1:0] last_pixel;
  logic [127:0] words;
  logic running, incomplete, sends, last_entry;

  // A layout is the number of components less one, their type and the slot.
  function automatic logic is_legal(logic [6:0] type_and_slot);
    is_legal = type_and_slot[3:0] < 4'(hw::RegCurrentCount) && type_and_slot[6:4] <= hw::ComponentTypeFloat32;
  endfunction

  function automatic logic [2:0] words_of(logic [1:0] last_component, logic [2:0] component_type);
    words_of = 3'd1 + {1'b0, last_component >> (component_type >= hw::ComponentTypeInt32 ? 0 :
                                                component_type >= hw::ComponentTypeInt16 ? 1 : 2)};
  endfunction

  function automatic logic [1:0] pixels_after_first(logic [2:0] size);
    pixels_after_first = 2'd3 >> size;
  endfunction

  function automatic logic [3:0] header_fault(logic [7:0] opcode, logic [8:0] fields, logic [11:0] length);
    logic legal;
    case (opcode)
      hw::OpSetAttribute: legal = is_legal(fields[6:0]);
      hw::OpVertices: legal = fields[3:0] != 4'd0 && fields[3:0] <= 4'(hw::RegVertexLayoutCount);
      hw::OpDraw: legal = fields[3:0] != 4'd0 && fields[3:0] <= 4'(hw::RegArrayFormatCount);
      hw::OpPixels: legal = fields[2:0] <= 3'd5 && fields[4:3] <= pixels_after_first(fields[2:0]);
      hw::OpBegin: legal = fields[3:0] <= hw::TopologyRasterPosition;
      default: legal = 1'b1;
    endcase
    header_fault = hw::framing_fault(opcode, length);
    if (header_fault == hw::FaultNone && !legal) header_fault = hw::FaultBadState;
    if (legal && opcode == hw::OpSetAttribute && length != 12'(words_of(fields[8:7], fields[6:4]))) begin
      header_fault = hw::FaultBadLength;
    end
    if (legal && opcode == hw::OpDraw &&
        length != hw::RegArrayFormat - hw::RegDrawCount + hw::RegArrayFormatStride * 12'(fields[3:0])) begin
      header_fault = hw::FaultBadLength;
    end
  endfunction

  function automatic logic [3:0] register_fault(logic [12:0] address, logic [31:0] value);
    if (address[12] || !hw::is_writable(address[11:0])) register_fault = hw::FaultBadRegister;
    else if (hw::holds_device_address(address[11:0]) && value >= memory_bytes_i) begin
      register_fault = hw::FaultBadDeviceAddress;
    end else if (hw::owned_by_cmdproc(address[11:0]) && !is_legal(value[18:12])) register_fault = hw::FaultBadState;
    else register_fault = hw::FaultNone;
  endfunction

  function automatic logic [3:0] payload_fault();
    payload_fault = hw::FaultNone;
    if (opcode_q == hw::OpCall && (indirect_i || words[1:0] != 2'd0)) payload_fault = hw::FaultBadIndirectBuffer;
    if (opcode_q == hw::OpDownload && 33'(words[31:6]) + 33'(words[95:64]) > 33'(memory_bytes_i[31:6])) begin
      payload_fault = hw::FaultBadDeviceAddress;
    end
    if (opcode_q == hw::OpCopyPixels && (fields_q[1:0] == 2'd3 || 17'(words[79:64]) + 17'(words[111:96]) > 17'd4096 ||
                                         17'(words[95:80]) + 17'(words[127:112]) > 17'd4096)) begin
      payload_fault = hw::FaultBadState;
    end
  endfunction

  assign pixels = hw::unpack_pixels_packet({8'd0, fields_q, 12'd0});
  assign last_entry = entry_q + 4'd1 == fields_q[3:0];
  assign running = fault_q == hw::FaultNone && !reader_busy_i && !fetcher_busy_i;

  // The last array of a draw, and no other, is the position. Its format is the last word but one.
  hw::vertex_layout_t array;
  logic is_array_format, array_is_legal;
  assign array = hw::unpack_vertex_layout(word_i);
  assign is_array_format = register_q[11:0] >= hw::RegArrayFormat && !left_q[0];
  assign array_is_legal = is_legal({array.type_, array.slot}) &&
      (array.slot == hw::AttributePosition) == (left_q == 12'd2);

  always_comb begin
    attribute = opcode_q == hw::OpVertices ? layouts_q[9*entry_q+:9] : fields_q[8:0];
    case (opcode_q)
      hw::OpSetAttribute, hw::OpVertices: needed = words_of(attribute[8:7], attribute[6:4]);
      hw::OpPixels: needed = pixels.size < 3'd2 ? 3'd1 : pixels.size - 3'd1;
      default: needed = 3'(left_q) + 3'(count_q);
    endcase
    // In Gather the word is still counted in left_q, in Unpack no longer.
    last_pixel = pixels_after_first(pixels.size) - (left_q == 12'(state_q == Gather) ? pixels.unused : 2'd0);
    words[31:0] = count_q == 2'd0 ? word_i : gathered_q[31:0];
    words[63:32] = count_q == 2'd1 ? word_i : count_q > 2'd1 ? gathered_q[63:32] : '0;
    words[95:64] = count_q == 2'd2 ? word_i : count_q > 2'd2 ? gathered_q[95:64] : '0;
    words[127:96] = count_q == 2'd3 ? word_i : '0;
  end

  always_comb begin
    state_d = state_q;
    fault_d = reader_fault_i;
    {take_o, ends_step_o, sends, incomplete, release_taken_o} = '0;
    item_o.kind = flat_token::KindControl;
    item_o.address = register_q[11:0];
    item_o.words = words;
    if (running && state_q == Sync) begin
      release_taken_o = released_i;
      state_d = Header;
    end else if (running && state_q == Unpack) begin
      {sends, ends_step_o} = {1'b1, room_i};
      item_o.kind = flat_token::KindPixel;
      item_o.words = {96'd0, gathered_q[31:0] >> (8 * count_q << pixels.size) & layout::pixel_bits(pixels.size[1:0])};
      state_d = count_q != last_pixel ? Unpack : left_q != '0 ? Gather : Header;
    end else if (running && state_q == Gather && count_q == 2'd0 && left_q < 12'(needed)) begin
      fault_d = hw::FaultBadLength;
    end else if (running && valid_i && !(halt_i && state_q == Header)) begin
      ends_step_o = 1'b1;
      if (left_q == 12'd1) state_d = Header;
      case (state_q)
        Header: begin
          incomplete = 32'(word_i[11:0]) >= left_i;
          if (!incomplete) fault_d = header_fault(word_i[31:24], word_i[20:12], word_i[11:0]);
          else if (indirect_i) fault_d = hw::FaultBadIndirectBuffer;
          else if (32'(word_i[11:0]) + 1 >= ring_words_i) fault_d = hw::FaultBadLength;
          ends_step_o = word_i[11:0] == '0;
          item_o.address = hw::RegVertexRun;
          state_d = Header;
          case (word_i[31:24])
            hw::OpBegin: sends = 1'b1;
            hw::OpEnd: {sends, item_o.words[31:0]} = {1'b1, 32'd0};
            hw::OpSync: {sends, item_o.address, state_d} = {1'b1, hw::RegEventSync, Sync};
            hw::OpSwap: {sends, item_o.address, state_d} = {1'b1, hw::RegEventSwap, Sync};
            hw::OpDraw: {sends, ends_step_o, item_o.address, state_d} = {2'b11, hw::RegVertexDraw, Draw};
            hw::OpNop: state_d = ends_step_o ? Header : Skip;
            hw::OpSetRegisters, hw::OpStreamRegister: state_d = ends_step_o ? Header : Registers;
            default: state_d = ends_step_o ? Header : Gather;
          endcase
        end
        Skip: ends_step_o = left_q == 12'd1;
        Draw: begin
          ends_step_o = left_q == 12'd1;
          if (is_array_format && !array_is_legal) fault_d = hw::FaultBadState;
        end
        Registers: begin
          fault_d = register_fault(register_q, word_i);
          sends   = !hw::owned_by_cmdproc(register_q[11:0]);
        end
        default: begin
          ends_step_o = 3'(count_q) + 3'd1 == needed;
          sends = ends_step_o;
          case (opcode_q)
            hw::OpSetAttribute, hw::OpVertices: begin
              {item_o.kind, item_o.address} = {flat_token::KindAttribute, 12'(attribute)};
              if (opcode_q == hw::OpVertices && !last_entry) state_d = Gather;
            end
            hw::OpPixels: begin
              item_o.kind = flat_token::KindPixel;
              if (pixels.size < 3'd2) item_o.words[31:0] = word_i & layout::pixel_bits(pixels.size[1:0]);
              if (last_pixel != 2'd0) state_d = Unpack;
            end
            hw::OpFence: item_o.address = hw::RegEventFence;
            hw::OpMark: item_o.address = hw::RegEventMark;
            default: begin
              sends = 1'b0;
              if (ends_step_o) fault_d = payload_fault();
            end
          endcase
        end
      endcase
      if (refused_i) fault_d = hw::FaultBadHostAddress;
      take_o = fault_d == hw::FaultNone && !incomplete && (!sends || room_i);
      ends_step_o = ends_step_o && take_o;
    end
  end

  assign send_o = sends && ends_step_o;
  assign call_o = ends_step_o && state_q == Gather && opcode_q == hw::OpCall;
  assign copy_o = ends_step_o && state_q == Gather && opcode_q == hw::OpCopyPixels;
  assign download_o = ends_step_o && state_q == Gather && opcode_q == hw::OpDownload;
  assign copy_size_log2_o = fields_q[1:0];
  assign draw_o = hw::unpack_draw_packet({8'd0, fields_q, 12'd0});
  assign draw_load_o = take_o && state_q == Draw;
  assign draw_register_o = register_q[11:0];
  assign draw_start_o = ends_step_o && state_q == Draw;
  assign works_o = take_o || ends_step_o || release_taken_o;
  assign fault_o = fault_q;
  assign fault_address_o = address_q;
  assign idle_o = fault_q != hw::FaultNone ||
      running && state_q == Header && (halt_i || left_i == 0 || incomplete && fault_d == hw::FaultNone);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {state_q, fault_q, count_q} <= {Header, hw::FaultNone, 2'd0};
      layouts_q <= '0;
    end else if (fault_d != hw::FaultNone) begin
      fault_q <= fault_d;
      if (state_q == Header && !reader_busy_i) address_q <= address_i;
    end else if (works_o) begin
      state_q <= state_d;
      if (take_o) left_q <= state_q == Header ? word_i[11:0] : left_q - 1'b1;
      case (state_q)
        Header: begin
          {opcode_q, fields_q} <= word_i[31:12];
          {register_q, entry_q, address_q} <= {13'(word_i[23:12]), 4'd0, address_i};
          if (state_d == Draw) register_q <= 13'(hw::RegDrawCount);
        end
        Draw: register_q <= register_q + 1'b1;
        Registers: begin
          if (!sends) layouts_q[9*register_q[3:0]+:9] <= array;
          if (opcode_q == hw::OpSetRegisters) register_q <= register_q + 1'b1;
        end
        Gather: begin
          gathered_q <= words[95:0];
          count_q <= ends_step_o && state_d != Unpack ? 2'd0 : count_q + 1'b1;
          if (ends_step_o) entry_q <= last_entry ? 4'd0 : entry_q + 1'b1;
        end
        Unpack: count_q <= state_d == Unpack ? count_q + 1'b1 : 2'd0;
        default: ;
      endcase
    end
  end

  `ASSERT(only_a_sync_is_released, !released_i || state_q == Sync)
endmodule
