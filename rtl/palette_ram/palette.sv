// What the modules of the palette RAM share.
package palette;
  localparam int Texels = 16;  // Of a sample: four for each pixel of a quad.
  localparam int LineEntries = token::LineBytes / ($bits(token::color_t) / 8);

  typedef logic [Texels-1:0] texel_set_t;
  typedef token::word_t [Texels-1:0] texels_t;
  typedef token::color_t [LineEntries-1:0] line_t;

  // An entry's place in its page of 256.
  typedef struct packed {
    logic [3:0] line;
    logic [$clog2(LineEntries)-1:0] column;  // Its low bits choose the bank.
  } place_t;

  typedef struct packed {
    logic [7:0] page;
    place_t place;
  } index_t;

  typedef logic [21:0] page_address_t;  // A device address, divided by the 1024 bytes of a page.
endpackage
