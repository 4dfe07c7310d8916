"""Another program on the LSL network, through ctypes. It shares no code with Edge's binding, and prints JSON lines.

    lsl_peer.py listen NAME                 the stream's description, then each sample
    lsl_peer.py send NAME RATE [CHANNEL…]   a synthetic signal; a channel is LABEL:UNIT:TYPE, and any part may be empty
    lsl_peer.py mark NAME text|number [ID]  each line "LABEL SECONDS" of standard input, as a marker at that CLOCK_MONOTONIC time
    lsl_peer.py muse CLOCK CLOCK            a headset like muse-lsl's and a stimulus program, which stamp by "lsl" or "calendar"

Channel c of sample n of the signal is 0.001 * (c + 1) + 0.000001 * n. Every 100th sample is left out.
A sender that is stopped and continued sends what it owes, with unbroken stamps, as a stalled network would.
"""
import itertools
import json
import os
import sys
import time
from ctypes import CDLL, byref, c_char_p, c_double, c_float, c_int, c_void_p
from typing import Any

FLOAT, STRING = 1, 3
lsl = CDLL(os.environ["EDGE_LSL_LIBRARY"])


def call(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(lsl, "lsl_" + name)
    function.restype = result
    value = function(*[c_double(a) if isinstance(a, float) else a.encode() if isinstance(a, str) else a for a in arguments])
    if result is c_void_p:
        return c_void_p(value)
    return value.decode() if result is c_char_p else value


def say(**fields: Any) -> None:
    print(json.dumps(fields), flush=True)


def find(name: str) -> Any:
    while True:
        found = (c_void_p * 32)()
        for handle in found[:call("resolve_all", c_int, found, 32, 1.0)]:
            if call("get_name", c_char_p, c_void_p(handle)) == name:
                return c_void_p(handle)


def listen(name: str) -> None:
    error = c_int()
    inlet = call("create_inlet", c_void_p, find(name), 30, 0, 0)
    info = call("get_fullinfo", c_void_p, inlet, 10.0, byref(error))
    count, is_text = call("get_channel_count", c_int, info), call("get_channel_format", c_int, info) == STRING
    channels = []
    channel = call("child", c_void_p, call("child", c_void_p, call("get_desc", c_void_p, info), "channels"), "channel")
    while not call("empty", c_int, channel):
        channels.append(" ".join(call("child_value_n", c_char_p, channel, key) for key in ("label", "unit", "type")))
        channel = call("next_sibling_n", c_void_p, channel, "channel")
    call("open_stream", None, inlet, 10.0, byref(error))
    say(type="info", kind=call("get_type", c_char_p, info), rate=call("get_nominal_srate", c_double, info), channels=channels,
        format=call("get_channel_format", c_int, info))
    values: Any = (c_char_p * count)() if is_text else (c_float * count)()
    while not error.value:
        stamp = call("pull_sample_str" if is_text else "pull_sample_f", c_double, inlet, values, count, 0.5, byref(error))
        if stamp:
            say(type="sample", stamp=stamp, values=[value.decode() if is_text else str(value) for value in values])


def offer(name: str, kind: str, rate: float, channels: list[str], source: str = "", form: int = FLOAT) -> Any:
    info = call("create_streaminfo", c_void_p, name, kind, len(channels), rate, form, source)
    described = call("append_child", c_void_p, call("get_desc", c_void_p, info), "channels")
    for channel in channels:
        element = call("append_child", c_void_p, described, "channel")
        for key, value in zip(("label", "unit", "type"), channel.split(":")):
            call("append_child_value", c_void_p, element, key, value)
    return call("create_outlet", c_void_p, info, 0, 30)


def send(name: str, rate: float, channels: list[str]) -> None:
    outlet = offer(name, "EEG", rate, channels)
    start, period = call("local_clock", c_double), 1 / (rate or 200)
    say(type="ready", clock=time.monotonic())
    for n in itertools.count(1):
        time.sleep(max(0, start + n * period - call("local_clock", c_double)))
        values = (c_float * len(channels))(*[0.001 * (c + 1) + 0.000001 * n for c in range(len(channels))])
        if n % 100:
            call("push_sample_ftp", c_int, outlet, values, start + n * period, 1)


def muse(signal_clock: str, marker_clock: str) -> None:
    """Sample n holds n, and comes 40 ms after its chunk of 12 is whole. Each 64th has a marker named n, which is sent at once."""
    rate, chunk, delay = 256.0, 12, 10
    offer("Muse", "ACC", 52.0, [f"{axis}:g:accelerometer" for axis in "XYZ"], "Muse00:55")
    signal = offer("Muse", "EEG", rate, [f"{name}:microvolts:EEG" for name in ("TP9", "AF7", "AF8", "TP10")], "Muse00:55")
    offer("Muse", "GYRO", 52.0, [f"{axis}:dps:gyroscope" for axis in "XYZ"], "Muse00:55")
    markers = offer("Stimuli", "Markers", 0.0, [""], "stimuli", STRING)
    start = {"lsl": call("local_clock", c_double), "calendar": time.time()}
    say(type="ready")
    for n in itertools.count(1):
        time.sleep(max(0, start["lsl"] + n / rate - call("local_clock", c_double)))
        if n % 64 == 0:
            call("push_sample_strtp", c_int, markers, (c_char_p * 1)(str(n).encode()), start[marker_clock] + n / rate, 1)
        for sent in range(n - delay - chunk, n - delay) if n % chunk == 0 else ():
            call("push_sample_ftp", c_int, signal, (c_float * 4)(*[sent] * 4), start[signal_clock] + sent / rate, 1)


def mark(name: str, is_text: bool, source: str = "") -> None:
    outlet = offer(name, "Markers", 0.0, [""], source, STRING if is_text else FLOAT)
    say(type="ready")
    for line in sys.stdin:
        label, seconds = line.split()
        stamp = float(seconds) + call("local_clock", c_double) - time.monotonic()
        if is_text:
            call("push_sample_strtp", c_int, outlet, (c_char_p * 1)(label.encode()), stamp, 1)
        else:
            call("push_sample_ftp", c_int, outlet, (c_float * 1)(float(label)), stamp, 1)


if sys.argv[1] == "listen":
    listen(sys.argv[2])
elif sys.argv[1] == "send":
    send(sys.argv[2], float(sys.argv[3]), sys.argv[4:])
elif sys.argv[1] == "muse":
    muse(*sys.argv[2:4])
else:
    mark(sys.argv[2], sys.argv[3] == "text", *sys.argv[4:5])
