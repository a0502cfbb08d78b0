"""What the reader and the writer of tables share."""
