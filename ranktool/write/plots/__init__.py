"""The style and the kinds of plot that several commands share."""
