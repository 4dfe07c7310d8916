"""Decides on frames from standard input: microvolts between commas, one frame a line.

Usage: python3 decide.py MODEL RATE ELECTRODE...
"""
import sys

import edge

model = edge.Model(sys.argv[1])
decoder = edge.Decoder(model, inputs=sys.argv[3:], rate=float(sys.argv[2]))
for line in sys.stdin:
    for decision in decoder.push([float(cell) for cell in line.split(",")]):
        print(f"{decision.time:.3f} {decision.label or '-'}")
for decision in decoder.finish():
    print(f"{decision.time:.3f} {decision.label or '-'}")
