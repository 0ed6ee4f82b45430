"""The Textual app. It draws what a session holds, and computes nothing about a run."""
