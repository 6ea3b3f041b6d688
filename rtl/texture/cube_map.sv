// The geometry of a cube map. The cube reaches from -Reach to Reach, so a face is one repeat wide.
package cube_map;
  typedef logic signed [sampling::FractionBits+3:0] place_t;
  typedef place_t [2:0] vector_t;  // x, y and z; or along a face's s, its t and its outward normal.

  typedef struct packed {
    logic [1:0] major;  // The axis that it is across.
    logic negative;
  } face_t;

  typedef struct packed {
    face_t   face;
    vector_t place;
  } point_t;

  localparam place_t Reach = 1 << (sampling::FractionBits - 1);

  function automatic vector_t in_axes_of(face_t face, vector_t place);
    place_t x, y, z;
    vector_t result;

    {z, y, x} = place;
    case (face.major)
      2'd0: result = face.negative ? {-x, -y, z} : {x, -y, -z};
      2'd1: result = face.negative ? {-y, -z, x} : {y, z, x};
      default: result = face.negative ? {-z, -y, -x} : {z, -y, x};
    endcase
    return result;
  endfunction

  // Along the s and t of the first point's face. A point on another face is first folded out, about the edge between
  // them, into the plane of the first.
  // verilator lint_off UNUSEDSIGNAL
  function automatic place_t [1:0] step(point_t from, point_t to);  // The sign of the second face does not matter.
    vector_t start, stop;
    // verilator lint_on UNUSEDSIGNAL
    place_t beyond_edge;
    logic crosses_t;
    place_t [1:0] result;

    start = in_axes_of(from.face, from.place);
    stop = in_axes_of(from.face, to.place);
    beyond_edge = Reach - stop[2];
    crosses_t = to.face.major == (from.face.major == 2'd1 ? 2'd2 : 2'd1);
    for (int i = 0; i < 2; i++) begin
      result[i] = stop[i] - start[i];
      if (crosses_t == 1'(i)) result[i] = $signed(stop[i]) < 0 ? result[i] - beyond_edge : result[i] + beyond_edge;
    end
    return result;
  endfunction
endpackage
