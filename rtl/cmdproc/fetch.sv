// What passes between the stages of the vertex fetcher.
package fetch;
  localparam int IndexLines = 2;  // Lines of indices that are held or on their way.
  localparam int Misses = 8;  // Lines of arrays on their way.
  localparam int IndexBits = hw::DrawLastIndexBits;
  localparam int LineBits = 26;
  localparam int OffsetBits = 6;
  localparam int SlotBits = 8;  // Of the largest fetch cache.

  // Who a read of host memory is for.
  localparam logic [1:0] ForRing = 2'd0;
  localparam logic [1:0] ForIndirect = 2'd1;
  localparam logic [1:0] ForIndices = 2'd2;
  localparam logic [1:0] ForArrays = 2'd3;

  // Requests for lines of indices go down the pipeline between the vertices, so that one stage makes every request.
  typedef struct packed {
    logic asks_indices;  // `value` is the number of a line.
    logic reuses;  // `value` is how far back the vertex is in the post-transform cache. With neither, it is an index.
    logic [31:0] value;
  } vertex_t;

  // A vertex that is not reused has become an access for each of its arrays.
  typedef struct packed {
    logic asks_indices;
    logic reuses;  // `offset` is how far back.
    logic in_host;
    logic straddles;  // The element goes on in the next line.
    hw::vertex_layout_t layout;
    logic [LineBits-1:0] line;
    logic [OffsetBits-1:0] offset;
  } access_t;

  // An entry of the prefetch queue: a finished token, or an attribute that still lacks its words.
  localparam int EntryBits = 5 + SlotBits + OffsetBits + flat_token::ItemBits;
  typedef struct packed {
    logic gathers;
    logic misses;  // The line is the next to arrive, and goes into `slot`.
    logic in_host;
    logic first_part;  // Of an element in two lines. It sends nothing.
    logic second_part;
    logic [SlotBits-1:0] slot;
    logic [OffsetBits-1:0] offset;
    flat_token::item_t item;
  } entry_t;

  // Less one.
  function automatic logic [3:0] last_byte(logic [1:0] last_component, logic [2:0] component_type);
    last_byte = component_type >= hw::ComponentTypeInt32 ? {last_component, 2'b11} :
        component_type >= hw::ComponentTypeInt16 ? {1'b0, last_component, 1'b1} : {2'b00, last_component};
  endfunction
endpackage
