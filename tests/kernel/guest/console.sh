# shellcheck shell=bash
# Steps for the scenarios that run the console under systemd.

# The shell speaks HTTP itself, because starting curl for each look would be most of the guest's work.
# request METHOD PATH TYPE LENGTH: sends the head of a request on descriptor 4.
request() {
  exec 4<>/dev/tcp/127.0.0.1/8080 &&
    printf '%s\r\n' "$1 /api/$2 HTTP/1.0" 'Host: 127.0.0.1:8080' "Content-Type: $3" "Content-Length: $4" '' >&4
}

# Prints the answer's body, leaves it in $body, and fails unless its status is a success.
answer() {
  local whole
  IFS= read -r -d '' whole <&4 || true
  exec 4<&-
  body=${whole#*$'\r\n\r\n'}
  printf %s "$body"
  [[ $whole = 'HTTP/1.1 2'* ]]
}

# api METHOD PATH [JSON]
api() {
  local json=${3:-}
  request "$1" "$2" application/json ${#json} && printf %s "$json" >&4 && answer
}

# The id in the last answer.
last_id() { [[ $body =~ \"id\":\"([^\"]*) ]] && echo "${BASH_REMATCH[1]}"; }

is_doing() { api GET status && [[ $body = *\"activity\":\"$1\"*\"streaming\":true* ]]; }

main_process() { systemctl show --property=MainPID --value edge-console; }

host_process() { pgrep --parent "$(main_process)" --exact edge-host; }

# Uploads the model, and keeps its id in a file.
add_model() {
  local file=/test/models/flicker.edge
  request POST 'models?title=Flicker' application/octet-stream "$(stat -c %s $file)"
  cat $file >&4
  answer >/dev/null
  last_id >model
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
  last_id >"$1.id"
  sync "$1.id"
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
