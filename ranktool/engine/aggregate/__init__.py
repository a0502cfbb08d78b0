"""The standard ways to combine lists into one."""
