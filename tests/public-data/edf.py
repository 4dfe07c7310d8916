"""Writes EDF+ in records of one second. MNE's export needs a library that Debian lacks, and cannot write gaps."""
import numpy as np

DIGITAL_MAX = 32767


def field(value, width):
    return f"{value:<{width}}".encode("ascii")


def annotations(onset, events):
    """A record's own time, and then the events that start in it."""
    text = f"+{onset}\x14\x14\0"
    for start, duration, name in events:
        if onset <= start < onset + 1:
            length = f"\x15{duration:g}" if duration else ""
            text += f"+{start:.6f}{length}\x14{name}\x14\0"
    return text.encode()


def write(path, rate, names, microvolts, events=(), seconds_apart=1):
    """Events are (onset, duration, name). With records more than a second apart the file is EDF+D. A last part second is dropped."""
    count = microvolts.shape[1] // rate
    signal = microvolts[:, :count * rate]
    ranges = np.maximum(1, np.ceil(np.abs(signal).max(axis=1))).astype(int)
    digital = np.round(signal / ranges[:, None] * DIGITAL_MAX).astype("<i2")
    notes = [annotations(record * seconds_apart, events) for record in range(count)]
    note_samples = (max(map(len, notes)) + 1) // 2
    signals = [(name, "", "uV", -limit, limit, -DIGITAL_MAX, DIGITAL_MAX, "", rate, "") for name, limit in zip(names, ranges)]
    signals.append(("EDF Annotations", "", "", -1, 1, -32768, 32767, "", note_samples, ""))
    header = [(0, 8), ("X X X X", 80), ("Startdate X X X X", 80), ("01.01.85", 8), ("00.00.00", 8), (256 * (len(signals) + 1), 8),
              ("EDF+C" if seconds_apart == 1 else "EDF+D", 44), (count, 8), (1, 8), (len(signals), 4)]
    for values, width in zip(zip(*signals), [16, 80, 8, 8, 8, 8, 8, 80, 8, 32]):
        header += [(value, width) for value in values]
    with path.open("xb") as file:
        file.writelines(field(value, width) for value, width in header)
        for record, note in enumerate(notes):
            file.write(digital[:, record * rate:(record + 1) * rate].tobytes())
            file.write(note.ljust(2 * note_samples, b"\0"))
