# shellcheck shell=dash
# stream NAME BOARD RATE SECONDS
stream() { capture "$1" edge-host monitor --samples --board "$2" --sample-rate "$3" --seconds "$4"; }

control counter 1
stream 250 pieeg 250 6
stream 2000 pieeg 2000 2
stream 8000 pieeg 8000 0.5
stream two-chips pieeg-16 250 12
control clock_ppm -24000
stream slow-clock pieeg 1000 3

control clock_ppm 1500 late_percent 10 late_us 1000
stream slightly-late pieeg 250 6
control late_percent 5 late_us 4000
stream late-250 pieeg 250 16
control late_percent 2 late_us 500
stream late-2000 pieeg 2000 4
control late_percent 10 late_us 3000
stream very-late pieeg 1000 3
