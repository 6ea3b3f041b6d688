# For OpenSTA: writes power.txt, with a line "CELL WATTS" for each cell of design.v at rest, and then one for each when
# its pins change once in every cycle. Debian's OpenSTA replaces the activities of single pins by its own guesses, but
# a cell's power is linear in its activity, so these two are enough.
read_liberty cells.lib
read_verilog design.v
link_design top
create_clock -name clock -period $period $clock_port
foreach port [all_inputs] {
  if {[get_full_name $port] ne $clock_port} { set_input_delay 0 -clock clock $port }
}

set file [open power.txt w]
foreach activity {0 1} {
  set_power_activity -global -activity $activity
  foreach cell [get_cells *] {
    puts $file "[get_name $cell] [lindex [sta::instance_power $cell [sta::cmd_corner]] end]"
  }
}
close $file
puts "finished"
