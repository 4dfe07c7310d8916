"""Runs an Edge EEG model through libedge.so, with nothing but ctypes. edge.h describes each call and field.

A child of fork may use this module only if its parent had loaded no model. With multiprocessing, use the "spawn" start method.
"""
from __future__ import annotations

import ctypes
import os
import weakref
from array import array
from ctypes import POINTER, byref, c_char_p, c_double, c_float, c_int32, c_int64, c_size_t, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generator, Sequence


class EdgeError(Exception):
    """A call failed. `code` is one of edge.h's EDGE_ERROR values."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Decision:
    """The answer for one window. `status` is "ok", "uncertain" or "bad-signal"."""

    time: float
    status: str
    label: str | None
    probabilities: dict[str, float]
    fault: str | None
    fault_channel: str | None
    event: str | None
    event_time: float
    without: list[str]
    command: str | None


@dataclass(frozen=True)
class Screening:
    """What a cohort model makes of a session: a research result, never a diagnosis. `outcome` is None if it is inconclusive."""

    outcome: str | None
    positive: str
    score: float
    low: float
    high: float
    trials_used: int
    trials_rejected: int
    summary: str


class _ModelInfo(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("channel_count", c_size_t), ("channels", POINTER(c_char_p)),
                ("class_count", c_size_t), ("classes", POINTER(c_char_p)), ("trigger_count", c_size_t), ("triggers", POINTER(c_char_p)),
                ("rate", c_double), ("window_seconds", c_double), ("hop_seconds", c_double),
                ("command_count", c_size_t), ("commands", POINTER(c_char_p))]


class _Decision(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("time", c_double), ("status", c_int32), ("class_index", c_int32), ("label", c_char_p),
                ("probability_count", c_size_t), ("probabilities", POINTER(c_float)), ("fault", c_char_p), ("fault_channel", c_char_p),
                ("event", c_char_p), ("event_time", c_double), ("without_count", c_size_t), ("without", POINTER(c_char_p)),
                ("command", c_char_p)]


class _Screening(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("outcome", c_char_p), ("positive", c_char_p), ("score", c_double), ("low", c_double),
                ("high", c_double), ("trials_used", c_int32), ("trials_rejected", c_int32), ("summary", c_char_p)]


_Callback = ctypes.CFUNCTYPE(None, POINTER(_Decision))  # The second argument, `user`, is not needed.
_beside = Path(__file__).resolve().with_name("libedge.so")
_library = ctypes.CDLL(str(_beside) if _beside.exists() else "libedge.so")
_library.edge_error_message.restype = c_char_p


def _check(result: int) -> int:
    if result < 0:
        raise EdgeError(result, _library.edge_error_message().decode())
    return result


def _text(value: bytes | None) -> str | None:
    return None if value is None else value.decode()


def _texts(pointer: Any, count: int) -> list[str]:
    return [value.decode() for value in pointer[:count]]


def _decision(it: Any, classes: list[str]) -> Decision:
    return Decision(
        it.time, ("ok", "uncertain", "bad-signal")[it.status], _text(it.label),
        {classes[k]: it.probabilities[k] for k in range(it.probability_count)}, _text(it.fault), _text(it.fault_channel),
        _text(it.event), it.event_time, _texts(it.without, it.without_count), _text(it.command))


def _receive(classes: list[str], due: list[Decision], raised: list[BaseException]) -> Generator[None, Any, None]:
    """The callback. ctypes drops an exception that leaves one, so Ctrl-C must be kept for later.

    Python raises it as soon as it runs again: in a function that is before any `try`, but a generator resumes inside its own.
    """
    while True:
        try:
            while True:
                due.append(_decision((yield).contents, classes))
        except GeneratorExit:
            return
        except BaseException as exception:
            raised.append(exception)


def _floats(values: Any, width: int) -> bytes:
    """Flat values, or rows of `width` values, as C floats."""
    wrong_shape = f"Give one row for each frame, with {width} values in it. Transpose channels by samples; of pull_chunk's pair, give [0]."
    if hasattr(values, "__array__"):
        table = values.__array__()
        if table.size and table.shape[1:] not in ((), (width,)):
            raise ValueError(f"The array's shape is {table.shape}. {wrong_shape}")
        return bytes(table.astype("float32").tobytes())
    if len(values) and hasattr(values[0], "__len__"):
        if any(len(row) != width or hasattr(row[0], "__len__") for row in values):
            raise ValueError(f"A row is not a frame. {wrong_shape}")
        values = [value for row in values for value in row]
    return array("f", list(values)).tobytes()


class Model:
    """A trained model, which many decoders can share."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._handle = c_void_p()
        _check(_library.edge_model_load(os.fsencode(path), byref(self._handle)))
        weakref.finalize(self, _library.edge_model_free, self._handle)
        pointer = POINTER(_ModelInfo)()
        _check(_library.edge_model_describe(self._handle, byref(pointer)))
        info = pointer.contents
        self.channels = _texts(info.channels, info.channel_count)
        self.classes = _texts(info.classes, info.class_count)
        self.triggers = _texts(info.triggers, info.trigger_count)
        self.commands = _texts(info.commands, info.command_count)
        self.rate: float = info.rate
        self.window_seconds: float = info.window_seconds
        self.hop_seconds: float = info.hop_seconds


class Decoder:
    """Runs a model on one stream. `push`, `skip` and `finish` return the decisions that fell due."""

    def __init__(self, model: Model, inputs: Sequence[str], rate: float, rails: Sequence[float] | None = None) -> None:
        if rails is not None and len(rails) != len(inputs):
            raise ValueError(f"{len(rails)} rails were given for {len(inputs)} inputs.")
        self._due: list[Decision] = []
        self._raised: list[BaseException] = []
        self._width = len(inputs)
        receiver = _receive(model.classes, self._due, self._raised)
        next(receiver)
        self._callback = _Callback(receiver.send)
        self._handle = c_void_p()
        names = (c_char_p * len(inputs))(*(name.encode() for name in inputs))
        limits = None if rails is None else (c_double * len(rails))(*rails)
        _check(_library.edge_decoder_create(
            model._handle, names, limits, c_size_t(len(inputs)), c_double(rate), self._callback, None, byref(self._handle)))
        weakref.finalize(self, _library.edge_decoder_free, self._handle)

    def push(self, microvolts: Any) -> list[Decision]:
        """Takes one frame or several: a flat sequence, a list of frames as pylsl's pull_chunk gives, or an array of frames by inputs."""
        data = _floats(microvolts, self._width)
        count = len(data) // ctypes.sizeof(c_float)
        frames, spare = divmod(count, self._width)
        if spare:
            raise ValueError(f"{count} values are not whole frames of {self._width} inputs.")
        return self._collect(_library.edge_push(self._handle, (c_float * count).from_buffer_copy(data), c_size_t(frames)))

    def skip(self, frames: int) -> list[Decision]:
        """Reports frames that were lost."""
        return self._collect(_library.edge_skip(self._handle, c_int64(frames)))

    def mark(self, label: str, frame: int) -> bool:
        """Reports a stimulus, up to a second late. True if the model decides on it."""
        return self._check(_library.edge_mark(self._handle, label.encode(), c_int64(frame))) == 0

    def flag(self, index: int, fault: str = "lead-off") -> None:
        """Reports a fault that the next frame does not show, on one input or with -1 on all."""
        _check(_library.edge_flag(self._handle, c_int32(index), fault.encode()))

    def finish(self) -> list[Decision]:
        """Ends the stream."""
        return self._collect(_library.edge_finish(self._handle))

    def screen(self) -> Screening:
        """A cohort model's result so far."""
        pointer = POINTER(_Screening)()
        _check(_library.edge_screen(self._handle, byref(pointer)))
        it = pointer.contents
        return Screening(
            _text(it.outcome), it.positive.decode(), it.score, it.low, it.high, it.trials_used, it.trials_rejected, it.summary.decode())

    def _check(self, result: int) -> int:
        if self._raised:
            exception = self._raised[0]
            self._raised.clear()
            raise exception
        return _check(result)

    def _collect(self, result: int) -> list[Decision]:
        self._check(result)
        decisions = self._due.copy()
        self._due.clear()
        return decisions
