"""The hidden scores behind the ranks (Švendová 2017, chapter 4)."""
