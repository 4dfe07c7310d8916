// By trial, the class scores from the inner fold that did not train on it; null for a trial that no inner fold tested.
global using HeldOutScores = float[]?[];
