"""One typed answer to each question, made by one rule and worded in one place.

A command, its variant for pairs and the report all say the answer's `sentence`. `stored` rebuilds an
answer from a summary of any release, and its `gist` is what `diff` compares and what sets count.
"""
