// The words of commands on their way to the decoder, and the rules that a packet has to keep.
package packet;
  import token::word_t;

  typedef logic [$clog2(structure::BurstWords)-1:0] burst_place_t;
  typedef logic [$clog2(structure::BurstWords):0] burst_length_t;

  // The answer to a read of host memory. Every word is at its aligned place.
  typedef struct packed {
    logic [structure::BurstWords-1:0] refused;
    word_t [structure::BurstWords-1:0] words;
  } burst_t;

  // The next word of the ring, or of an indirect buffer.
  typedef struct packed {
    logic valid;
    logic refused;  // By the bus.
    word_t word;
    word_t position;  // In words.
    word_t left;  // Words up to the end of what the host has written, fetched or not.
  } head_t;

  typedef word_t [3:0] payload_t;  // A fixed payload, or the words of one token.
  typedef struct packed {logic [15:0] y, x;} pair_t;  // The origin or size of a copy.

  localparam int SurfaceSide = 2 ** $bits(token::coordinate_t);
  localparam int OffsetBits = $clog2(token::LineBytes);

  // ---- Attributes

  typedef logic [$clog2(hw::RegVertexLayoutCount + 1)-1:0] number_t;  // Of an attribute within its vertex.

  function automatic logic [1:0] bytes_log2(hw::component_type_e component);
    return component >= hw::ComponentTypeInt32 ? 2'd2 : component >= hw::ComponentTypeInt16 ? 2'd1 : 2'd0;
  endfunction

  // verilator lint_off UNUSEDSIGNAL
  // An attribute's size, less one.
  function automatic logic [3:0] last_byte(hw::vertex_layout_t layout);
    return 4'({layout.last_component, 2'b11} >> 2'd2 - bytes_log2(layout.type_));
  endfunction

  function automatic logic [2:0] attribute_words(hw::vertex_layout_t layout);
    return 3'(last_byte(layout) >> 2) + 1'b1;
  endfunction

  function automatic logic is_legal(hw::vertex_layout_t layout);
    return layout.slot < hw::attribute_e'(hw::RegCurrentCount) && layout.type_ <= hw::ComponentTypeFloat32;
  endfunction

  // ---- Pixels

  localparam logic [2:0] OneWordPixels = 3'd2;  // The `size` of those. Smaller ones share a word.
  localparam logic [2:0] LargestPixels = 3'd5;

  function automatic logic [2:0] pixel_words(hw::pixels_packet_t pixels);
    return pixels.size < OneWordPixels ? 3'd1 : pixels.size - 1'b1;
  endfunction

  // The last place for a pixel in a word.
  function automatic logic [1:0] last_place(hw::pixels_packet_t pixels);
    return 2'd3 >> pixels.size;
  endfunction

  // ---- Faults

  function automatic hw::fault_e header_fault(hw::header_t header);
    hw::vertex_layout_t attribute = hw::unpack_set_attribute_packet(header);
    hw::vertices_packet_t vertices = hw::unpack_vertices_packet(header);
    hw::draw_packet_t draw = hw::unpack_draw_packet(header);
    hw::pixels_packet_t pixels = hw::unpack_pixels_packet(header);
    hw::begin_packet_t run = hw::unpack_begin_packet(header);
    hw::fault_e framing = hw::framing_fault(header);
    logic legal = 1'b1;
    logic fits = 1'b1;
    case (header.opcode)
      hw::OpSetAttribute: begin
        legal = is_legal(attribute);
        fits  = header.length == hw::length_t'(attribute_words(attribute));
      end
      hw::OpDraw: begin
        legal = draw.arrays != '0 && int'(draw.arrays) <= hw::RegArrayFormatCount;
        fits = header.length ==
            hw::RegArrayFormat - hw::RegDrawCount + hw::RegArrayFormatStride * hw::length_t'(draw.arrays);
      end
      hw::OpVertices: legal = vertices.attributes != '0 && int'(vertices.attributes) <= hw::RegVertexLayoutCount;
      hw::OpPixels: legal = pixels.size <= LargestPixels && pixels.unused <= last_place(pixels);
      hw::OpBegin: legal = run.topology <= hw::TopologyRasterPosition;
      default: ;
    endcase
    return framing != hw::FaultNone ? framing : !legal ? hw::FaultBadState : !fits ? hw::FaultBadLength : hw::FaultNone;
  endfunction

  function automatic hw::fault_e register_fault(token::address_t address, word_t value, word_t memory_bytes);
    hw::fault_e fault = hw::FaultNone;
    if (hw::owned_by_cmdproc(address) && !is_legal(hw::unpack_vertex_layout(value))) fault = hw::FaultBadState;
    if (hw::holds_device_address(address) && value >= memory_bytes) fault = hw::FaultBadDeviceAddress;
    if (!hw::is_writable(address)) fault = hw::FaultBadRegister;
    return fault;
  endfunction

  // The last array of a draw, and no other, is the position.
  function automatic hw::fault_e array_fault(hw::vertex_layout_t layout, logic is_last);
    return is_legal(layout) && (layout.slot == hw::AttributePosition) == is_last ? hw::FaultNone : hw::FaultBadState;
  endfunction

  function automatic hw::fault_e call_fault(hw::call_payload_t call, logic indirect);
    return indirect || call.address % 4 != 0 ? hw::FaultBadIndirectBuffer : hw::FaultNone;
  endfunction

  function automatic hw::fault_e download_fault(hw::download_payload_t download, word_t memory_bytes);
    logic [$bits(word_t):0] end_line = {1'b0, download.source >> OffsetBits} + {1'b0, download.lines};
    return end_line > {1'b0, memory_bytes >> OffsetBits} ? hw::FaultBadDeviceAddress : hw::FaultNone;
  endfunction

  function automatic logic leaves_surface(logic [15:0] first, logic [15:0] pixels);
    return 17'(first) + 17'(pixels) > 17'(SurfaceSide);
  endfunction

  function automatic hw::fault_e copy_fault(hw::copy_pixels_packet_t fields, hw::copy_pixels_payload_t copy);
    pair_t origin = copy.origin;
    pair_t size = copy.size;
    return fields.bytes_log2 > 2'd2 || leaves_surface(origin.x, size.x) || leaves_surface(origin.y, size.y) ?
        hw::FaultBadState : hw::FaultNone;
  endfunction
  // verilator lint_on UNUSEDSIGNAL
endpackage
