// What passes between the stages of the vertex fetcher.
package fetch;
  typedef logic [hw::DrawLastIndexBits-1:0] index_t;
  typedef logic [packet::OffsetBits-1:0] offset_t;  // Of a byte in its line.
  typedef logic [7:0] slot_t;  // Of the largest fetch cache.

  typedef struct packed {
    token::line_address_t line;
    offset_t offset;
  } address_t;

  // Requests for lines of indices go down the pipeline between the vertices, so that one stage makes every request.
  typedef enum logic [1:0] {
    Gather,     // A vertex that is read from the arrays.
    Reuse,      // A hit in the post-transform cache.
    AskIndices
  } job_e;

  typedef struct packed {
    job_e job;
    token::word_t value;  // The index; how far back the vertex is in the cache; or the number of the line.
  } vertex_t;

  // A vertex that is gathered has become an access for each of its arrays.
  typedef struct packed {
    job_e job;
    logic in_host;
    logic straddles;  // The element goes on in the next line.
    hw::vertex_layout_t layout;
    address_t address;  // For Reuse, its offset is how far back.
  } access_t;

  // An entry of the prefetch queue: a finished token, or an attribute that still lacks its words.
  typedef struct packed {
    logic gathers;
    logic misses;  // The line is the next to arrive, and goes into `slot`.
    logic in_host;
    logic first_part;  // Of an element in two lines. It sends nothing.
    logic second_part;
    slot_t slot;
    offset_t offset;
    token::item_t item;
  } entry_t;
endpackage
