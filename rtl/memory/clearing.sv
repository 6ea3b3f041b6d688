// How the ROP asks the memory block to clear a block: by a write to the last lines of the address space, which no
// surface reaches. The line's number says which block and planes, and the first word of the data is the value.
package clearing;
  // A word is cleared in two parts, so that a clear of depth can keep the stencil values. Other formats have both.
  typedef struct packed {
    logic stencil;  // The highest byte.
    logic depth;
  } planes_t;

  typedef logic [$clog2(structure::ClearTableBlocks)-1:0] index_t;
  typedef logic [$bits(layout::block_t)-$bits(index_t)-1:0] region_t;

  localparam region_t Window = '1;

  typedef struct packed {
    region_t region;  // Window.
    index_t block;
    logic [$bits(token::line_address_t)-$bits(layout::block_t)-$bits(planes_t)-1:0] unused;
    planes_t planes;
  } request_t;

  function automatic logic [3:0] bytes_of(planes_t planes);
    return {planes.stencil, {3{planes.depth}}};
  endfunction
endpackage
