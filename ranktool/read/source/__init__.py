"""Stage 1, from a path to text: files, pipes, compression, encodings and limits."""
