# For OpenSTA: writes paths.txt, with the worst path into each register and each output bit of design.v, worst first.
# A path is a line "path DELAY", then a line "PIN NET TIME" for its start and for each gate's input where the instance
# changes, and one for its end. TIME is when the signal reaches that pin.
read_liberty cells.lib
read_liberty ram.lib
read_verilog design.v
link_design top

# One clock, and no exceptions. The period only sets the zero of slack.
set period 10
set clock_port {}
set data_inputs {}
foreach port [all_inputs] {
  lappend [expr {[get_full_name $port] eq "clk_i__0" ? "clock_port" : "data_inputs"}] $port
}
create_clock -name clock -period $period $clock_port
if {[llength $data_inputs] > 0} {
  set_input_delay 0 -clock clock $data_inputs
  set_driving_cell -lib_cell BUFX2 $data_inputs
}
if {[llength [all_outputs]] > 0} {
  set_output_delay 0 -clock clock [all_outputs]
  set_load 0.04 [all_outputs]
}

proc write_point {file point} {
  set pin [$point pin]
  set net [$pin net]
  puts $file "[get_full_name $pin] [expr {$net eq "NULL" ? "-" : [get_name $net]}] [expr {[$point arrival] * 1e9}]"
}

proc write_path {file end period} {
  puts $file "path [expr {$period - [$end slack] * 1e9}]"
  set points [get_property $end points]
  set inside "?"
  foreach point [lrange $points 0 end-1] {
    set instance [join [lrange [split [get_full_name [$point pin]] /] 0 end-2] /]
    if {$instance ne $inside} { write_point $file $point }
    set inside $instance
  }
  write_point $file [lindex $points end]
}

set file [open paths.txt w]
foreach end [find_timing_paths -path_delay max -group_count 100000000 -endpoint_count 1 -sort_by_slack] {
  regsub {_\d+/D$} [get_full_name [[$end vertex] pin]] {} register
  if {![info exists seen($register)]} {
    set seen($register) 1
    write_path $file $end $period
  }
}
close $file

# OpenSTA cuts a loop without a word, and times the rest.
check_setup -verbose -loops > loops.txt
puts "finished"
