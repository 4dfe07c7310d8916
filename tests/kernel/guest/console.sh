# shellcheck shell=bash
# Steps for the scenarios that run the console under systemd.

# api METHOD PATH [JSON]
api() { curl --silent --show-error --fail-with-body -X "$1" "http://127.0.0.1:8080/api/$2" ${3:+--json "$3"}; }

is_doing() { api GET status | grep -q "\"activity\":\"$1\".*\"streaming\":true"; }

main_process() { systemctl show --property=MainPID --value edge-console; }

host_process() { pgrep --parent "$(main_process)" --exact edge-host; }

# Uploads the model, and keeps its id in a file.
add_model() {
  curl --silent --fail -H 'Content-Type: application/octet-stream' --data-binary @/test/models/flicker.edge \
    'http://127.0.0.1:8080/api/models?title=Flicker' | jq -r .id >model
}

# Runs that model until its pin is high.
go_live() {
  api POST device/run "{\"model\":\"$(cat model)\"}"
  await is_high 17
}

# send JSON: one short WebSocket frame, with a mask of zeros.
send() { printf '\x81%b\0\0\0\0%s' "\\x$(printf %x $((128 + ${#1})))" "$1" >&3; }

# record PARTICIPANT: begins a free recording, and marks 12 s of it with two tones, two seconds each.
record() {
  api POST device/record "{\"free\":true,\"participant\":\"$1\"}" >/dev/null
  await is_doing record
  exec 3<>/dev/tcp/127.0.0.1/8080
  printf '%s\r\n' 'GET /api/feed HTTP/1.1' 'Host: 127.0.0.1:8080' 'Connection: Upgrade' 'Upgrade: websocket' \
    'Sec-WebSocket-Version: 13' 'Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==' '' >&3
  cat <&3 >/dev/null 2>&1 &
  sleep 1
  for tone in 20 10 20 10 20 10; do
    control tone_hz "$tone"
    send "{\"type\":\"marker\",\"label\":\"tone$tone\",\"duration\":2}"
    sleep 2
  done
}
