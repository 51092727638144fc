"""What maps and sketches share: colours, shapes and backgrounds."""
