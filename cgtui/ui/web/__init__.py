"""The screen in a browser. This package needs the extra `web`."""
