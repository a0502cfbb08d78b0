"""One folder to a command: its options, its run, its findings in words and its plot."""
