"""The one parser behind formulas, rules and breakpoint conditions. Users' text is never given to `eval`."""
