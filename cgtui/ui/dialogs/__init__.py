"""The screens that open over the debugger."""
