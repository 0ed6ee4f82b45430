"""The numbers behind the Path pane: a plane, the runs as seen on it, and f sampled over it."""
