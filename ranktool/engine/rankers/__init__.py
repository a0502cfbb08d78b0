"""From raw data to ranked lists: sections 2.1, 4 and 5 of the paper."""
