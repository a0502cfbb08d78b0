"""One typed answer to each question, made by one rule and worded in one place.

A command, its variant for pairs and the report all say the answer's `sentence`. `stored` reads the
gist of each answer from a summary of any release, for `diff` to compare and for sets to count.
"""
