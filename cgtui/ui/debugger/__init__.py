"""The main screen: its layout, the keys that act at once, and the commands that ask first."""
